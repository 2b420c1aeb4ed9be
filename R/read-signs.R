# Which sign a sale has.

# Makes sales positive. If there are too many negative lines to be returns, then
# either they are the sales or the table has receipts too, so the user is asked.
# A `sales_sign` inherited from an earlier export is questioned only if it
# leaves most lines negative.
orient_sales <- function(quantity, table, asked) {
  oriented <- if (identical(asked$sales_sign, "-")) -quantity else quantity
  inherited <- "sales_sign" %in% asked$inherited
  said <- !is.null(asked$sales_sign) && !inherited
  if (said || min(0, oriented, na.rm = TRUE) == 0) {
    return(oriented)
  }
  sides <- list(-oriented[which(oriented < 0)], oriented[which(oriented > 0)])
  lines <- lengths(sides)
  share <- max(lines[1] / lines[2], sum(sides[[1]]) / sum(sides[[2]]))
  many <- lines[1] >= 5 && share >= 0.5 && !inherited
  if (many || lines[1] >= max(3, 3 * lines[2])) {
    ask_sign(quantity[which(quantity != 0)], table)
  }
  oriented
}

# Asks which sign the sales have. The sign with more lines is offered first.
# Lines of the other sign are more likely receipts than returns if they total
# over a third as much.
ask_sign <- function(quantity, table) {
  sides <- distinct_values(ifelse(quantity < 0, "negative", "positive"))
  signs <- c(negative = "-", positive = "+")
  if (mean(quantity < 0) <= 0.5) signs <- rev(signs)
  meanings <- paste0("Sales are ", names(signs), ", the rest returns")
  answers <- answers_for("sales_sign", unname(signs), meanings)
  selling <- (quantity < 0) == (signs[[1]] == "-")
  if (length(table$quantity) == 1 && !all(selling)) {
    column <- as.name(table$names[table$quantity])
    only <- call(if (signs[[1]] == "-") "<" else ">", column, 0)
    receipts <- list(c(list(filter = only), answers[[1]]))
    names(receipts) <- sub("returns", "receipts", meanings[1])
    large <- abs(sum(quantity[!selling])) > abs(sum(quantity[selling])) / 3
    answers <- append(answers, receipts, 1 - large)
  }
  ask_user(c(
    "Too many quantities are negative to be returns.",
    kind_lines(sides, quantity)
  ), answers)
}
