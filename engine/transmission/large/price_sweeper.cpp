// min c·z subject to A·z ≥ b and 0 ≤ z ≤ 1, by the proximal point method.
//
// With the term Σ (z − centre)² / (2·stride) added to the cost, prices y ≥ 0 on the rows give the plan
//   z = clamp(centre − stride·(c − Aᵀy), 0, 1).
// A sweep moves each row's price in turn towards the one at which the row just holds, and then moves the centre to z.
// Nothing is factorised, so rows come and go freely, and the work grows only with their entries.
#include "engine/transmission/large/price_sweeper.h"

#include <cmath>
#include <cstring>
#include <span>

namespace gridwright {
namespace {

using SweptBlock = PriceSweeper::Block;
using SweptLanes [[gnu::vector_size(sizeof(SweptBlock))]] = float;

struct RowReading {
    float value = 0;
    float slope = 0; ///< By the row's price.
};

[[gnu::target_clones("avx2", "default")]] RowReading readSweptRow(std::span<const SweptBlock> blocks, const int* places,
                                                                  const SweptBlock* targets,
                                                                  const SweptBlock* strides) {
    const SweptLanes zero{};
    const SweptLanes one = zero + 1;
    SweptLanes values{};
    SweptLanes slopes{};
    for (const SweptBlock& block : blocks) {
        SweptLanes entries;
        SweptLanes target;
        SweptLanes stride;
        std::memcpy(&entries, &block, sizeof block);
        std::memcpy(&target, targets + *places, sizeof block);
        std::memcpy(&stride, strides + *places++, sizeof block);
        SweptLanes value = target > zero ? target : zero;
        value = value < one ? value : one;
        values += entries * value;
        slopes += value == target ? entries * entries * stride : zero;
    }
    RowReading reading;
    for (int lane = 0; lane < PriceSweeper::width; ++lane) {
        reading.value += values[lane];
        reading.slope += slopes[lane];
    }
    return reading;
}

[[gnu::target_clones("avx2", "default")]] void pullTargets(std::span<const SweptBlock> blocks, const int* places,
                                                           SweptBlock* targets, const SweptBlock* strides,
                                                           float change) {
    for (const SweptBlock& block : blocks) {
        SweptLanes entries;
        SweptLanes target;
        SweptLanes stride;
        std::memcpy(&entries, &block, sizeof block);
        std::memcpy(&target, targets + *places, sizeof block);
        std::memcpy(&stride, strides + *places, sizeof block);
        target += change * entries * stride;
        std::memcpy(targets + *places++, &target, sizeof block);
    }
}

} // namespace

void PriceSweeper::clear() {
    columnCount_ = 0;
    for (std::vector<Block>* blocks : {&centres_, &targets_, &strides_, &row_, &blocks_})
        blocks->clear();
    rows_.clear();
    places_.clear();
}

void PriceSweeper::addColumn(double value, double push, double stride) {
    const int lane = columnCount_++ % width;
    if (lane == 0) {
        for (std::vector<Block>* blocks : {&centres_, &targets_, &strides_, &row_})
            blocks->emplace_back();
    }
    centres_.back()[lane] = static_cast<float>(value);
    targets_.back()[lane] = static_cast<float>(value - push);
    strides_.back()[lane] = static_cast<float>(stride);
}

void PriceSweeper::endRow(double least, double price, double leeway) {
    Row row{countOf(blocks_), 0, least, price, std::max(price - leeway, 0.0), price + leeway};
    for (int place = 0; place < countOf(row_); ++place) {
        Block& block = row_[place];
        if (block == Block{})
            continue;
        for (int lane = 0; lane < width; ++lane)
            row.curvature += block[lane] * block[lane] * strides_[place][lane];
        blocks_.push_back(block);
        places_.push_back(place);
        block = {};
    }
    row.end = countOf(blocks_);
    rows_.push_back(row);
}

std::int64_t PriceSweeper::sweep() {
    std::int64_t work = countOf(rows_) + columnCount_ + 10;
    for (Row& row : rows_) {
        if (row.rest-- > 0)
            continue;
        const auto blocks = std::span(blocks_).subspan(row.begin, row.end - row.begin);
        const int* const places = places_.data() + row.begin;
        const RowReading reading = readSweptRow(blocks, places, targets_.data(), strides_.data());
        const double shortfall = row.least - reading.value;
        work += countOf(blocks) + 8;
        if (row.price == 0 && shortfall <= 1e-6) {
            row.rest = static_cast<int>(std::min(-shortfall * 100, 16.0));
            continue;
        }
        if (row.curvature == 0) { // Only the columns that are left out can answer its price.
            row.price = shortfall > 1e-6 ? row.highestPrice : shortfall < -1e-6 ? row.lowestPrice : row.price;
            continue;
        }
        // Columns that are at a bound may leave it, so they count for a part of the slope.
        const double slope = std::lerp(static_cast<double>(reading.slope), row.curvature, 0.3);
        const double price = std::clamp(row.price + shortfall / slope, row.lowestPrice, row.highestPrice);
        pullTargets(blocks, places, targets_.data(), strides_.data(), static_cast<float>(price - row.price));
        row.price = price;
        work += countOf(blocks);
    }
    for (int place = 0; place < countOf(centres_); ++place) {
        for (int lane = 0; lane < width; ++lane) {
            const float value = std::clamp(targets_[place][lane], 0.0F, 1.0F);
            targets_[place][lane] += value - centres_[place][lane];
            centres_[place][lane] = value;
        }
    }
    return work;
}

} // namespace gridwright
