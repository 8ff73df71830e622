// A cut: the disjunctive model of one situation, projected onto the numbers of circuits.
//
// Notation. A corridor has m circuits in the node's least network, and c ≥ m in a plan of the node. Each of them
// carries φ = b·(Δθ − shift), between min and max. Δ takes the from end less the to end, and p is a bus's net
// injection.
//
// 1. The current law. Weight each bus's balance by a price π and add them up:
//      π·p = Σ Δπ·c·φ.                                                        (1)
//    This alone gives the cut-set inequalities, with π = 1 on one side of the set and 0 on the other.
//
// 2. The voltage law. Angle differences add up to 0 around a loop, so Σ w·Δθ = 0 for any circulation w. Take prices μ
//    on the flow limits, and let π be the angles that the least network shows for the injections Σ μ·m·b·(e_from −
//    e_to), plus any constant in each island. Then w = (Δπ − μ)·m·b is a circulation. It uses only corridors with m >
//    0, which have circuits in every plan of the node, so that Δθ = φ/b + shift there:
//      Σ (Δπ − μ)·m·(φ + b·shift) = 0.                                        (2)
//
// 3. Take (2) from (1). The angles are gone, and with them every big M:
//      π·p + Σ (Δπ − μ)·m·b·shift = Σ (Δπ·(c − m) + μ·m)·φ.
//
// 4. The left side is at least its least value over all dispatches, which a merit order by π gives. A term on the right
//    is at most h(Δπ·(c − m) + μ·m), where h(v) is the greater of v·min and v·max. With the terms for c = m moved to
//    the left, a need remains that the further circuits must meet:
//      Σ gain(c − m) ≥ need,   gain(k) = h(Δπ·k + μ·m) − h(μ·m).
//
// 5. A gain need not count for more than the whole need, and a negative one may count as 0. Each is then bounded by
//    the steepest line through gain(0) = 0, which makes the cut linear, with positive coefficients.
//
// Any μ gives a valid cut. The LP only has to find one that gives a good cut, so its accuracy does not matter.
//
// Rounding. For whole x ≥ 0, Σ a·x ≥ r implies Σ (⌊a/δ⌋ + min(frac(a/δ) / frac(r/δ), 1))·x ≥ ⌈r/δ⌉ for any δ > 0. This
// is mixed-integer rounding. The divisors tried are the coefficients of the projects that the fractional plan uses.
#include "engine/transmission/exact/cut.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

/// The least π·p. Any constant may be taken off π, since injections sum to 0; the marginal generator's price is best.
double leastWeightedInjection(const Problem& problem, const Situation& situation, const Certificate& certificate) {
    const OperatingPoint& point = *certificate.point;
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
    total *= situation.growth;
    for (const LinkFlow& link : point.links) {
        const double price = prices[link.to] - prices[link.from];
        total += std::min(price * link.range.minMw, price * link.range.maxMw);
    }
    return total + bestShedding * problem.allowedSheddingMw();
}

double greatestProduct(double weight, const FlowRange& range) {
    return weight > 0 ? weight * range.maxMw : weight < 0 ? weight * range.minMw : 0;
}

/// The slope of step 5, as a share of the need. `weight` is μ·m.
double steepestGain(double drop, double weight, const FlowRange& range, int mostFurther, double need) {
    double slope = 0;
    for (int further = 1; further <= (weight == 0 ? 1 : mostFurther); ++further) {
        const double gain = greatestProduct(drop * further + weight, range) - greatestProduct(weight, range);
        slope = std::max(slope, std::min(gain / need, 1.0) / further);
    }
    return slope;
}

/// A certificate on the network that the node's lower bounds and the situation's outage leave.
class PricedNetwork {
public:
    PricedNetwork(const Problem& problem, const PlanBounds& bounds, const Situation& situation,
                  const Certificate& certificate)
        : problem_(problem), bounds_(bounds), situation_(situation), certificate_(certificate) {
        for (const auto* values : {&certificate.busPrices, &certificate.limitPrices}) {
            for (const double value : *values)
                scale_ = std::max(scale_, std::abs(value));
        }
        bounds.leastCircuits(problem, situation.stage, circuits_);
        if (situation.outage)
            problem.contingency(*situation.outage).takeOut(circuits_);
    }

    double scale() const { return scale_; }

    /// Adds what step 4 moves to the left.
    void addFixedTerms(double& need) const {
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
            const Branch& branch = problem_.branch(corridor);
            const double limitPrice = certificate_.limitPrices[corridor];
            const double shiftMw = branch.susceptanceMw * branch.shiftRad; // Vast on a bus tie, and so is its rounding.
            if (limitPrice != 0 || shiftMw != 0)
                need += circuits_[corridor] *
                        ((priceDrop(corridor) - limitPrice) * shiftMw - 1e-11 * scale_ * std::abs(shiftMw) -
                         greatestProduct(limitPrice, problem_.flowRange(corridor, situation_)));
        }
    }

    double slopeOf(int project, double need) const {
        const int mostFurther = bounds_.width(situation_.stage * problem_.projectCount() + project);
        double slope = 0;
        for (const int corridor : problem_.project(project).corridors) {
            const double drop = priceDrop(corridor);
            if (drop != 0 &&
                !(situation_.outage && problem_.contingency(*situation_.outage).lostIn(corridor) == Contingency::all))
                slope += steepestGain(drop, certificate_.limitPrices[corridor] * circuits_[corridor],
                                      problem_.flowRange(corridor, situation_), mostFurther, need);
        }
        return slope;
    }

private:
    double priceDrop(int corridor) const {
        const Branch& branch = problem_.branch(corridor);
        const double drop = certificate_.busPrices[branch.from] - certificate_.busPrices[branch.to];
        return std::abs(drop) > 1e-12 * scale_ ? drop : 0;
    }

    const Problem& problem_;
    const PlanBounds& bounds_;
    Situation situation_;
    const Certificate& certificate_;
    double scale_ = 0;
    std::vector<int> circuits_;
};

/// Room for the tolerances of the evaluator and the verifier, and for rounding here.
double marginFor(double need, double scale) {
    return 1e-5 * scale + 1e-8 * std::abs(need);
}

std::optional<Cut> coveringCut(const Problem& problem, const PlanBounds& bounds, const Situation& situation,
                               std::span<const PricedNetwork> parts, double need, double scale) {
    if (!(need > 1e-7 * scale) || !std::isfinite(need))
        return std::nullopt;
    Cut cut{.least = 1, .situation = situation};
    for (int project = 0; project < problem.projectCount(); ++project) {
        const int variable = situation.stage * problem.projectCount() + project;
        if (bounds.width(variable) == 0)
            continue;
        double slope = 0;
        for (const PricedNetwork& part : parts)
            slope += part.slopeOf(project, need);
        if (slope > 0) {
            cut.entries.push_back({variable, std::max(slope, 1e-7)});
            cut.least += cut.entries.back().coefficient * bounds.lower(variable);
        }
    }
    return cut;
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

double Cut::shortfall(const PlanBounds& bounds) const {
    double left = least;
    for (const Entry& entry : entries)
        left -= entry.coefficient * bounds.lower(entry.variable);
    return left;
}

std::optional<Cut> cutFrom(const Problem& problem, const PlanBounds& bounds, const Situation& situation,
                           const Certificate& certificate) {
    const PricedNetwork network(problem, bounds, situation, certificate);
    double need = leastWeightedInjection(problem, situation, certificate);
    need -= marginFor(need, network.scale());
    network.addFixedTerms(need);
    return coveringCut(problem, bounds, situation, {&network, 1}, need, network.scale());
}

std::optional<Cut> cutFrom(const Problem& problem, const PlanBounds& bounds, int stage,
                           const PreventiveLp::Refutation& refutation) {
    std::vector<PricedNetwork> parts;
    parts.reserve(refutation.parts.size());
    double scale = 1;
    for (const auto& [situation, certificate] : refutation.parts)
        scale += parts.emplace_back(problem, bounds, situation, certificate).scale();
    return coveringCut(problem, bounds, {stage}, parts, refutation.need - marginFor(refutation.need, scale), scale);
}

std::optional<Cut> roundCut(const Cut& cut, const PlanBounds& bounds, std::span<const double> point) {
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
        shortfall -= entry.coefficient * bounds.lower(entry.variable);
        buffer[count] = {entry.coefficient, point[entry.variable] - bounds.lower(entry.variable)};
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
    Cut rounded{.least = 1 - 1e-9, .situation = cut.situation};
    rounded.entries.reserve(cut.entries.size());
    for (const Cut::Entry& entry : cut.entries) {
        if (bounds.width(entry.variable) > 0) {
            rounded.entries.push_back({entry.variable, (*best)(entry.coefficient)});
            rounded.least += rounded.entries.back().coefficient * bounds.lower(entry.variable);
        }
    }
    return rounded;
}

} // namespace gridwright
