#pragma once

// A DataFrame's columns as the bytes of a CSV file, so that the library's own reader reads them.

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <dhnet/io/source.hpp>
#include <string>
#include <vector>

namespace native {

namespace py = pybind11;

/// Its arrays belong to Python objects that the caller keeps alive.
class Frame {
 public:
  /// Each column is a header, an array of int64 or float64, and the cells that an array of codes
  /// stands for, or none.
  explicit Frame(const py::handle& columns) {
    for (const py::handle item : columns) {
      const auto [header, array, cells] =
          item.cast<std::tuple<std::string, py::array, std::vector<std::string>>>();
      header_ += (header_.empty() ? "" : ",") + header;
      rows_ = static_cast<std::size_t>(array.size());
      columns_.push_back({array.data(), array.dtype().kind() == 'f', cells});
      std::size_t longest = number_bytes;
      for (const std::string& cell : cells) longest = std::max(longest, cell.size());
      row_bytes_ += longest + 1;
    }
  }

  /// It refers to this frame.
  [[nodiscard]] dhnet::ByteSource open() const {
    return [this, text = header_ + '\n', given = std::size_t{0}, row = std::size_t{0}](
               char* buffer, std::size_t size) mutable {
      if (given == text.size()) {
        const bool direct = size >= row_bytes_;
        if (direct) return write_rows(buffer, size, row);
        text.resize(row_bytes_);
        text.resize(write_rows(text.data(), text.size(), row));
        given = 0;
      }
      const std::size_t count = text.copy(buffer, size, given);
      given += count;
      return count;
    };
  }

 private:
  static constexpr std::size_t number_bytes = 32;

  struct Column {
    const void* values;
    bool real;
    std::vector<std::string> cells;
  };

  std::size_t write_rows(char* buffer, std::size_t size, std::size_t& row) const {
    char* end = buffer;
    for (; row < rows_ && end + row_bytes_ <= buffer + size; ++row) {
      for (const Column& column : columns_) {
        end = write_cell(column, row, end);
        *end++ = ',';
      }
      end[-1] = '\n';
    }
    return static_cast<std::size_t>(end - buffer);
  }

  static char* write_cell(const Column& column, std::size_t row, char* at) {
    if (column.real) {
      const double value = static_cast<const double*>(column.values)[row];
      return std::isnan(value) ? at : std::to_chars(at, at + number_bytes, value).ptr;
    }
    const std::int64_t value = static_cast<const std::int64_t*>(column.values)[row];
    if (column.cells.empty()) return std::to_chars(at, at + number_bytes, value).ptr;
    // pandas codes a missing value as -1, which stands for the last cell.
    const std::string& cell =
        value < 0 ? column.cells.back() : column.cells[static_cast<std::size_t>(value)];
    return std::copy(cell.begin(), cell.end(), at);
  }

  std::string header_;
  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::size_t row_bytes_ = 0;
};

}  // namespace native
