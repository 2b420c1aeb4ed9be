# A delivery that is due after a new order would come cannot meet the demand
# before it. So it counts for at most the demand expected from then to the end
# of the cycle, and the rest is `due_later`.
with_timely_deliveries <- function(terms, fit) {
  due <- terms$due
  if (is.null(due)) {
    return(terms)
  }
  behind <- col(due) - 1 > terms$lead_time & due > 0
  rows <- which(rowSums(behind) > 0)
  if (length(rows) == 0) {
    return(terms)
  }
  cover <- rep_len(terms$lead_time + terms$review_period, nrow(due))[rows]
  ahead <- t(fit_forecasts(slice_fit(fit, rows), ceiling(max(cover))))
  covered <- pmin(1, pmax(0, cover - col(ahead) + 1))
  ahead <- replace(ahead, is.na(ahead), 0) * covered
  room <- 0
  for (t in rev(seq_len(ncol(ahead)))) {
    room <- room + ahead[, t]
    if (t <= ncol(due)) {
      coming <- due[rows, t]
      most <- ifelse(coming == round(coming), floor(room + 1e-6), room)
      most[!behind[rows, t]] <- Inf
      due[rows, t] <- pmin(coming, pmax(0, most))
      room <- room - due[rows, t]
    }
  }
  late <- (terms$due_later %||% 0) + rowSums(terms$due - due)
  terms[c("due", "on_order")] <- list(due, rowSums(due))
  terms$due_later <- if (any(late > 0, na.rm = TRUE)) late
  terms
}
