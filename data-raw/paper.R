# Saves the values printed in Prestwich, Tarim, Rossi and Hnich (2014),
# arXiv:1307.6102, as package data.

read <- function(name) {
  tibble::as_tibble(read.csv(file.path("data-raw", paste0(name, ".csv"))))
}
paper_tables <- read("paper_tables")
paper_comparisons <- read("paper_comparisons")
save(paper_tables, file = "data/paper_tables.rda", compress = "xz")
save(paper_comparisons, file = "data/paper_comparisons.rda", compress = "xz")
