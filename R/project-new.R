#' Start a project from a company's exports
#'
#' @description
#' `new_project()` reads the exports, and drafts the file `lumpy.yml` that says
#' how the month is done. Read the draft, and then call [run_project()]:
#'
#' ```r
#' new_project("acme", sales = "sales.csv", stock = "stock.csv",
#'             items = "items.xlsx", orders = "orders.csv")
#' run_project("acme")
#' ```
#'
#' The draft names the column of every role, so that nothing is guessed in later
#' months. What it had to guess is listed under `confirm`, and a run warns until
#' you have checked that and deleted the list. If a file raises a question, the
#' answers are there as comments, and a run stops until you choose one.
#'
#' The plan is the one that we recommend: 95% of all demands met in full for the
#' least money, on the pooled method. Its covariates are the price, and the
#' product if there are several locations. Without prices, each item gets that
#' target. [lumpy-project] describes all settings.
#'
#' The exports are not copied. Those within the project's folder get a path that
#' moves with it, and any others their full path.
#' @param path String: the project's folder, which is made if it does not exist.
#' @param sales,stock,items,orders Character: the paths of the sales, the stock
#'   on hand, the items' terms and the open purchase orders. A name may have a
#'   `*`, as in `"sales-*.csv"`. Or a list of the `path` and further settings,
#'   with any formula as text. Only the sales are needed.
#' @param ... By name: other sections of [lumpy-project], such as
#'   `customer_orders = "projects.csv"` or `erp = "odoo"`, and
#'   [terms][lumpy-terms] of the plan, such as `lead_time = 2`.
#' @return `path`, invisibly.
#' @examples
#' example <- function(name) system.file("extdata", name, package = "lumpy")
#' acme <- new_project(tempfile(),
#'   sales = example("simulated_sales.csv"),
#'   stock = example("simulated_stock.csv"),
#'   items = example("simulated_items.csv")
#' )
#' writeLines(readLines(file.path(acme, "lumpy.yml")))
#' @export
new_project <- function(path, sales, stock = NULL, items = NULL, orders = NULL,
                        ...) {
  local_utf8()
  path <- path.expand(check_string(path, "path"))
  if (file.exists(settings_path(path))) {
    abort_lumpy(c(
      "{.file {path}} has a lumpy.yml already.",
      i = "Edit that, or delete it to start again."
    ), "file")
  }
  if (missing(sales) || is.null(sales)) {
    abort_argument(NULL, "sales", "the paths of files")
  }
  given <- given_sections(rlang::list2(
    sales = sales, stock = stock, items = items, orders = orders, ...
  ))
  read <- read_tables(getwd(), given, draft_table)
  for (table in read$tables) {
    table$warnings <- Filter(\(w) is.null(w[["choices"]]), table$warnings)
    settled(table, paste("In", table$name), table$section)
  }
  plan <- draft_plan(read$tables, read$x, as.list(given[["plan"]]))
  make_folder(path)
  lines <- draft_lines(path, given, read$tables, plan)
  write_lines(lines, settings_path(path))
  guesses <- lapply(c(read$tables, list(plan)), \(x) x$settings[["confirm"]])
  open <- c(length(unlist(guesses)), sum(grepl("# TO ANSWER", lines)))
  inform_lumpy(c(
    "Wrote {.file {settings_path(path)}}.",
    bullets(vapply(read$tables, table_words, ""), "*"),
    i = if (sum(open) > 0) {
      "It has {open[1]} guess{?es} to confirm, and {open[2]} question{?s} to
       answer."
    },
    i = "Read it, and then call {.fn run_project}."
  ))
  invisible(path)
}

# The arguments of new_project() as settings.
given_sections <- function(given) {
  given <- Filter(Negate(is.null), given)
  known <- c(names(section_keys()), term_names())
  do.call(check_dots, given[!rlang::names2(given) %in% known], quote = TRUE)
  is_data <- function(x) {
    if (is.list(x)) {
      !is.object(x) && all(vapply(x, is_data, NA))
    } else {
      kinds <- c("character", "numeric", "integer", "logical", "Date")
      is.language(x) || inherits(x, kinds) && length(x) > 0 && !anyNA(x)
    }
  }
  for (name in names(Filter(Negate(is_data), given))) {
    abort_argument(given[[name]], name, "paths, or values for lumpy.yml")
  }
  given <- as_settings(given)
  terms <- names(given) %in% term_names()
  given <- c(given[!terms & names(given) != "plan"], list(
    plan = c(given[["plan"]], given[terms])
  ))
  Map(checked_section, Filter(length, given), names(Filter(length, given)))
}

section_notes <- c(
  sales = "What was sold or issued. With a * in its name, the path can stand
           for a new file each month.",
  stock = "What is on hand, summed over an item's rows.",
  items = "Prices, lead times, suppliers and packs. If a price is per hundred,
           or in another currency, work out that of one unit with a line such
           as compute: {price: Cost / Per}, and name that as the price below.",
  orders = "Purchase orders that have yet to arrive.",
  plan = "A number here can also be the name of a column. Times are in the
          periods of the sales, unless a header or a key such as lead_time_unit
          says otherwise. fill_rate is the share of demands to meet in full
          from stock."
)

draft_lines <- function(path, given, tables, plan) {
  settings <- utils::modifyList(plan$others, given)
  settings$plan <- plan$settings
  notes <- list(plan = list(plan$notes))
  for (table in tables) {
    own <- table$settings
    own$path <- stored_paths(unlist(own[["path"]]), path)
    settings[[table$section]][[table$key]] <- own
    sums <- as_comments(describe_sums(table[["table"]]$sums))
    own <- list(c(table$notes, sums))
    notes[[table$section]] <- c(notes[[table$section]], own)
  }
  settings$fit <- given[["fit"]] %||% recommended_fit(settings)
  sections <- intersect(names(section_keys()), names(settings))
  c(
    opening_lines(),
    unlist(lapply(sections, function(section) {
      c(
        "", as_comments(known_values(section_notes[section])),
        section_lines(section, settings[[section]], notes[[section]])
      )
    }))
  )
}

# Paths as lumpy.yml has them: from the project's folder if they are within it.
stored_paths <- function(files, path) {
  if (length(files) > 0) {
    full <- file.path(normalizePath(dirname(files), "/"), basename(files))
    top <- paste0(normalizePath(path, "/"), "/")
    ifelse(startsWith(full, top), substring(full, nchar(top) + 1), full)
  }
}
