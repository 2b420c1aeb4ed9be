# The app in headless Chromium, driven through ChromeDriver. Both listen on this
# machine only, and end with the test.

skip_without_browser <- function() {
  testthat::skip_on_cran()
  for (package in c("shiny", "bslib", "DT", "curl", "jsonlite", "processx")) {
    testthat::skip_if_not_installed(package)
  }
  found <- nzchar(Sys.which(c("chromium", "chromedriver")))
  testthat::skip_if_not(all(found), "Chromium is not installed")
}

# The first value of attempt() that is not NULL, FALSE or an error.
eventually <- function(attempt, what, seconds = 60) {
  end <- Sys.time() + seconds
  while (Sys.time() < end) {
    value <- tryCatch(attempt(), error = function(e) NULL)
    if (length(value) > 0 && !isFALSE(value)) {
      return(value)
    }
    Sys.sleep(0.05)
  }
  stop("Waited in vain for ", what)
}

# Starts a program, and returns the address on the line that it logs.
local_server <- function(command, arguments, pattern, env) {
  log <- withr::local_tempfile(.local_envir = env)
  server <- processx::process$new(
    command, arguments,
    stdout = log, stderr = "2>&1", cleanup_tree = TRUE
  )
  withr::defer(server$kill_tree(), env)
  eventually(function() {
    lines <- readLines(log, warn = FALSE)
    sub(paste0(".*", pattern, ".*"), "\\1", grep(pattern, lines, value = TRUE))
  }, command)
}

webdriver <- function(url, body = NULL, method = "POST") {
  handle <- curl::new_handle(customrequest = method, noproxy = "*")
  if (method == "POST") {
    json <- jsonlite::toJSON(body, auto_unbox = TRUE, null = "list")
    curl::handle_setopt(handle, postfields = json)
  }
  reply <- curl::curl_fetch_memory(url, handle)
  text <- `Encoding<-`(rawToChar(reply$content), "UTF-8")
  value <- jsonlite::fromJSON(text, simplifyVector = FALSE)$value
  if (reply$status_code != 200) stop(value$message)
  value
}

# Functions that act on the page of the app that `code` makes.
local_app <- function(code = "lumpy::explore_stock()", env = parent.frame()) {
  downloads <- withr::local_tempdir(.local_envir = env)
  libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
  address <- withr::with_envvar(c(R_LIBS = libraries), local_server(
    file.path(R.home("bin"), "Rscript"),
    c("-e", sprintf("options(shiny.host = '::1'); shiny::runApp(%s)", code)),
    "Listening on (\\S+)", env
  ))
  port <- local_server(
    "chromedriver", "--port=0", "successfully on port (\\d+)", env
  )
  flags <- c(
    "headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
    "disable-background-networking", "disable-component-update",
    "disable-dev-shm-usage", "window-size=1366,900",
    "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    if (Sys.info()[["effective_user"]] == "root") "no-sandbox"
  )
  driver <- paste0("http://127.0.0.1:", port, "/session")
  session <- webdriver(driver, list(capabilities = list(alwaysMatch = list(
    "goog:chromeOptions" = list(
      binary = Sys.which("chromium")[[1]], args = paste0("--", flags),
      prefs = list(download.default_directory = downloads)
    )
  ))))
  url <- function(...) paste(driver, session$sessionId, ..., sep = "/")
  withr::defer(webdriver(url(), method = "DELETE"), env)
  webdriver(url("url"), list(url = address))
  run <- function(script) {
    webdriver(url("execute/sync"), list(script = script, args = list()))
  }
  act <- function(css, action, ...) {
    eventually(function() {
      found <- webdriver(
        url("element"), list(using = "css selector", value = css)
      )
      list(webdriver(url("element", found[[1]], action), ...))
    }, css)[[1]]
  }
  eventually(\() run("return Shiny.shinyapp.isConnected()"), "the app")
  list(
    address = address, run = run, back = \() webdriver(url("back")),
    reload = function() {
      webdriver(url("refresh"))
      eventually(\() run("return Shiny.shinyapp.isConnected()"), "the app")
    },
    click = \(css) act(css, "click"),
    type = \(css, text) act(css, "value", list(text = text)),
    shows = function(css, pattern) {
      text <- \() act(css, "text", method = "GET")
      eventually(
        \() grep(pattern, text(), value = TRUE), paste(pattern, "in", text())
      )
    },
    set = function(css, value) {
      act(css, "displayed", method = "GET")
      run(sprintf("$('%s').val('%s').change()", css, value))
    },
    # The keys go to whatever has the focus.
    press = function(keys) {
      focus <- webdriver(url("element/active"), method = "GET")[[1]]
      webdriver(url("element", focus, "value"), list(text = keys))
    },
    download = function(css, name) {
      unlink(dir(downloads, full.names = TRUE))
      act(css, "click")
      eventually(\() dir(downloads, paste0(name, "$"), full.names = TRUE), name)
    },
    screenshot = function(path) {
      writeBin(
        jsonlite::base64_dec(webdriver(url("screenshot"), method = "GET")), path
      )
    }
  )
}
