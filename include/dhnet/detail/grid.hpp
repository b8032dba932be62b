#pragma once

#include <cstddef>
#include <vector>

namespace dhnet::detail {

/// A square matrix by columns, for the code behind an entry, which may own no Eigen matrix.
class Grid {
 public:
  explicit Grid(std::size_t size) : size_(size), cells_(size * size) {}

  [[nodiscard]] std::size_t size() const { return size_; }

  double& operator()(std::size_t row, std::size_t column) { return cells_[column * size_ + row]; }
  double operator()(std::size_t row, std::size_t column) const {
    return cells_[column * size_ + row];
  }

 private:
  std::size_t size_;
  std::vector<double> cells_;
};

}  // namespace dhnet::detail
