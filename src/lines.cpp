// Where the rows of a text file end, so that R can tell whether its parser
// kept them all. Lines end in LF and count from 1; offsets are in bytes.
#include <fstream>
#include <string_view>

#include "glue.h"

namespace {

// Follows the quotes of one row through its lines.
class Row {
 public:
  Row(char sep, char escape) : sep_(sep), escape_(escape) {}

  void add(std::string_view line) {
    for (std::size_t at = 0; at < line.size() && state_ != kBroken; ++at) {
      at = open() ? pass_quoted(line, at) : pass_unquoted(line, at);
    }
    if (!line.empty() && (open() || !raw_seps_.empty())) {
      raw_seps_.push_back(std::count(line.begin(), line.end(), sep_));
    }
  }

  bool open() const { return state_ == kQuoted; }
  bool broken() const { return open() || state_ == kBroken; }

  // Whether a quoted field seems to have swallowed whole rows. Two stray quotes
  // can look like one field over many lines, but most of those lines then have
  // as many separators as a row.
  bool holds_rows() const {
    const auto full = std::count_if(
        raw_seps_.begin(), raw_seps_.end(),
        [this](std::ptrdiff_t seps) { return seps > 0 && seps >= seps_; });
    return 4 * static_cast<std::size_t>(full) > 3 * raw_seps_.size();
  }

 private:
  enum State : std::uint8_t { kStart, kQuoted, kClosed, kBroken };

  // Each of these gives the position of the last character that it took.
  std::size_t pass_quoted(std::string_view line, std::size_t at) {
    while (at < line.size() && line[at] != '"' && line[at] != escape_) {
      ++at;
    }
    if (at + 1 < line.size() && line[at] == escape_ &&
        (line[at + 1] == '"' || line[at + 1] == escape_)) {
      return at + 1;
    }
    if (at < line.size() && line[at] == '"') {
      state_ = kClosed;
    }
    return at;
  }

  std::size_t pass_unquoted(std::string_view line, std::size_t at) {
    if (line[at] == sep_) {
      ++seps_;
      state_ = kStart;
    } else if (line[at] == ' ') {
      return at;
    } else if (state_ == kClosed) {
      state_ = kBroken;
    } else if (line[at] == '"') {
      state_ = kQuoted;
    } else {
      while (at + 1 < line.size() && line[at + 1] != sep_) {
        ++at;
      }
    }
    return at;
  }

  char sep_;
  char escape_;
  State state_ = kStart;
  std::ptrdiff_t seps_ = 0;
  std::vector<std::ptrdiff_t> raw_seps_;
};

// A file's lines, without their ends. std::getline() would copy each.
class Lines {
 public:
  Lines(const std::string& path, double offset)
      : file_(path, std::ios::binary) {
    if (!file_) {
      Rcpp::stop("cannot open the file");
    }
    return_to(offset, 0.0);
  }

  bool next() {
    std::size_t end = rest_.find('\n');
    while (end == std::string_view::npos && refill()) {
      end = rest_.find('\n');
    }
    if (rest_.empty()) {
      return false;
    }
    text_ = rest_.substr(0, std::min(end, rest_.size() - 1) + 1);
    rest_.remove_prefix(text_.size());
    const bool marked = offset_ == 0.0 && text_.substr(0, 3) == "\xef\xbb\xbf";
    offset_ += static_cast<double>(text_.size());
    number_ += 1.0;
    text_.remove_prefix(marked ? 3 : 0);
    while (!text_.empty() && is_padding(text_.back())) {
      text_.remove_suffix(1);
    }
    return true;
  }

  void return_to(double offset, double number) {
    if (offset != offset_) {
      file_.clear();
      file_.seekg(static_cast<std::streamoff>(offset));
      rest_ = {};
    }
    offset_ = offset;
    number_ = number;
  }

  std::string_view text() const { return text_; }
  double offset() const { return offset_; }
  double number() const { return number_; }

 private:
  // DOS ended files with 0x1a.
  static bool is_padding(char c) {
    return c == '\n' || c == '\r' || c == '\x1a' || c == '\0';
  }

  bool refill() {
    const std::string kept(rest_);
    buffer_.resize(std::max(buffer_.size(), 2 * kept.size()));
    std::copy(kept.begin(), kept.end(), buffer_.begin());
    file_.read(buffer_.data() + kept.size(),
               static_cast<std::streamsize>(buffer_.size() - kept.size()));
    const auto added = static_cast<std::size_t>(file_.gcount());
    rest_ = {buffer_.data(), kept.size() + added};
    return added > 0;
  }

  std::ifstream file_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 16U);
  std::string_view rest_;
  std::string_view text_;
  double offset_ = 0.0;
  double number_ = 0.0;
};

}  // namespace

// Scans at most `most` rows from the byte offset `from`. Gives the number of
// `rows`, the number up to the last that is not blank (`filled`), the number of
// `lines` and the offset of their `end`.
//
// A line with unmatched quotes is listed as `stray`. Unless `trust` is set, one
// whose quoted field seems to hold whole rows is listed as `doubtful`. Either
// counts as a row by itself. `escape` is the character before a quote within
// quotes; if it is empty, nothing is quoted. `quoted` says whether any line has
// a quote, and `backslash` whether any quote follows a backslash.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan_rows(const std::string& path, double from, double most,
                         const std::string& sep, const std::string& escape,
                         bool trust) {
  Lines lines(path, from);
  double rows = 0.0;
  double filled = 0.0;
  bool quoted = false;
  bool backslash = false;
  std::vector<double> stray;
  std::vector<double> doubtful;
  while (rows < most && lines.next()) {
    rows += 1.0;
    if (lines.text().find_first_not_of(" \t") != std::string::npos) {
      filled = rows;
    }
    if (escape.empty() || lines.text().find('"') == std::string::npos) {
      continue;
    }
    quoted = true;
    const double offset = lines.offset();
    const double number = lines.number();
    Row row(sep[0], escape[0]);
    do {
      row.add(lines.text());
      backslash = backslash || lines.text().find("\\\"") != std::string::npos;
    } while (row.open() && lines.next());
    if (row.broken() || (!trust && row.holds_rows())) {
      (row.broken() ? stray : doubtful).push_back(number);
      lines.return_to(offset, number);
    }
  }
  return Rcpp::List::create(
      Rcpp::Named("rows") = rows, Rcpp::Named("filled") = filled,
      Rcpp::Named("lines") = lines.number(),
      Rcpp::Named("end") = lines.offset(), Rcpp::Named("stray") = stray,
      Rcpp::Named("doubtful") = doubtful, Rcpp::Named("quoted") = quoted,
      Rcpp::Named("backslash") = backslash);
}

// At most n bytes of a file, after the first `skip`. R's own seek() is not to
// be relied on under Windows.
// [[Rcpp::export(rng = false)]]
Rcpp::RawVector cpp_read_bytes(const std::string& path, double skip, double n) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    Rcpp::stop("cannot open the file");
  }
  std::string bytes(static_cast<std::size_t>(n), '\0');
  file.seekg(static_cast<std::streamoff>(skip));
  file.read(bytes.data(), static_cast<std::streamsize>(n));
  Rcpp::RawVector out(static_cast<R_xlen_t>(file.gcount()));
  std::copy_n(bytes.begin(), out.size(), out.begin());
  return out;
}
