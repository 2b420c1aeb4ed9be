# Each file's share of the sample from which a method learns.
#
# A file's share depends on the `total` number of items, which is not known
# until every file has been surveyed. So the survey draws twice an equal share
# from each file, which is later thinned, and most files need not be read again.

# What a sample depends on, beyond its file and calendar.
sampling_of <- function(files, job) {
  list(
    files = nrow(files), groups = job$fit$groups,
    covariates = job$fit$covariates
  )
}

wanted_items <- function(x) {
  sample_size(nrow(x), max(tuning_cells, pooled_cells))
}

sample_share <- function(x, items, total) {
  ceiling(items * min(1, wanted_items(x) / total))
}

# The keys of the sample `x` are the columns that group the items, and its item
# data are the covariates. Both are text, since files may differ in their types.
draw_sample <- function(x, sampling, total = Inf) {
  most <- max(
    ceiling(2 * wanted_items(x) / sampling$files),
    sample_share(x, ncol(x), total)
  )
  items <- sample_items(x, nrow(x), most, check_threads())
  groups <- check_groups(sampling$groups, x)
  covariates <- sampling$covariates %||% character()
  columns <- function(names) {
    if (length(names) > 0) {
      tibble::as_tibble(lapply(group_columns(x)[names], \(v) as_text(v[items])))
    }
  }
  list(
    x = new_demand(
      submatrix(x$values, seq_len(nrow(x)), items), x$calendar,
      demand_items(x)[items],
      keys = columns(groups),
      extra = columns(check_item_columns(covariates, "covariates", x))
    ),
    items = ncol(x), sampling = sampling
  )
}

# The sample drawn during the survey. It is NULL on an error, which is reported
# when the file is sampled again. Notes and warnings from this reading are
# discarded.
early_sample <- function(parsed, sampling) {
  sample <- try_lumpy(suppressWarnings(with_notes(
    draw_sample(parsed_demand(parsed, parsed$asked), sampling)
  )))
  if (!is_error(sample)) sample$value
}

sample_file <- function(source, job, calendar, sampling, total) {
  x <- suppressWarnings(source_catalogue(source, job, calendar))
  draw_sample(x, sampling, total)
}

# Whether the sample from the survey can be used: it has the same settings, is
# on the common calendar, and has enough items.
sample_serves <- function(sample, sampling, calendar, total) {
  x <- sample$x
  identical(sample$sampling, sampling) &&
    x$calendar$period == (calendar$period %||% "index") &&
    period_at(x$calendar, 1) == calendar$from &&
    position_of(x$calendar, calendar$to) == nrow(x) &&
    ncol(x) >= sample_share(x, sample$items, total)
}

thin_sample <- function(sample, total) {
  x <- sample$x
  share <- sample_share(x, sample$items, total)
  items <- sample_items(x, nrow(x), share, check_threads())
  slice_demand(x, seq_len(nrow(x)), items)
}

bind_samples <- function(samples) {
  bound <- function(part) {
    rows <- lapply(samples, \(x) x[[part]] %||% tibble::tibble(.rows = ncol(x)))
    rows <- vctrs::vec_rbind(!!!rows)
    if (length(rows) > 0) rows
  }
  new_demand(
    do.call(cbind, lapply(samples, `[[`, "values")), samples[[1]]$calendar,
    unlist(lapply(samples, demand_items)), bound("keys"), bound("extra")
  )
}
