# Which sign a sale has.

# Makes sales positive. More negative lines than returns would give mean that
# those are the sales, or that the table has receipts too. A sign that was said
# of another table is doubted only if it leaves most lines negative.
orient_sales <- function(quantity, table, asked) {
  oriented <- if (identical(asked$sales_sign, "-")) -quantity else quantity
  inherited <- "sales_sign" %in% asked$inherited
  said <- !is.null(asked$sales_sign) && !inherited
  if (said || min(0, oriented, na.rm = TRUE) == 0) {
    return(oriented)
  }
  sides <- list(oriented[which(oriented < 0)], oriented[which(oriented > 0)])
  lines <- lengths(sides)
  totals <- abs(vapply(sides, sum, double(1)))
  most <- lines[1] >= max(3, 3 * lines[2])
  many <- lines[1] >= 5 &&
    max(lines[1] / lines[2], totals[1] / totals[2]) >= 0.5
  if (most || many && !inherited) {
    ask_sign(quantity[which(quantity != 0)], table)
  }
  oriented
}

# Sales are likelier the sign with more lines, and the other sign likelier
# receipts if it moves nearly as much.
ask_sign <- function(quantity, table) {
  signs <- c(negative = "-", positive = "+")
  if (mean(quantity < 0) <= 0.5) signs <- rev(signs)
  answers <- lapply(signs, function(sign) list(sales_sign = sign))
  names(answers) <- paste0("Sales are ", names(signs), ", the rest returns")
  selling <- (quantity < 0) == (signs[[1]] == "-")
  if (length(table$quantity) == 1 && !all(selling)) {
    column <- as.name(table$names[table$quantity])
    only_sales <- call(if (signs[[1]] == "-") "<" else ">", column, 0)
    receipts <- list(c(list(filter = only_sales), answers[[1]]))
    names(receipts) <- sub("returns", "receipts", names(answers)[1])
    large <- abs(sum(quantity[!selling])) > abs(sum(quantity[selling])) / 3
    answers <- append(answers, receipts, if (large) 0 else 1)
  }
  sides <- distinct_values(ifelse(quantity < 0, "negative", "positive"))
  ask_user(
    c(
      "Too many quantities are negative to be returns.",
      kind_lines(sides, quantity)
    ),
    answers
  )
}
