// The disjunctive model, projected onto the circuit counts.
//
// Take bus prices π and limit prices μ on a network of m circuits, such that (Δπ − μ)·m·b is a circulation. In any
// network of c ≥ m circuits, each carrying φ, the current law weighted by π and the voltage law weighted by that
// circulation give
//   π·p + Σ (Δπ − μ)·m·b·shift = Σ (Δπ·(c − m) + μ·m)·φ.
// The left side is at least its least value over all dispatches, and each term on the right at most its greatest over
// the range of φ. The angles are gone, and with them every big M.
#include "engine/transmission/exact/cut.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// The least π·p. Any constant may be taken off π, since injections sum to 0; the marginal generator's price is best.
double leastWeightedInjection(const Problem& problem, const State& state, const Certificate& certificate) {
    const OperatingPoint& point = certificate.relaxedPoint ? *certificate.relaxedPoint : problem.point(state);
    const std::vector<double>& prices = certificate.busPrices;
    std::vector<int> merit;
    double missingMw = 0;
    for (int bus = 0; bus < countOf(prices); ++bus) {
        missingMw += point.demandMw[bus] - point.minMw[bus];
        if (point.maxMw[bus] > point.minMw[bus])
            merit.push_back(bus);
    }
    std::ranges::sort(merit, {}, [&](int bus) { return prices[bus]; });
    double marginal = 0;
    for (const int bus : merit) {
        marginal = prices[bus];
        missingMw -= point.maxMw[bus] - point.minMw[bus];
        if (missingMw <= 0)
            break;
    }
    double total = 0;
    double bestShedding = 0;
    for (int bus = 0; bus < countOf(prices); ++bus) {
        const double price = prices[bus] - marginal;
        total += price * ((price > 0 ? point.minMw[bus] : point.maxMw[bus]) - point.demandMw[bus]);
        if (point.demandMw[bus] > 0)
            bestShedding = std::min(bestShedding, price);
    }
    return total * state.growth + bestShedding * problem.allowedSheddingMw();
}

double greatestProduct(double weight, const FlowRange& range) {
    return weight > 0 ? weight * range.maxMw : weight < 0 ? weight * range.minMw : 0;
}

/// Mixed-integer rounding of Σ a·x ≥ b by a divisor, scaled to a right side of 1.
class Rounding {
public:
    Rounding(double least, double divisor)
        : least_(least), inverse_(1 / divisor), whole_(std::ceil(least / divisor)), perWhole_(1 / whole_),
          perFraction_(1 / (least / divisor - (whole_ - 1))) {}

    /// A sliver of a fraction may be no more than rounding error.
    bool isSafe() const { return perFraction_ < 1e4; }
    double operator()(double coefficient) const {
        if (coefficient >= least_)
            return 1;
        const double multiple = coefficient * inverse_;
        const auto units = static_cast<double>(static_cast<std::int64_t>(multiple));
        return (units + std::min((multiple - units) * perFraction_, 1.0)) * perWhole_;
    }

private:
    double least_;
    double inverse_;
    double whole_;
    double perWhole_;
    double perFraction_;
};

} // namespace

double Cut::shortfall(const Box& box) const {
    double left = least;
    for (const Entry& entry : entries)
        left -= entry.coefficient * box.lower(entry.cell);
    return left;
}

std::optional<Cut> cutFrom(const Problem& problem, const Box& box, const State& state, const Certificate& certificate) {
    const std::vector<double>& prices = certificate.busPrices;
    double scale = 0;
    for (const auto* values : {&prices, &certificate.limitPrices}) {
        for (const double value : *values)
            scale = std::max(scale, std::abs(value));
    }
    const int firstCell = state.stage * problem.corridorCount();
    const double ratingFactor = problem.ratingFactor(state);
    const auto builtIn = [&](int corridor) {
        return problem.branch(corridor).existing + box.lower(firstCell + corridor) - (corridor == state.outage ? 1 : 0);
    };
    const auto priceDrop = [&](const Branch& branch) {
        const double drop = prices[branch.from] - prices[branch.to];
        return std::abs(drop) > 1e-12 * scale ? drop : 0;
    };

    double need = leastWeightedInjection(problem, state, certificate);
    // Room for the tolerances of the evaluator and the verifier, and for rounding here.
    need -= 1e-5 * scale + 1e-8 * std::abs(need);
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const Branch& branch = problem.branch(corridor);
        const double limitPrice = certificate.limitPrices[corridor];
        const double shiftMw = branch.susceptanceMw * branch.shiftRad; // Vast on a bus tie, and so is its rounding.
        if (limitPrice != 0 || shiftMw != 0)
            need +=
                builtIn(corridor) * ((priceDrop(branch) - limitPrice) * shiftMw - 1e-11 * scale * std::abs(shiftMw) -
                                     greatestProduct(limitPrice, branch.flowRange(ratingFactor)));
    }
    if (!(need > 1e-7 * scale) || !std::isfinite(need))
        return std::nullopt;

    Cut cut{.least = 1, .state = state};
    for (int corridor = 0; corridor < problem.corridorCount(); ++corridor) {
        const int cell = firstCell + corridor;
        const Branch& branch = problem.branch(corridor);
        const double drop = box.room(cell) > 0 ? priceDrop(branch) : 0;
        if (drop == 0)
            continue;
        const FlowRange range = branch.flowRange(ratingFactor);
        const double weight = certificate.limitPrices[corridor] * builtIn(corridor);
        // The steepest line from the lower bound over what further circuits bring, which need not exceed the need.
        double slope = 0;
        for (int further = 1; further <= (weight == 0 ? 1 : box.room(cell)); ++further) {
            const double gain = greatestProduct(drop * further + weight, range) - greatestProduct(weight, range);
            slope = std::max(slope, std::min(gain / need, 1.0) / further);
        }
        if (slope > 0) {
            cut.entries.push_back({cell, std::max(slope, 1e-7)});
            cut.least += cut.entries.back().coefficient * box.lower(cell);
        }
    }
    return cut;
}

std::optional<Cut> roundCut(const Cut& cut, const Box& box, std::span<const double> point) {
    constexpr double leastViolation = 2e-3;
    struct Used {
        double coefficient;
        double circuits;
    };
    thread_local std::vector<Used> buffer;
    buffer.resize(std::max(buffer.size(), cut.entries.size()));
    std::size_t count = 0;
    double shortfall = cut.least - 1e-9;
    for (const Cut::Entry& entry : cut.entries) {
        shortfall -= entry.coefficient * box.lower(entry.cell);
        buffer[count] = {entry.coefficient, point[entry.cell] - box.lower(entry.cell)};
        count += buffer[count].circuits > 1e-9 ? 1 : 0;
    }
    if (shortfall <= 1e-6)
        return std::nullopt;
    const std::span<const Used> used(buffer.data(), count);
    std::optional<Rounding> best;
    double leastCover = 1 - leastViolation;
    const auto consider = [&](double divisor) {
        const Rounding rounding(shortfall, divisor);
        double cover = 0;
        for (const Used& entry : used)
            cover += rounding(entry.coefficient) * entry.circuits;
        if (rounding.isSafe() && cover < leastCover) {
            leastCover = cover;
            best = rounding;
        }
    };
    consider(shortfall);
    for (const Used& entry : used) {
        // A divisor helps only if its own circuits cover a fair share of the need.
        if (entry.coefficient < shortfall && entry.coefficient * entry.circuits > shortfall / 8 &&
            entry.coefficient > shortfall / 20)
            consider(entry.coefficient);
    }
    if (!best)
        return std::nullopt;
    Cut rounded{.least = 1 - 1e-9, .state = cut.state};
    rounded.entries.reserve(cut.entries.size());
    for (const Cut::Entry& entry : cut.entries) {
        if (box.room(entry.cell) > 0) {
            rounded.entries.push_back({entry.cell, (*best)(entry.coefficient)});
            rounded.least += rounded.entries.back().coefficient * box.lower(entry.cell);
        }
    }
    return rounded;
}

} // namespace gridwright
