# One price of service for all the files. Each file's steps are tallied, and the
# tallies give each file its part of the budget or of the demand to be met.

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
    function(i) list(files$full[i], job, calendar),
    function(i, tally) {
      store_put(store, "tally", files$name[i], stamp(i), tally)
      tallies[[i]] <<- tally
    },
    rows = rows[lengths(tallies[rows]) == 0]
  )
  all <- Reduce(\(a, b) Map(`+`, a, b), Filter(length, tallies))
  goal <- job_goal(job)
  at <- marginal_bin(all, goal$kind, goal_amount(goal, all))
  part <- min(1, max(0, at$open / all$steps[at$bin, goal$kind]), na.rm = TRUE)
  taken <- c(rep(1, at$bin - 1), part)
  reached <- function(tally, kind) {
    tally$start[[kind]] + sum(taken * tally$steps[seq_along(taken), kind])
  }
  overall <- ratio(reached(all, "gain"), all$total)
  list(files = files, goals = lapply(tallies, function(tally) {
    if (!is.null(tally)) {
      list(
        kind = goal$kind, amount = reached(tally, goal$kind), overall = overall
      )
    }
  }))
}

tally_file <- function(path, job, calendar) {
  suppressWarnings({
    x <- job_catalogue(path, job, calendar)
    tally_steps(job_problem(job_fit(x, job), job))
  })
}
