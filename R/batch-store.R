# A cache on disk between runs of forecast_files(). Each entry has a stamp of
# the inputs that it was made from. One that is out of date or unreadable is
# made again.

new_store <- function(output) {
  store <- if (is.null(output)) tempfile() else file.path(output, ".lumpy")
  dir.create(store, showWarnings = FALSE)
  store
}

file_stamp <- function(paths) {
  list(
    paths, file.size(paths), as.double(file.mtime(paths)),
    getNamespaceVersion("lumpy")
  )
}

store_path <- function(store, kind, name) {
  file.path(store, paste0(kind, "-", name, ".rds"))
}

store_put <- function(store, kind, name, stamp, value) {
  write_whole(
    store_path(store, kind, name),
    \(file) saveRDS(list(stamp = stamp, value = value), file, compress = FALSE),
    \(file) is.list(readRDS(file))
  )
}

# NULL if there is nothing, or if a `stamp` is given and differs.
store_get <- function(store, kind, name, stamp = NULL) {
  kept <- tryCatch(
    suppressWarnings(readRDS(store_path(store, kind, name))),
    error = function(e) NULL
  )
  if (is.null(stamp) || identical(kept$stamp, stamp)) kept$value
}
