# The pooled method's model is a named vector, whose parameters are described
# in src/core/pooled_parameters.h.

pooled_cells <- 6e5

learn_pooled <- function(values, periods, threads) {
  items <- sample_items(values, periods, pooled_cells, threads)
  sample <- submatrix(values, seq_len(periods), items)
  stats::setNames(cpp_pooled_learn(sample, threads), cpp_pooled_names())
}

is_pooled_model <- function(model) {
  shares <- model[c("mean_chance", "whole")]
  amounts <- model[c(
    "chance_variation", "size_variation", "log_size_variation", "mean_size"
  )]
  all(
    is.double(model), identical(names(model), cpp_pooled_names()),
    is.finite(model), model[["horizon"]] >= 1, shares >= 0, shares <= 1,
    amounts >= 0, model[["mean_size"]] >= model[["whole"]]
  )
}

describe_pooled <- function(model, unit) {
  m <- as.list(model)
  if (m$mean_chance == 0) {
    return("The catalogue has no demand to learn from.")
  }
  number <- function(x) with_commas(signif(x, 2))
  periods <- function(x) paste0(number(x), " ", unit, "s")
  half_life <- function(memory) {
    periods(log(2) / log1p(1 / (m$horizon * exp(memory))))
  }
  c(
    "Learned from the catalogue:",
    paste0("* ", c(
      paste0(
        "A typical item sells in ", number(100 * m$mean_chance), "% of ", unit,
        "s, ", number(m$mean_size), " units at a time. That chance counts for ",
        periods(exp(m$prior_weight)), " of an item's own history."
      ),
      paste0(
        "Evidence on the chance of a sale halves in ",
        half_life(m$short_memory),
        " (short memory) and ", half_life(m$long_memory),
        " (long memory); on sizes, in ", half_life(m$size_memory), "."
      ),
      paste0(
        "Zeros before an item's first sale count ",
        round(100 * stats::plogis(m$leading_weight)), "% as much as later ones."
      ),
      paste0(
        "Over ", periods(m$horizon), ", the chance drifts by about ",
        round(100 * drift_of_chance(m)), " percentage points."
      )
    ))
  )
}

drift_of_chance <- function(m) {
  sqrt(m$mean_chance * (1 - m$mean_chance) * stats::plogis(m$chance_drift))
}
