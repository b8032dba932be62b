#pragma once

// A table, as the code that tells its layout sees it: a header and a sample of the first rows. The
// caller tells from the sample where the rows begin, and then has them visited.

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/text/origin.hpp"
#include "dhnet/io/text/sample.hpp"

namespace dhnet::detail {

class Table : public Origin {
 public:
  /// Whole lines that were read in another way.
  struct Taken {
    std::size_t bytes = 0;
    std::size_t lines = 0;
  };

  using Origin::Origin;
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  virtual ~Table() = default;

  /// The first lines. A table in memory has none.
  [[nodiscard]] const Sample& sample() const { return sample_; }

  /// The cells that are not empty, in the first rows of data.
  [[nodiscard]] virtual std::vector<std::string_view> cells(std::size_t column) const {
    return sample_.column(column, first_data_);
  }

  /// Whether a column has such cells, and nearly all pass the test.
  template <class Test>
  [[nodiscard]] bool mostly(std::size_t column, const Test& test) const {
    return nearly_all(cells(column), test);
  }

  [[nodiscard]] std::size_t width() const { return width_; }

  /// The columns, with those that the header does not name.
  [[nodiscard]] std::size_t full_width() const { return width_ + unnamed_; }

  /// The first row of the sample that is data.
  [[nodiscard]] std::size_t first_data() const { return first_data_; }

  /// The header as it stands in a file.
  [[nodiscard]] const std::string& header_line() const { return header_line_; }

  /// How to read its ids, given what the options say.
  [[nodiscard]] virtual Ids spelling(Ids wanted) const { return wanted; }

  /// For a file that dhnet wrote, where padding within quotes is part of a name.
  virtual void keep_quoted_padding() {}

  /// Says that only so many columns are used, so that a row need have no more.
  virtual void need_columns(std::size_t /*count*/) {}

  /// Whether a column in memory holds lists, as MemoryTable::Lists.
  [[nodiscard]] virtual bool holds_lists(std::size_t /*column*/) const { return false; }

  /// For a list whose rows are single ids, which may hold spaces.
  virtual void use_one_column() {}

  /// Says that the first column holds no ids, so that any line that begins with # is a comment.
  virtual void forbid_leading_hash() {}

  /// Starts after a header that passes the test, if there is one. With `comes_first`, only titles
  /// may stand above it.
  virtual bool start_at_header(const std::function<bool(const Cells&)>& is_header,
                               bool /*comes_first*/ = false) {
    return is_header(header_);
  }

  /// Starts at a row of the sample.
  virtual void start_at(std::size_t /*row*/, bool /*is_header*/) {}

  /// Visits each row of data. Only the `used` fields need be filled in.
  virtual void for_each_row(const std::vector<std::size_t>& used,
                            const std::function<void(Row)>& visit) = 0;

  /// Tells whoever made the table that a cell held a node's id.
  virtual void note_id(std::string_view /*type*/, std::string_view /*id*/, std::size_t /*column*/,
                       std::size_t /*line*/) const {}

  /// For a fault in the header or the first row.
  template <class... Parts>
  [[noreturn]] void refuse_layout(const Parts&... parts) const {
    refuse(first_line_, no_column, parts...);
  }

 protected:
  Sample sample_{"", ',', 0};
  std::size_t first_line_ = no_line;
  std::string header_line_;
  std::size_t width_ = 0;
  std::size_t unnamed_ = 0;  // Columns at the end that have no header, and that a row may lack.
  std::size_t first_data_ = 0;
};

}  // namespace dhnet::detail
