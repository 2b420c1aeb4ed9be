# Files that have no header.

# `top` with a row V1, V2, ... below those that are skipped. It names as many
# columns as the rows fill, and at least `width`.
with_made_up_header <- function(top, asked, width = 0) {
  row <- seq_len(nrow(top)) - (asked$skip %||% 0)
  data <- top[row > 0 & row <= (asked$n_max %||% Inf), , drop = FALSE]
  named <- seq_len(max(width, which(colSums(data != "") > 0)))
  rbind(
    top[row <= 0, , drop = FALSE],
    replace(character(ncol(top)), named, sprintf("V%d", named)),
    top[row > 0, , drop = FALSE]
  )
}
