#pragma once

#include "engine/model/basics.h"

#include <array>
#include <cstdint>

namespace gridwright {

/// Moves a plan and the prices of its rows towards the solution of an LP whose columns lie between 0 and 1. It works
/// in single precision, eight columns at a time, so its results are only ever a guess.
class PriceSweeper {
public:
    void clear();
    /// Columns come before all rows. `push` is the stride times the reduced cost.
    void addColumn(double value, double push, double stride);
    void setEntry(int column, float coefficient) { row_[column / width][column % width] = coefficient; }
    /// Adds the row that the entries so far make: it must reach `least`. Its price stays within `leeway` of this one.
    void endRow(double least, double price, double leeway);

    /// Returns a measure of the work that it took.
    std::int64_t sweep();

    double value(int column) const { return centres_[column / width][column % width]; }
    double price(int row) const { return rows_[row].price; }

    static constexpr int width = 8;
    using Block = std::array<float, width>;

private:
    struct Row {
        int begin = 0; ///< In blocks_.
        int end = 0;
        double least = 0;
        double price = 0;
        double lowestPrice = 0;
        double highestPrice = 0;
        double curvature = 0; ///< The most that the row's value can rise with its price.
        int rest = 0;         ///< Sweeps for which it is passed over.
    };

    int columnCount_ = 0;
    std::vector<Block> centres_;
    std::vector<Block> targets_; ///< The values before they are brought within 0 and 1.
    std::vector<Block> strides_;
    std::vector<Block> row_;
    std::vector<Row> rows_;
    std::vector<Block> blocks_; ///< Those of the rows that are not all 0.
    std::vector<int> places_;   ///< Of each of them, among the columns' blocks.
};

} // namespace gridwright
