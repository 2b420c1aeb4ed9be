# Optimises stock over all the files together. A step is a rise in one item's
# stock level. Each file tallies its steps in bins of service gained per cost.
# Taking the best bins overall gives each file its part of the budget, or of the
# demand to be met.

# Returns the `files`, and a list of their `goals`.
share_goal <- function(files, job, calendar, store, threads) {
  stamp <- function(i) list(file_stamp(files$full[i]), job, calendar)
  rows <- pending_files(files)
  tallies <- vector("list", nrow(files))
  tallies[rows] <- lapply(rows, function(i) {
    store_get(store, "tally", files$name[i], stamp(i))
  })
  files <- map_files(
    files, "Pricing service", threads, tally_file,
    function(i) list(file_source(files, i), job, calendar),
    function(i, tally) {
      store_put(store, "tally", files$name[i], stamp(i), tally)
      tallies[[i]] <<- tally
    },
    rows = rows[lengths(tallies[rows]) == 0]
  )
  all <- Reduce(\(a, b) Map(`+`, a, b), Filter(length, tallies))
  aim <- job_aim(job)
  check_affordable(all$start[["cost"]], aim)
  kind <- if (aim$budget) "cost" else "gain"
  open <- aim$amount + aim$share * all$total - all$start[[kind]]
  steps <- all$steps[, kind]
  # The share of each bin's steps that is taken.
  taken <- pmin(
    1, pmax(0, (open - cumsum(steps) + steps) / steps, na.rm = TRUE)
  )
  reached <- function(tally, kind) {
    tally$start[[kind]] + sum(taken * tally$steps[, kind])
  }
  overall <- ratio(reached(all, "gain"), all$total)
  list(files = files, goals = lapply(tallies, function(tally) {
    if (!is.null(tally)) {
      own <- new_aim(aim$budget, reached(tally, kind), wanted = overall)
      c(own, overall = overall)
    }
  }))
}

tally_file <- function(source, job, calendar) {
  suppressWarnings({
    x <- source_catalogue(source, job, calendar)
    tally_steps(job_problem(job_fit(x, job), job))
  })
}
