# Shared by the scripts in tools/: installs what is lacking, then lumpy.

use_a_mirror <- function() {
  if (getOption("repos")["CRAN"] %in% c(NA, "@CRAN@")) {
    utils::chooseCRANmirror(ind = 1)
  }
}

# A script cannot answer R's offer to make a personal library.
use_a_writable_library <- function() {
  if (file.access(.libPaths()[1], 2) != 0) {
    own <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(own, .libPaths()))
  }
}

# The least version of each package in these fields of DESCRIPTION.
required_versions <- function(root, fields) {
  listed <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(listed[!is.na(listed)], ",")))
  least <- ifelse(grepl(">=", entries), gsub(".*>= *|[)]", "", entries), "0")
  stats::setNames(paste0(least, ".0"), sub("[ (].*", "", entries))
}

lacking <- function(versions) {
  have <- vapply(seq_along(versions), function(i) {
    name <- names(versions)[i]
    nzchar(system.file(package = name)) &&
      utils::packageVersion(name) >= versions[[i]]
  }, logical(1))
  unique(names(versions)[!have])
}

install_lacking <- function(versions) {
  if (length(lacking(versions)) == 0) {
    return(invisible())
  }
  use_a_mirror()
  # testthat needs fs, which otherwise asks for a system library.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  cores <- min(4, parallel::detectCores(), na.rm = TRUE)
  utils::install.packages(lacking(versions), Ncpus = cores)
  if (length(lacking(versions)) > 0) {
    stop("Could not install ", toString(lacking(versions)), call. = FALSE)
  }
}

# Installs the checkout at `root`, and those of its suggested packages that are
# named in `suggested`.
install_lumpy <- function(root, suggested = character()) {
  use_a_writable_library()
  install_lacking(c(
    required_versions(root, c("Imports", "LinkingTo")),
    required_versions(root, "Suggests")[suggested]
  ))
  message("Installing lumpy, which takes about a minute.")
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  log <- tempfile()
  status <- system2(
    file.path(R.home("bin"), "R"),
    c("CMD", "INSTALL", "--preclean", "--clean", shQuote(root)),
    stdout = log, stderr = log
  )
  if (status != 0) {
    writeLines(readLines(log))
    stop("Could not install lumpy", call. = FALSE)
  }
}
