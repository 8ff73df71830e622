#include "engine/formats/matpower/cost_curves.h"

#include "engine/model/economics.h"
#include "engine/model/limits.h"
#include "engine/model/text.h"

#include <cmath>

namespace gridwright::matpower {
namespace {

struct CostPoint {
    double mw = 0;
    double cost = 0; ///< Of an hour.
};

double slopeBetween(const CostPoint& left, const CostPoint& right) {
    return roundToDigits((right.cost - left.cost) / (right.mw - left.mw), 12);
}

bool isUsual(double number) {
    return std::abs(number) <= limits::magnitude;
}

/// The highest convex curve below points of rising output.
std::vector<CostPoint> lowerHull(const std::vector<CostPoint>& points) {
    std::vector<CostPoint> hull;
    for (const CostPoint& point : points) {
        while (hull.size() > 1 && slopeBetween(hull.end()[-2], hull.back()) >= slopeBetween(hull.back(), point))
            hull.pop_back();
        hull.push_back(point);
    }
    return hull;
}

/// Files round their points, which leaves kinks too small to speak of.
bool isConvex(const std::vector<CostPoint>& points) {
    for (std::size_t at = 2; at < points.size(); ++at) {
        const double before = slopeBetween(points[at - 2], points[at - 1]);
        if (slopeBetween(points[at - 1], points[at]) < before - 1e-4 * std::abs(before))
            return false;
    }
    return true;
}

bool giveSteps(UnitRecord& unit, const std::vector<CostPoint>& points) {
    const std::vector<CostPoint> hull = lowerHull(points);
    std::vector<CostStep> steps;
    for (std::size_t at = 1; at < hull.size(); ++at) {
        if (hull[at].mw > 0 || at + 1 == hull.size())
            steps.push_back({hull[at].mw, slopeBetween(hull[at - 1], hull[at])});
    }
    if (steps.empty() || !std::ranges::all_of(steps, isUsual, &CostStep::costPerMwh))
        return false;
    if (steps.size() == 1)
        unit.costPerMwh = steps.front().costPerMwh;
    else
        unit.costSteps = costStepsText(steps);
    return true;
}

} // namespace

void CostCurves::read(std::span<const double> row, UnitRecord& unit) {
    const bool hasPoints = row[0] == 1;
    const double count = std::floor(row[3]) * (hasPoints ? 2 : 1);
    const bool fits = (hasPoints || row[0] == 2) && count >= 1 && 4 + count <= countOf(row);
    const std::span<const double> numbers = row.subspan(4, fits ? static_cast<std::size_t>(count) : 0);
    if (!fits || !std::ranges::all_of(numbers, isUsual) ||
        !(hasPoints ? readPoints(numbers, unit) : readPolynomial(numbers, unit)))
        return import_.leaveOut("A row of mpc.gencost that gives no curve is left out, so the unit runs at no cost",
                                "generator", placeOf(unit));
    hasFixedCosts_ = hasFixedCosts_ || row[1] != 0 || row[2] != 0;
    quadratic_ += unit.quadraticCost != 0 ? 1 : 0;
    stepped_ += unit.costSteps.empty() ? 0 : 1;
}

bool CostCurves::readPolynomial(std::span<const double> coefficients, UnitRecord& unit) {
    while (coefficients.size() > 1 && coefficients.front() == 0)
        coefficients = coefficients.subspan(1);
    hasFixedCosts_ = hasFixedCosts_ || coefficients.back() != 0;
    const std::size_t degree = coefficients.size() - 1;
    if (degree < 2 || (degree == 2 && coefficients.front() > 0)) {
        unit.costPerMwh = degree == 0 ? 0 : coefficients[degree - 1];
        unit.quadraticCost = degree == 2 ? coefficients.front() : 0;
        return true;
    }
    constexpr int stepCount = 10;
    const double maxMw = std::clamp(unit.maxMw, 1.0, unlimitedMw);
    const double minMw = unit.minMw > 0 && unit.minMw < 0.99 * maxMw ? unit.minMw : 0;
    std::vector<CostPoint> points;
    for (int step = 0; step <= stepCount; ++step) {
        CostPoint& point =
            points.emplace_back(CostPoint{roundToDigits(minMw + (maxMw - minMw) * step / stepCount, 12)});
        for (const double coefficient : coefficients)
            point.cost = point.cost * point.mw + coefficient;
    }
    if (!std::ranges::all_of(points, [](const CostPoint& own) { return std::isfinite(own.cost); }) ||
        !giveSteps(unit, points))
        return false;
    import_.adjust(
        "A cost polynomial that bends down or is of a degree above 2 is taken as up to 10 steps of rising cost",
        "generator", placeOf(unit));
    return true;
}

bool CostCurves::readPoints(std::span<const double> numbers, UnitRecord& unit) {
    std::vector<CostPoint> points;
    for (std::size_t at = 0; at < numbers.size(); at += 2)
        points.push_back({numbers[at], numbers[at + 1]});
    std::ranges::sort(points, {}, [](const CostPoint& own) { return std::pair(own.mw, own.cost); });
    points.erase(std::unique(points.begin(), points.end(), [](const auto& a, const auto& b) { return a.mw == b.mw; }),
                 points.end());
    // A unit with one output has its mean cost.
    if (points.size() == 1)
        points.insert(points.begin(),
                      points.front().mw > 0 ? CostPoint() : CostPoint{points.front().mw - 1, points.front().cost});
    if (!giveSteps(unit, points))
        return false;
    hasFixedCosts_ =
        hasFixedCosts_ || std::abs(points[0].cost - points[0].mw * slopeBetween(points[0], points[1])) > 1e-6;
    if (!isConvex(points))
        import_.adjust("A cost curve whose slope falls is taken as the nearest one below it whose slope never does",
                       "generator", placeOf(unit));
    return true;
}

void CostCurves::summarise() {
    std::vector<std::string> kinds;
    if (quadratic_ > 0)
        kinds.push_back(concat(quadratic_, " quadratic"));
    if (stepped_ > 0)
        kinds.push_back(concat(stepped_, " in steps"));
    import_.notes().read.push_back(
        concat("Running costs", kinds.empty() ? "" : ", of them ", listInWords(kinds), ".",
               hasFixedCosts_ ? " There is no unit commitment, so the costs of starting and stopping and each curve's "
                                "constant term are left out, and its first slope holds down to 0 MW."
                              : ""));
}

std::vector<double> costCurveRow(const Generator& generator) {
    const std::vector<CostStep> steps = parseCostSteps(generator.costSteps).value_or(std::vector<CostStep>());
    if (steps.empty() && generator.quadraticCost == 0)
        return {2, 0, 0, 2, generator.costPerMwh.value_or(0), 0};
    if (steps.empty())
        return {2, 0, 0, 3, generator.quadraticCost, generator.costPerMwh.value_or(0), 0};
    std::vector<double> row{1, 0, 0, countOf(steps) + 1.0, 0, 0};
    for (CostPoint last; const CostStep& step : steps) {
        last = {step.upToMw, last.cost + (step.upToMw - last.mw) * step.costPerMwh};
        row.insert(row.end(), {last.mw, last.cost});
    }
    return row;
}

} // namespace gridwright::matpower
