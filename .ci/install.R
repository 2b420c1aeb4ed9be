# Installs every package in DESCRIPTION that Debian did not supply.
source("tools/setup.R")
install_lacking(required_versions(".", c("Imports", "LinkingTo", "Suggests")))
