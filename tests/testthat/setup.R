# R may warn when it has to find the zone for itself.
if (!nzchar(Sys.getenv("TZ"))) {
  withr::local_timezone("UTC", .local_envir = teardown_env())
}
withr::local_options(
  cli.progress_show_after = Inf, .local_envir = teardown_env()
)
