#' Limits, options and conditions
#'
#' This page lists the size limits of lumpy, the options that you can set, and
#' the classes of its errors and warnings. For example, to use more threads and
#' to allow larger results:
#'
#' ```r
#' options(lumpy.threads = 8, lumpy.max_cells = 4e9)
#' ```
#'
#' @section Limits:
#' A request past one of these limits is refused with an error, before the
#' memory for its result is taken.
#'
#' | what | limit |
#' |---|---|
#' | one demand | 1e100 |
#' | horizon `h` | 100,000 periods |
#' | lead time plus review period | 10,000 periods |
#' | periods of a catalogue built from a table | 100,000 |
#' | cells that lumpy creates for one result | option `lumpy.max_cells` |
#' | simulated periods, warm-up periods, runs | 10,000,000 each |
#' | threads | 1,024 |
#' | items in a workbook | 1,048,575 |
#' | a file opened in [explore_stock()] | `max_upload` |
#'
#' Two further limits give no error. A `ts` without dates is given no seasons
#' if its cycle is longer than 400 periods. The multiplier by which seasons and
#' events scale a period's demand is capped at 1,000,000.
#'
#' A matrix that you pass in may have any size that R allows. With seasons,
#' events or parts of periods, the time that a plan takes grows with the square
#' of the lead time.
#'
#' @section Options:
#' * `lumpy.threads`: a whole number, the threads used when `threads` is not
#'   given. The default is 2. Results do not depend on it.
#' * `lumpy.max_cells`: a number, the most cells (periods x items of a
#'   catalogue, or rows x columns of a result) that one call may create. The
#'   default is 1e9, about 8 GB.
#' * `lumpy.avx2`: `FALSE` makes tuning and the pooled, ADIDA and IMAPA
#'   methods use their portable code on processors that have AVX2 or AVX-512.
#'   The results are the same. The option has no effect on Windows or ARM,
#'   where only the portable code is built.
#' * `lumpy.avx512`: `FALSE` turns off AVX-512 but still allows AVX2. It too has
#'   no effect on Windows or ARM.
#'
#' @section Conditions:
#' Errors inherit from `lumpy_error`, warnings from `lumpy_warning` and
#' messages from `lumpy_message`. An error or a warning has its `problem` as a
#' field, in words for someone who knows no R, and any `hint` on what to type.
#'
#' | class | cause |
#' |---|---|
#' | `lumpy_error_argument` | an argument of the wrong type or range |
#' | `lumpy_error_data` | demand that cannot be used as it is |
#' | `lumpy_error_ambiguous` | a table that can be read in two ways |
#' | `lumpy_error_file` | a file that cannot be read or written |
#' | `lumpy_error_limit` | a catalogue, result or sheet that is too large |
#' | `lumpy_error_format` | a saved object that is damaged or too new |
#' | `lumpy_error_method` | a function whose result has the wrong shape |
#' | `lumpy_error_package` | a suggested package that is not installed |
#' | `lumpy_error_settings` | a wrong setting or formula in a project |
#' | `lumpy_error_busy` | a project that another run is using |
#'
#' An argument past its limit, such as a horizon or a lead time, is a
#' `lumpy_error_argument`, and a demand past its limit is a `lumpy_error_data`.
#' [lumpy-tables] describes the errors that ask how a table should be read.
#'
#' A warning of class `lumpy_warning_unmatched` is about rows that match no
#' item, and one of class `lumpy_warning_unreadable` is about cells that cannot
#' be read. When the table is being joined to a catalogue, the warning's field
#' `rows` lists all the rows concerned. `lumpy_warning_guess` is about how a
#' table was read, `lumpy_warning_overlap` about sales that may have been given
#' twice, and `lumpy_warning_proportion` about stock or orders that do not fit
#' the demand.
#'
#' @section Saved objects:
#' You can save a catalogue, a fit or a plan with [saveRDS()], and open it in
#' every later release of lumpy. A catalogue and a fit are plain lists that hold
#' a format number, and a plan has its format number as an attribute. Workbooks
#' and the folders of projects open in later releases too.
#'
#' @name lumpy-limits
#' @examples
#' tryCatch(
#'   forecast_hes(c(0, 3, 0), h = 1e9),
#'   lumpy_error = conditionMessage
#' )
NULL

limits <- list(
  demand = 1e100, horizon = 1e5, lead_time = 1e4, periods = 1e5,
  simulated = 1e7, threads = 1024
)

max_cells <- function() {
  option <- getOption("lumpy.max_cells", 1e9)
  check_numbers(option, "options(lumpy.max_cells)", 1, Inf, single = TRUE)
}

# Refuses to build an object whose dimensions, `sizes`, give more cells than the
# option lumpy.max_cells allows.
check_cells <- function(sizes, hint) {
  total <- prod(as.double(sizes))
  if (total > max_cells()) {
    abort_lumpy(c(
      "The result would have {with_commas(total)} cells.",
      x = "The limit is {with_commas(max_cells())}.",
      i = hint,
      i = "With memory to spare, raise {.code options(lumpy.max_cells)}."
    ), "limit")
  }
}

check_horizon <- function(h) {
  check_count(h, "h", max = limits$horizon)
}

check_threads <- function(threads = NULL) {
  if (is.null(threads)) {
    option <- getOption("lumpy.threads", 2)
    return(check_count(option, "options(lumpy.threads)", max = limits$threads))
  }
  check_count(threads, "threads", max = limits$threads)
}

# The widest vector registers that the core may use.
vector_bits <- function() {
  allows <- function(name) {
    option <- paste0("lumpy.", name)
    check_flag(getOption(option, TRUE), paste0("options(", option, ")"))
  }
  if (!allows("avx2")) 128L else if (allows("avx512")) 512L else 256L
}
