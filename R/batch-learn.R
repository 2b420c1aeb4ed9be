# What is learned once for all the files.

# Fits the method to a sample to which each file gives its share.
learn_from_files <- function(files, surveys, job, calendar, store, threads) {
  rows <- pending_files(files)
  stamp <- list(
    file_stamp(files$full[rows]), job[c("read", "earlier", "fit")], calendar
  )
  fit <- store_get(store, "learned", "fit", stamp)
  if (is.null(fit)) {
    total <- sum(as.double(files$items[rows]))
    sampling <- sampling_of(files, job)
    samples <- lapply(surveys, `[[`, "sample")
    serves <- vapply(
      samples[rows], sample_serves, logical(1), sampling, calendar, total
    )
    files <- map_files(
      files, "Sampling", threads, sample_file,
      function(i) list(file_source(files, i), job, calendar, sampling, total),
      function(i, sample) samples[[i]] <<- sample,
      rows = rows[!serves]
    )
    x <- bind_samples(lapply(samples[pending_files(files)], thin_sample, total))
    spec <- slice_fit(job_fit(x, job), 1)$spec
    # Only what was learned is kept, so that equal models give equal stamps.
    spec$pattern <- shared_pattern(spec$pattern)
    fit <- new_fit(new_demand(matrix(0), x$calendar), spec, 1L, 1L)
    if (identical(pending_files(files), rows)) {
      store_put(store, "learned", "fit", stamp, fit)
    }
  }
  list(files = files, fit = fit)
}
