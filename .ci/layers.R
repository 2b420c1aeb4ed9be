# Fails if a file in R/ calls a layer below its own, if files call each other in
# a circle, or if a test file is not named after the code that it tests. Fails
# too if a folder of src/core/ includes one that it should not.

# A file may call its own layer, and those with a lower number.
layers <- c(
  utils = 1, demand = 2, read = 3, join = 4, write = 4, method = 4, fit = 5,
  stock = 6, score = 7, paper = 8, batch = 8, compat = 8, project = 8, app = 9
)

layer_of <- function(file) sub("-.*", "", file)

# The names that a file defines, and those that it takes from elsewhere.
names_in <- function(path) {
  is_definition <- function(e) is.call(e) && identical(e[[1]], quote(`<-`))
  code <- Filter(is_definition, parse(path, keep.source = FALSE))
  uses <- lapply(code, function(e) {
    c(codetools::findGlobals(as.function(list(e[[3]]))), calls_in_text(e))
  })
  list(
    defines = vapply(code, function(e) as.character(e[[2]]), character(1)),
    uses = unique(unlist(uses))
  )
}

# Messages call functions inside braces.
calls_in_text <- function(e) {
  text <- grep("[{]", rapply(as_tree(e), c, "character"), value = TRUE)
  unlist(regmatches(text, gregexpr("[\\w.]+(?=[(])", text, perl = TRUE)))
}

as_tree <- function(e) {
  if (is.call(e)) lapply(as.list(e), as_tree) else list(e)
}

# A row for each name that one file takes `from` another.
calls_between <- function(folder) {
  files <- setdiff(dir(folder), c("RcppExports.R", "lumpy-package.R"))
  found <- lapply(file.path(folder, files), names_in)
  column <- function(part) {
    names <- lapply(found, `[[`, part)
    data.frame(name = unlist(names), file = rep(files, lengths(names)))
  }
  calls <- merge(column("uses"), column("defines"), "name")
  names(calls) <- c("name", "file", "from")
  defined <- column("defines")$name
  list(
    files = files, calls = calls[calls$file != calls$from, ],
    twice = defined[duplicated(defined)]
  )
}

# What is left once files that call nothing, or that nothing calls, are gone.
on_cycles <- function(calls) {
  inner <- calls[calls$from %in% calls$file & calls$file %in% calls$from, ]
  if (nrow(inner) == nrow(calls)) inner else on_cycles(inner)
}

faults_in <- function(folder) {
  code <- calls_between(folder)
  calls <- code$calls
  own <- layer_of(calls$file)
  other <- layer_of(calls$from)
  below <- calls[which(own != other & layers[other] >= layers[own]), ]
  list_calls <- function(x, fault) {
    sprintf("%s uses %s from %s, %s.", x$file, x$name, x$from, fault)
  }
  c(
    sprintf(
      "%s is in no layer.", code$files[!layer_of(code$files) %in% names(layers)]
    ),
    sprintf("%s is defined twice.", code$twice),
    list_calls(below, "which is not above it"),
    list_calls(on_cycles(calls), "on a cycle")
  )
}

# The check must first find faults that were planted for it.
planted <- tempfile()
dir.create(planted)
invisible(Map(writeLines, c(
  "a <- function() b()", "b <- function() 1", "x <- function() '{y()}'",
  "y <- function() x()", "p <- function() q()", "q <- function() 1",
  "z <- 1; z <- 2"
), file.path(planted, c(
  "utils-a.R", "fit-b.R", "read-x.R", "read-y.R", "paper-p.R", "batch-q.R",
  "z.R"
))))
stopifnot(length(faults_in(planted)) == 6)

# The other folders that each folder of the core may include, directly or not.
core_folders <- list(stock = "distribution", pooled = "distribution")

headers_of <- function(path) {
  lines <- grep('^#include "', readLines(path), value = TRUE)
  paths <- file.path(dirname(path), sub('^#include "(.*)".*', "\\1", lines))
  paths <- normalizePath(paths)
  unique(c(paths, unlist(lapply(paths, headers_of))))
}

include_faults <- function(core) {
  folders <- basename(list.dirs(core, recursive = FALSE))
  unlist(lapply(Sys.glob(file.path(core, "*", "*.h")), function(path) {
    own <- basename(dirname(path))
    used <- intersect(basename(dirname(headers_of(path))), folders)
    sprintf(
      "%s includes %s/.", path, setdiff(used, c(own, core_folders[[own]]))
    )
  }))
}

dir.create(file.path(planted, "stock"))
dir.create(file.path(planted, "pooled"))
invisible(Map(
  writeLines, c('#include "../b.h"', '#include "pooled/c.h"', ""),
  file.path(planted, c("stock/a.h", "b.h", "pooled/c.h"))
))
stopifnot(length(include_faults(planted)) == 1)

# Past its door, the app may use only what a user could, a project's steps,
# formats of text and the table of terms.
calls <- calls_between("R")$calls
inside <- calls$name[
  layer_of(calls$file) == "app" & calls$file != "app-explore.R" &
    !layer_of(calls$from) %in% c("app", "project") &
    !calls$from %in% c("utils-text.R", "stock-term-table.R")
]
exports <- parseNamespaceFile(basename(getwd()), "..")$exports

tested <- sub("^test-", "", dir("tests/testthat", "^test-"))
faults <- c(faults_in("R"), include_faults("src/core"), sprintf(
  "test-%s has no file of that name in R/.",
  tested[!tested %in% dir("R") & layer_of(tested) != "package"]
), sprintf("The app uses %s, which is not exported.", setdiff(inside, exports)))
writeLines(faults)
quit(status = length(faults) > 0)
