# Small facts kept between runs of forecast_files(). Each has a stamp of what it
# was made from, and one that is stale or unreadable is simply made again.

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
