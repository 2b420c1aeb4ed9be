#' Rerun the experiments of the HES paper
#'
#' @description
#' `reproduce_paper()` reruns the simulations of the paper that introduced
#' Hyperbolic-Exponential Smoothing (HES), and gives each result beside the
#' value that the paper prints.
#'
#' ```r
#' table_3 <- reproduce_paper(tables = 3)
#' autoplot(table_3)
#' ```
#'
#' @details
#' The simulations are run by [run_experiment()]. Each table has its own
#' simulated demand, which does not depend on which other tables you ask for.
#'
#' Tables 5 and 10 compare HES with TSB, on the demand of tables 1-4 and 6-9.
#' They are given twice: at the printed smoothing factors, and at the best
#' factors of the paper's grid, found afresh.
#'
#' @section What is reproduced:
#' The 16 tables other than 5 and 10 print 2,736 values. With 1,000 runs, all
#' but 6 or 7 are reproduced within four standard errors of the paper's figure.
#' Those few are HES's bias in tables 15 and 17 (with the default seed, six in
#' table 17), and their cause is unknown.
#'
#' Of the 32 values in tables 5 and 10, 11 do not agree, all in rows whose
#' factors were tuned by MMR. The likely reason is that those rows were printed
#' with other factors than were run: two of them have the same factors as a row
#' tuned by U2, but a different result.
#'
#' @param tables Whole numbers from 1 to 18.
#' @param runs Whole number of runs per table. The paper used 100.
#' @inheritParams simulate_demand
#' @return A tibble with one row per value:
#'
#' * `table`, `method`, `alpha`, `beta`.
#' * `metric`: `"bias"` (headed MASE in the paper), `"mmr"` or `"u2"`; in tables
#'   5 and 10, `"rgrmse"` or `"pb"` of HES against TSB.
#' * `published`: the printed value; `NA` at factors found afresh.
#' * `estimate`, and its standard error `se` at these `runs`. The standard error
#'   of the paper's own figure is `se * sqrt(runs / 100)`.
#' * `pattern`, `sizes`, `size_parameter`, `probability`: the scenario.
#' * For tables 5 and 10: `tuned_by` (`"mmr"` or `"u2"`), `factors`
#'   (`"printed"` or `"best"`), `alpha_tsb` and `beta_tsb`.
#' @inherit forecast_hes references
#' @seealso [paper_tables], `vignette("stationary")`,
#'   `vignette("obsolescence")`
#' @examples
#' table_3 <- reproduce_paper(tables = 3)
#' table_3
#' autoplot(table_3)
#' @export
reproduce_paper <- function(tables = 1:18, runs = 100, seed = 1,
                            threads = NULL, ...) {
  check_dots(...)
  tables <- sort(unique(check_numbers(tables, "tables", 1, 18, whole = TRUE)))
  seed <- check_seed(seed) %% 1e12
  scenarios <- paper_scenarios()
  scenarios <- scenarios[
    scenarios$table %in% tables | scenarios$comparison %in% tables,
  ]
  parts <- vector("list", nrow(scenarios))
  cli::cli_progress_bar("Reproducing tables", total = length(parts))
  for (i in seq_along(parts)) {
    scenario <- scenarios[i, ]
    run <- function(grid, ...) {
      run_experiment(
        grid,
        probability = scenario$probability, sizes = scenario$sizes,
        size_parameter = scenario$size_parameter, pattern = scenario$pattern,
        runs = runs, seed = 32 * seed + scenario$table, threads = threads, ...
      )
    }
    own <- reproduce_table(scenario$table, run)
    compared <- if (scenario$comparison %in% tables) {
      reproduce_comparisons(scenario, own, run)
    }
    parts[[i]] <- vctrs::vec_cbind(
      vctrs::vec_rbind(own, compared), scenario[scenario_columns]
    )
    cli::cli_progress_update()
  }
  result <- vctrs::vec_rbind(!!!parts, .ptype = paper_columns())
  result <- result[result$table %in% tables, ]
  tibble::new_tibble(
    result[order(result$table), ],
    runs = runs, class = "lumpy_reproduction"
  )
}

scenario_columns <- c("pattern", "sizes", "size_parameter", "probability")

paper_columns <- function() {
  tibble::tibble(
    table = integer(), method = character(), alpha = double(), beta = double(),
    metric = character(), published = double(), estimate = double(),
    se = double(), pattern = character(), sizes = character(),
    size_parameter = double(), probability = double(), tuned_by = character(),
    factors = character(), alpha_tsb = double(), beta_tsb = double()
  )
}

paper_scenarios <- function() {
  printed <- lumpy::paper_tables[!duplicated(lumpy::paper_tables$table), ]
  tibble::tibble(
    table = printed$table, pattern = printed$scenario, sizes = printed$sizes,
    size_parameter = printed$size_parameter, probability = printed$p0,
    comparison = ifelse(printed$table < 10, printed$table %/% 5 * 5 + 5, NA)
  )
}

reproduce_table <- function(table, run) {
  printed <- lumpy::paper_tables[lumpy::paper_tables$table == table, ]
  result <- run(printed)
  result <- result[result$metric != "mase", ]
  result$published <- as.vector(t(printed[c("bias", "mmr", "u2")]))
  result$table <- table
  result
}

# Table 10 misprints its size parameters as those of table 5. So its rows are
# matched to a scenario by whether the parameter is above 0.5.
reproduce_comparisons <- function(scenario, own, run) {
  printed <- lumpy::paper_comparisons
  printed <- printed[
    printed$table == scenario$comparison & printed$p0 == scenario$probability &
      (printed$size_parameter > 0.5) == (scenario$size_parameter > 0.5),
  ]
  compare <- function(grid, row, factors, published) {
    result <- run(grid, against = "tsb")
    tibble::tibble(
      result[result$method == "hes" & result$metric %in% c("rgrmse", "pb"), ],
      table = row$table, published = published, tuned_by = row$tuned_by,
      factors = factors, alpha_tsb = grid$alpha[1], beta_tsb = grid$beta[1]
    )
  }
  vctrs::vec_rbind(!!!lapply(vctrs::vec_chop(printed), function(row) {
    as_printed <- tibble::tibble(
      method = c("tsb", "hes"), alpha = c(row$alpha_tsb, row$alpha_hes),
      beta = c(row$beta_tsb, row$beta_hes)
    )
    ranked <- own[own$metric == row$tuned_by, ]
    ranked <- ranked[order(ranked$estimate), ]
    best <- ranked[match(c("tsb", "hes"), ranked$method), ]
    rbind(
      compare(as_printed, row, "printed", c(row$rgrmse, row$pb)),
      compare(best, row, "best", NA_real_)
    )
  }))
}

#' The values printed in the HES paper
#'
#' @description
#' These data sets hold the results that the HES paper prints. `paper_tables`
#' has the 912 rows of tables 1-4, 6-9 and 11-18, and `paper_comparisons` has
#' the 16 rows of tables 5 and 10.
#'
#' ```r
#' subset(paper_tables, table == 1 & method == "hes")
#' ```
#'
#' @details
#' Both are as printed, errors included. Table 10 repeats table 5's size
#' parameters, 0.9 and 0.001, where 0.8 and 0.2 must be meant;
#' [reproduce_paper()] uses 0.8 and 0.2.
#'
#' @format Tibbles. Both have `table`, `sizes`, `size_parameter` and `p0`, the
#'   probability of a demand.
#'
#' `paper_tables` adds `scenario`, `method`, `alpha`, `beta`, `bias` (the column
#' headed MASE, which is signed), `mmr` and `u2`.
#'
#' `paper_comparisons` adds `tuned_by`, the factors `alpha_tsb`, `beta_tsb`,
#' `alpha_hes` and `beta_hes`, and `rgrmse` and `pb` of HES against TSB.
#' @source Prestwich, Tarim, Rossi and Hnich (2014). Forecasting intermittent
#'   demand by hyperbolic-exponential smoothing. \doi{10.48550/arXiv.1307.6102}
#' @examples
#' paper_tables[paper_tables$table == 1 & paper_tables$method == "hes", ]
#' paper_comparisons
"paper_tables"

#' @rdname paper_tables
#' @format NULL
"paper_comparisons"
