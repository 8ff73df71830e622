#include "engine/lp/basis_inverse.h"

#include "engine/lp/dense.h"

#include <Eigen/LU>

namespace gridwright {

void BasisInverse::reserve(int size) {
    if (size <= stride_)
        return;
    const int stride = std::max(size + size / 2, 16);
    std::vector<double> entries(static_cast<std::size_t>(stride) * stride);
    for (int column = 0; column < size_; ++column)
        std::copy_n(at(column), size_, entries.data() + static_cast<std::ptrdiff_t>(column) * stride);
    entries_ = std::move(entries);
    stride_ = stride;
}

bool BasisInverse::invert(std::span<const double> matrix, int size) {
    reserve(size);
    size_ = size;
    if (size == 0)
        return true;
    // Eigen stores by columns, so it sees the transposes of both.
    Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>> inverse(entries_.data(), size, size, {stride_});
    inverse = Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size).partialPivLu().inverse();
    return inverse.allFinite();
}

void BasisInverse::solve(std::span<const double> column, std::vector<double>& result) const {
    result.resize(size_);
    for (int place = 0; place < size_; ++place)
        result[place] = dotProduct(at(place), column.data(), size_);
}

void BasisInverse::solveTransposed(std::span<const double> row, std::vector<double>& result) const {
    result.assign(size_, 0);
    for (int place = 0; place < size_; ++place) {
        if (row[place] != 0)
            addScaled(result.data(), at(place), row[place], size_);
    }
}

void BasisInverse::grow(std::span<const double> row, std::span<const double> column, double pivot) {
    reserve(size_ + 1);
    for (int place = 0; place < size_; ++place) {
        if (column[place] != 0)
            addScaled(at(place), row.data(), column[place] / pivot, size_);
        at(place)[size_] = -column[place] / pivot;
        at(size_)[place] = -row[place] / pivot;
    }
    at(size_)[size_] = 1 / pivot;
    ++size_;
}

void BasisInverse::replaceRow(int place, std::span<const double> row) {
    for (int column = 0; column < size_; ++column) {
        if (const double factor = at(column)[place] / row[place]; factor != 0) {
            addScaled(at(column), row.data(), -factor, size_);
            at(column)[place] = factor;
        }
    }
}

void BasisInverse::replaceColumn(int place, std::span<const double> column) {
    for (int row = 0; row < size_; ++row)
        at(place)[row] /= column[place];
    for (int other = 0; other < size_; ++other) {
        if (other != place && column[other] != 0)
            addScaled(at(other), at(place), -column[other], size_);
    }
}

void BasisInverse::shrink(int row, int column) {
    for (int other = 0; other < size_; ++other) {
        if (other != column && at(other)[row] != 0)
            addScaled(at(other), at(column), -at(other)[row] / at(column)[row], size_);
    }
    --size_;
    if (column != size_)
        std::copy_n(at(size_), size_ + 1, at(column));
    for (int other = 0; other < size_; ++other)
        at(other)[row] = at(other)[size_];
}

} // namespace gridwright
