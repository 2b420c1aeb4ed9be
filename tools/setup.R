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

build_cores <- function() {
  min(4, parallel::detectCores(), na.rm = TRUE)
}

install_lacking <- function(versions) {
  if (length(lacking(versions)) == 0) {
    return(invisible())
  }
  use_a_mirror()
  # testthat needs fs, which otherwise asks for a system library.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  message(
    "Installing ", toString(lacking(versions)), " and what they need. This ",
    "happens once, and takes about six minutes on a new machine."
  )
  utils::install.packages(
    lacking(versions),
    Ncpus = build_cores(), verbose = FALSE, keep_outputs = tempfile()
  )
  if (length(lacking(versions)) > 0) {
    stop("Could not install ", toString(lacking(versions)), call. = FALSE)
  }
}

# A checksum of each file that goes into the package.
source_stamp <- function(root) {
  folders <- file.path(root, c("R", "src", "man", "data", "inst"))
  files <- c(
    file.path(root, c("DESCRIPTION", "NAMESPACE")),
    dir(folders, full.names = TRUE, recursive = TRUE)
  )
  unname(tools::md5sum(files[!grepl("[.](o|so|dll)$", files)]))
}

stamp_file <- function() {
  file.path(.libPaths()[1], "lumpy", "source.md5")
}

is_installed_from <- function(root) {
  file.exists(stamp_file()) &&
    identical(readLines(stamp_file()), source_stamp(root))
}

# Installs the checkout at `root` if it has changed, and those of its suggested
# packages that are named in `suggested`.
install_lumpy <- function(root, suggested = character()) {
  use_a_writable_library()
  install_lacking(c(
    required_versions(root, c("Imports", "LinkingTo")),
    required_versions(root, "Suggests")[suggested]
  ))
  if (is_installed_from(root)) {
    return(invisible())
  }
  message("Compiling lumpy, which takes a minute or two.")
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
    Sys.setenv(MAKEFLAGS = paste0("-j", build_cores()))
  }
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
  writeLines(source_stamp(root), stamp_file())
}
