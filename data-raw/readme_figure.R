# Takes man/figures/app.png, the README's picture. It needs what the app's tests
# need.
browser_tools <- new.env()
sys.source("tests/testthat/helper-browser.R", browser_tools)

local({
  app <- browser_tools$local_app()
  app$click("#files-onward button")
  app$click("button[data-screen=target]")
  browser_tools$eventually(\() app$run("return $('img').length > 0"), "a plot")
  Sys.sleep(2)
  app$screenshot("man/figures/app.png")
})
