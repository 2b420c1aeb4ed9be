# The survey is the first pass over the files. It finds a format (the `reading`)
# and a calendar for all of them, and checks that no item is in two files.

# Each file is first read by itself. If some files determine a part of the
# format, such as the order of dates, that then holds for all. Files that
# guessed otherwise, or could not decide, are surveyed again. Returns the
# `files`, the common `reading` and the `surveys`.
survey_files <- function(files, job, store, threads) {
  job$sampling <- if (needs_learning(job)) sampling_of(files, job)
  alone <- survey_each(
    files, job, store, threads, "alone", pending_files(files)
  )
  reading <- with_reading(job$earlier, common_reading(alone$surveys))
  differs <- vapply(alone$surveys, function(survey) {
    shared <- intersect(names(reading), names(survey$reading))
    !is.null(survey$question) ||
      length(shared) > 0 && !identical(survey$reading[shared], reading[shared])
  }, logical(1))
  job$earlier <- reading
  rows <- intersect(which(differs), pending_files(alone$files))
  again <- survey_each(alone$files, job, store, threads, "again", rows)
  files <- again$files
  surveys <- replace(alone$surveys, rows, again$surveys[rows])
  for (i in pending_files(files)) {
    if (is.null(surveys[[i]]$question)) {
      files$items[i] <- surveys[[i]]$items
    } else {
      files[i, c("status", "error")] <- list("failed", surveys[[i]]$question)
    }
  }
  check_any_left(files)
  files$survey <- ifelse(seq_along(surveys) %in% rows, "again", "alone")
  list(files = files, reading = reading, surveys = surveys)
}

# The surveys of these rows of `files`, from the store where it has them.
survey_each <- function(files, job, store, threads, round, rows) {
  stamp <- function(i) {
    list(file_stamp(files$full[i]), job[c("read", "earlier")])
  }
  surveys <- vector("list", nrow(files))
  surveys[rows] <- lapply(
    rows, \(i) store_get(store, round, files$name[i], stamp(i))
  )
  files <- map_files(
    files, "Surveying", threads, survey_file,
    function(i) list(file_source(files, i), job),
    function(i, survey) {
      store_put(
        store, paste0(round, "-hashes"), files$name[i], NULL, survey$hashes
      )
      survey$hashes <- NULL
      store_put(store, round, files$name[i], stamp(i), survey)
      surveys[[i]] <<- survey
    },
    rows = rows[lengths(surveys[rows]) == 0]
  )
  list(files = files, surveys = surveys)
}

# The date order, decimal mark and meaning of blanks that the files show, as if
# they were one table. Where files clearly differ, each keeps its own.
common_reading <- function(surveys) {
  found <- function(name, sure = TRUE) {
    unique(Filter(length, lapply(surveys, function(survey) {
      if (!sure || !name %in% survey$guessed) survey$reading[[name]]
    })))
  }
  agreed <- function(name) {
    values <- Find(length, list(found(name), found(name, sure = FALSE)))
    if (length(values) > 1 && length(found(name)) == 0) {
      abort_lumpy(
        "The files leave {.arg {name}} in doubt; give it.", "ambiguous"
      )
    }
    if (length(values) == 1) values[[1]]
  }
  Filter(length, list(
    date_order = agreed("date_order"), decimal = agreed("decimal"),
    blanks = if ("missing" %in% found("blanks")) "missing"
  ))
}

# If the job has a `sampling`, the survey has a `sample` on the file's own
# calendar.
survey_file <- function(source, job) {
  read <- try_lumpy(parse_file(source$path, job))
  if (is_error(read)) {
    if (is.null(read$advice)) stop(read)
    return(list(question = conditionMessage(read)))
  }
  keep_parsed(read$value, source)
  lines <- read$value$lines
  list(
    reading = read$value$reading, guessed = read$guessed,
    items = length(lines$items$names), period = lines$times$period,
    times = unique(sort(lines$times$values)),
    hashes = cpp_hash_names(lines$items$names),
    sample = if (!is.null(job$sampling)) early_sample(read$value, job$sampling)
  )
}

# The arguments `from`, `to` and `period` that suit every file.
common_calendar <- function(files, surveys, job) {
  times <- period <- NULL
  for (i in pending_files(files)) {
    survey <- surveys[[i]]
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
  warn_truncated(files, surveys, span)
  ends <- period_at(span$calendar, c(1, span$periods + 1)) - 0:1
  list(
    from = job_asked(job)$from %||% ends[1],
    to = job_asked(job)$to %||% ends[2],
    period = if (is_dated(span$calendar)) span$calendar$period
  )
}

# Warns of a file that is probably an old export: it has 20 items or more, and
# ends before the others by over twice its longest gap without a row.
warn_truncated <- function(files, surveys, span) {
  rows <- pending_files(files)
  at <- lapply(surveys[rows], \(s) position_of(span$calendar, s$times))
  last <- vapply(at, max, 0)
  gap <- vapply(at, \(periods) max(1, diff(periods)), 0)
  silence <- min(max(last), span$periods) - last
  short <- files$path[rows][files$items[rows] >= 20 & silence > 2 * gap]
  if (length(short) > 0) {
    warn_lumpy(c(
      "{.file {short}} end{?s/} well before the other files.",
      i = "The items there may be taken for obsolete, if a period without a row
           had no demand, or else for stale. If an export was cut short, renew
           it, or give {.arg to}."
    ), "incomplete")
  }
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
    hashes <- store_get(
      store, paste0(files$survey[i], "-hashes"), files$name[i]
    )
    for (part in split(hashes, as.integer(hashes %% count))) {
      bytes <- writeBin(as.vector(rbind(part, i)), raw())
      append_bytes(bytes, buckets[part[1] %% count + 1])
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
  items <- unlist(lapply(seq_len(nrow(files)), function(i) {
    parsed_source(file_source(files, i), job)$lines$items$names
  }))
  if (anyDuplicated(items)) {
    abort_lumpy(c(
      "Item {.val {items[anyDuplicated(items)]}} is in {.file {files$path}}.",
      i = "Split the catalogue by item, so that each file has whole histories."
    ), "data")
  }
}
