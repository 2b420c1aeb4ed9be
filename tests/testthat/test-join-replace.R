parts <- cbind(
  a = c(5, 1, 0, NA), b = c(NA, 3, 2, NA), c = c(0, 0, 1, NA), d = 9
)

test_that("the end of a chain inherits the history of all before it", {
  wanted <- cbind(c = c(5, 4, 3, NA), d = 9)
  expect_equal(
    as.matrix(replace_items(parts, c("b", "a"), c("c", "b"))), wanted
  )
  expect_equal(as.matrix(replace_items(parts, c("a", "b"), "c")), wanted)
  twice <- replace_items(replace_items(parts, "a", "b"), "b", "c")
  expect_equal(as.matrix(twice), wanted)
  later <- data.frame(item = c("a", "c", "d"), period = 5, qty = c(1, 2, 9))
  fit <- quietly(update(fit_demand(twice), later))
  expect_equal(as.matrix(fit$data)[5, ], c(c = 3, d = 9))
})

test_that("the new item keeps its own data, or takes over if it has none", {
  x <- quietly(
    add_item_data(parts, data.frame(item = letters[1:4], price = 1:4))
  )
  found <- item_data(replace_items(x, c("a", "b"), c("c", "e")))
  expect_equal(as.list(found), list(item = c("e", "c", "d"), price = 2:4))
  chain <- replace_items(x, c("a", "b"), c("b", "e"))
  expect_equal(item_data(chain), item_data(x)[2:4, ] |> within(item[1] <- "e"))
  later <- data.frame(item = c("b", "d"), period = 5, qty = 1, price = 8:9)
  fit <- quietly(update(fit_demand(chain), later))
  expect_equal(item_data(fit)$price, c(2, 3, 9))
})

test_that("marks are the old item's until the new one first sells", {
  x <- mark_stockouts(parts, cbind(a = c(1, 0, 0, 1), c = c(0, 1, 0.5, 0)))
  found <- replace_items(x, "a", "c")$stockouts
  expect_equal(
    as.list(found), list(item = c(2, 2), period = c(1, 3), value = c(1, 0.5))
  )
})

test_that("a product is replaced in every store", {
  long <- data.frame(
    part = c(7, 7, 8), store = c("N", "S", "N"), t = c(1, 1, 2), q = 1:3
  )
  x <- quietly(as_demand(long, c("part", "store"), "t", "q"))
  x <- replace_items(x, 7, 8)
  expect_equal(as.matrix(x)[, "8 / N"], c(1, 3))
  expect_equal(as.matrix(x)[, "8 / S"], c(2, 0))
  expect_equal(ncol(x), 2)
})

test_that("circles, splits and strangers are refused", {
  expect_refusal(
    replace_items(parts, letters[1:3], letters[c(2, 3, 1)]), "circ"
  )
  expect_refusal(replace_items(parts, "a", "a"), "circle")
  expect_refusal(replace_items(parts, c("a", "a"), c("b", "c")), "one replace")
  expect_refusal(replace_items(parts, "z", "a"), "no item \"z\"")
  expect_warning(replace_items(parts, c("a", "z"), "b"), "lacks")
})

test_that("the pairs may come in a table, with codes as any table has them", {
  x <- cbind("007" = 1:2, "008" = 3:4, "009" = 0)
  wanted <- cbind("008" = c(4, 6), "009" = 0)
  replaced <- function(...) as.matrix(quietly(replace_items(x, ...)))
  expect_equal(replaced(7, 8), wanted)
  expect_equal(replaced(data.frame(new = 8, old = 7)), wanted)
  expect_equal(replaced(file_of("Part,Replaced by", "007,008", "009,")), wanted)
  path <- file_of("Item,Description,Superseded by", "007,Nut,008", "009,Pin,")
  expect_equal(replaced(path), wanted)
  expect_refusal(replaced(data.frame(store = "N", old = 7, new = 8)), '"store"')
  path <- file_of("Vanha,Uusi", "007,008")
  expect_equal(as.matrix(following_advice(replace_items(x, path))), wanted)
})
