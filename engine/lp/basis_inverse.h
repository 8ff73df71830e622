#pragma once

#include "engine/model/basics.h"

#include <cstdint>
#include <optional>
#include <span>

namespace gridwright {

/// The inverse N of a small square matrix M that gains, loses and exchanges rows and columns. A row or column that goes
/// leaves its place to the last one.
class BasisInverse {
public:
    void clear() { size_ = 0; }
    /// Takes M row by row. False if it is singular.
    bool invert(std::span<const double> matrix, int size);

    /// The row of N that gives the unknown of M's column.
    std::span<const double> of(int column) const { return {at(column), static_cast<std::size_t>(size_)}; }
    /// N · column
    void solve(std::span<const double> column, std::vector<double>& result) const;
    /// row · N
    void solveTransposed(std::span<const double> row, std::vector<double>& result) const;

    // These take a new row as solveTransposed gives it, and a new column as solve does.
    /// `pivot` is the new corner less row · N · column.
    void grow(std::span<const double> row, std::span<const double> column, double pivot);
    void replaceRow(int place, std::span<const double> row);
    void replaceColumn(int place, std::span<const double> column);
    void shrink(int row, int column);

private:
    double* at(int column) { return entries_.data() + static_cast<std::ptrdiff_t>(column) * stride_; }
    const double* at(int column) const { return entries_.data() + static_cast<std::ptrdiff_t>(column) * stride_; }
    void reserve(int size);

    std::vector<double> entries_;
    int stride_ = 0;
    int size_ = 0;
};

} // namespace gridwright
