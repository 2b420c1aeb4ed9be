# What is learned once for all the files.

# Fits the method to a sample to which each file gives its share.
learn_from_files <- function(files, job, calendar, store, threads) {
  rows <- pending_files(files)
  stamp <- list(
    file_stamp(files$full[rows]), job[c("read", "earlier", "fit")], calendar
  )
  fit <- store_get(store, "learned", "fit", stamp)
  if (is.null(fit)) {
    total <- sum(as.double(files$items[rows]))
    samples <- vector("list", nrow(files))
    files <- map_files(
      files, "Sampling", threads, sample_file,
      function(i) list(files$full[i], job, calendar, total),
      function(i, sample) samples[[i]] <<- sample
    )
    x <- bind_samples(Filter(Negate(is.null), samples))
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

sample_file <- function(path, job, calendar, total) {
  x <- suppressWarnings(read_file(path, job_asked(job, calendar), job$earlier))
  wanted <- sample_size(nrow(x), max(tuning_cells, pooled_cells))
  share <- ceiling(ncol(x) * min(1, wanted / total))
  items <- cpp_sample_items(x$values, nrow(x), share, check_threads())
  groups <- check_groups(job$fit$groups, x)
  columns <- lapply(group_columns(x)[groups], \(column) as_text(column[items]))
  new_demand(
    submatrix(x$values, seq_len(nrow(x)), items), x$calendar,
    keys = if (length(groups) > 0) tibble::as_tibble(columns)
  )
}

# Their keys are the columns that group the items.
bind_samples <- function(samples) {
  keys <- lapply(samples, \(x) x$keys %||% tibble::tibble(.rows = ncol(x)))
  keys <- vctrs::vec_rbind(!!!keys)
  new_demand(
    do.call(cbind, lapply(samples, `[[`, "values")), samples[[1]]$calendar,
    keys = if (length(keys) > 0) keys
  )
}
