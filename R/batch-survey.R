# What partitions must share: a calendar, what was learned, and no item.

survey_files <- function(files, job, store, threads) {
  stamp <- function(i) list(file_stamp(files$full[i]), job$read)
  counts <- vapply(seq_len(nrow(files)), function(i) {
    store_get(store, "survey", files$name[i], stamp(i))$items %||% NA_integer_
  }, integer(1))
  files <- map_files(
    files, "Surveying", threads, survey_file,
    function(i) list(files$full[i], job),
    function(i, survey) {
      counts[i] <<- survey$items
      store_put(store, "hashes", files$name[i], NULL, survey$hashes)
      survey$hashes <- NULL
      store_put(store, "survey", files$name[i], stamp(i), survey)
    },
    rows = which(is.na(counts))
  )
  files$items <- counts
  files
}

file_lines <- function(path, job) {
  use_file(path, job_asked(job), function(table, asked) {
    table_lines(read_body(table, asked), asked)
  })
}

survey_file <- function(path, job) {
  lines <- file_lines(path, job)
  asked <- job_asked(job)
  # This file's own stray dates and size are its own failure.
  choose_span(lines$times, length(lines$items$names), asked)
  list(
    items = length(lines$items$names), period = lines$times$period,
    times = unique(sort(lines$times$values)),
    hashes = cpp_hash_names(lines$items$names)
  )
}

# The arguments `from`, `to` and `period` that suit every file.
common_calendar <- function(files, job, store) {
  times <- period <- NULL
  for (i in pending_files(files)) {
    survey <- store_get(store, "survey", files$name[i])
    if (!is.null(times) && !identical(class(times), class(survey$times))) {
      abort_lumpy(
        "{.file {files$path[c(pending_files(files)[1], i)]}} must both have
         dates, or both period numbers.", "data"
      )
    }
    times <- vctrs::vec_unique(vctrs::vec_c(times, survey$times))
    period <- union(period, survey$period)
  }
  span <- choose_span(
    list(
      values = times, id = seq_along(times), where = function(i) "A file",
      period = Find(function(p) p %in% period, rev(period_choices))
    ),
    1, job_asked(job)
  )
  ends <- period_at(span$calendar, c(1, span$periods + 1)) - 0:1
  list(
    from = job_asked(job)$from %||% ends[1],
    to = job_asked(job)$to %||% ends[2],
    period = if (is_dated(span$calendar)) span$calendar$period
  )
}

# Hashes of the items' names go to disk in buckets of about half a million, so
# that memory does not grow with the catalogue. A repeated hash is then checked
# against the names.
check_disjoint <- function(files, job, store) {
  rows <- pending_files(files)
  count <- ceiling(sum(as.double(files$items[rows])) / 5e5)
  buckets <- tempfile(rep("bucket", count))
  on.exit(unlink(buckets))
  for (i in rows) {
    hashes <- store_get(store, "hashes", files$name[i])
    for (part in split(hashes, as.integer(hashes %% count))) {
      bucket <- file(buckets[part[1] %% count + 1], "ab")
      writeBin(as.vector(rbind(part, i)), bucket)
      close(bucket)
    }
  }
  for (bucket in buckets[file.exists(buckets)]) {
    pairs <- matrix(readBin(bucket, "double", file.size(bucket) / 8), 2)
    for (hash in unique(pairs[1, duplicated(pairs[1, ])])) {
      check_no_shared_item(files[unique(pairs[2, pairs[1, ] == hash]), ], job)
    }
  }
}

check_no_shared_item <- function(files, job) {
  items <- unlist(lapply(files$full, \(path) file_lines(path, job)$items$names))
  if (anyDuplicated(items)) {
    abort_lumpy(c(
      "Item {.val {items[anyDuplicated(items)]}} is in {.file {files$path}}.",
      i = "Split the catalogue by item, so that each file has whole histories."
    ), "data")
  }
}

# Fits the method to a sample to which each file gives its share.
learn_from_files <- function(files, job, calendar, store, threads) {
  rows <- pending_files(files)
  stamp <- list(file_stamp(files$full[rows]), job[c("read", "fit")], calendar)
  fit <- store_get(store, "learned", "fit", stamp)
  if (is.null(fit)) {
    total <- sum(as.double(files$items[rows]))
    samples <- vector("list", nrow(files))
    files <- map_files(
      files, "Sampling", threads, sample_file,
      function(i) list(files$full[i], job, calendar, total),
      function(i, sample) samples[[i]] <<- sample
    )
    samples <- Filter(Negate(is.null), samples)
    x <- new_demand(
      do.call(cbind, lapply(samples, `[[`, "values")), samples[[1]]$calendar
    )
    fit <- slice_fit(do.call(fit_demand, c(list(quote(x)), job$fit)), 1)
    # Only what was learned is kept, so that equal models give equal stamps.
    fit <- new_fit(new_demand(matrix(0), x$calendar), fit$spec, 1L, 1L)
    if (identical(pending_files(files), rows)) {
      store_put(store, "learned", "fit", stamp, fit)
    }
  }
  list(files = files, fit = fit)
}

sample_file <- function(path, job, calendar, total) {
  x <- suppressWarnings(read_file(path, job_asked(job, calendar)))
  wanted <- sample_size(nrow(x), max(tuning_cells, pooled_cells))
  share <- ceiling(ncol(x) * min(1, wanted / total))
  items <- cpp_sample_items(x$values, nrow(x), share, check_threads())
  new_demand(submatrix(x$values, seq_len(nrow(x)), items), x$calendar)
}
