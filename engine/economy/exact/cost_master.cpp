// The columns are what each open variable adds to its least count, and then what each part costs above its floor.
#include "engine/economy/exact/cost_master.h"

#include "engine/lp/dense.h"

#include <cmath>

namespace gridwright {

/// A cut with what lies between a node's ends left out. A term that alone takes the cut down to the floor need go no
/// lower, since counts are whole numbers. The line runs through the higher end, as steeply as the terms demand.
void CostMaster::addLine(const PartCut& own, int cut, std::span<const CountRange> ranges) {
    const int firstVariable = own.stage * model_->portfolio().count();
    const auto highestOf = [&](const CutLayout::Entry& entry) {
        const CountRange range = ranges[firstVariable + entry.project];
        double highest = own.cut.termOf(entry, range.least);
        for (int count = range.least + 1; count <= range.most; ++count)
            highest = std::max(highest, own.cut.termOf(entry, count));
        return highest;
    };
    double height = own.cut.constant - model_->floors()[own.part];
    for (const CutLayout::Entry& entry : own.cut.layout->entries())
        height += highestOf(entry);
    if (!(height > 0))
        return;
    double lower = height;
    slopes_.resize(slopes_.size() + openCount_);
    const std::span<double> slopes = std::span(slopes_).last(openCount_);
    for (const CutLayout::Entry& entry : own.cut.layout->entries()) {
        const int column = columns_[firstVariable + entry.project];
        if (column < 0)
            continue;
        const CountRange range = ranges[firstVariable + entry.project];
        const auto termOf = [&, highest = highestOf(entry)](int count) {
            return std::max(own.cut.termOf(entry, count) - highest, -height);
        };
        const bool falls = termOf(range.least) >= termOf(range.most);
        const int anchor = falls ? range.least : range.most;
        double slope = infinity;
        for (int distance = 1; distance <= range.most - range.least; ++distance)
            slope =
                std::min(slope, (termOf(falls ? anchor + distance : anchor - distance) - termOf(anchor)) / distance);
        lower += termOf(anchor) + (falls ? 0 : slope * (range.most - range.least));
        slopes[column] = -scale_ * (falls ? slope : -slope);
    }
    lines_.push_back({cut, own.part, scale_ * lower});
}

void CostMaster::addColumns(std::span<const CountRange> ranges) {
    const Economy& economy = model_->economy();
    const int projects = economy.portfolio().count();
    columns_.assign(ranges.size(), -1);
    costs_.clear();
    fixedCost_ = 0;
    for (int variable = 0; variable < countOf(ranges); ++variable) {
        const double charge = economy.chargeIn(variable / projects, variable % projects);
        fixedCost_ += charge * ranges[variable].least;
        if (!ranges[variable].isFixed()) {
            columns_[variable] = countOf(costs_);
            costs_.push_back(scale_ * charge);
            lp_.addColumn(costs_.back(), 0, ranges[variable].most - ranges[variable].least);
        }
    }
    openCount_ = countOf(costs_);
    for (const double floor : model_->floors())
        fixedCost_ += floor;
}

void CostMaster::addRule(std::span<const CountRange> ranges, std::span<const Term> terms, double upper) {
    row_.assign(costs_.size(), 0);
    double most = 0;
    for (const auto [variable, coefficient] : terms) {
        upper -= coefficient * ranges[variable].least;
        if (columns_[variable] >= 0)
            row_[columns_[variable]] += coefficient;
        most += std::max(coefficient, 0.0) * (ranges[variable].most - ranges[variable].least);
    }
    if (most > upper)
        lp_.addRow(row_, -infinity, upper + 1e-12);
}

/// What has been built stays, the projects' rules hold, and the investment keeps to the budgets.
void CostMaster::addRules(std::span<const CountRange> ranges) {
    const Problem& problem = model_->problem();
    const Portfolio& portfolio = model_->portfolio();
    const int projects = portfolio.count();
    for (int variable = projects; variable < countOf(ranges); ++variable)
        addRule(ranges, std::array{Term{variable - projects, 1}, Term{variable, -1}}, 0);
    for (const Portfolio::Rule& rule : portfolio.rules()) {
        for (int stage = rule.kind == RuleKind::Requires ? 0 : problem.horizon(); stage < problem.stageCount();
             ++stage) {
            const auto shareOf = [&](int project) {
                const int variable = stage * projects + project;
                return Term{variable, 1.0 / std::max(ranges[variable].most, 1)};
            };
            if (rule.kind == RuleKind::Requires)
                addRule(ranges, std::array{shareOf(rule.project), Term{stage * projects + rule.other, -1}}, 0);
            else
                addRule(ranges, std::array{shareOf(rule.project), shareOf(rule.other)}, 1);
        }
    }
    const auto addBudget = [&](double budget, auto weightOf) {
        if (budget == infinity)
            return;
        const double unit = std::max(budget, 1e-9);
        std::vector<Term> terms;
        for (int variable = 0; variable < countOf(ranges); ++variable) {
            const int stage = variable / projects;
            const double weight = weightOf(stage) - (stage < problem.horizon() ? weightOf(stage + 1) : 0);
            terms.push_back({variable, weight * portfolio[variable % projects].cost / unit});
        }
        addRule(ranges, terms, budget / unit + 1e-9);
    };
    addBudget(problem.settings().budget.value_or(infinity), [&](int stage) { return problem.weight(stage); });
    for (int own = 0; own < problem.stageCount(); ++own)
        addBudget(portfolio.stageBudget(own), [&](int stage) { return stage == own ? 1.0 : 0.0; });
    rowLines_.assign(lp_.rowCount(), -1);
}

void CostMaster::addToLp(int line) {
    const std::span<const double> slopes =
        std::span(slopes_).subspan(static_cast<std::size_t>(line) * openCount_, openCount_);
    double largest = 1;
    for (const double slope : slopes)
        largest = std::max(largest, std::abs(slope) / 100);
    row_.assign(costs_.size(), 0);
    addScaled(row_.data(), slopes.data(), 1 / largest, openCount_);
    row_[openCount_ + lines_[line].part] = 1 / largest;
    lp_.addRow(row_, lines_[line].lower / largest, infinity);
    lines_[line].isInLp = true;
    rowLines_.push_back(line);
}

/// The worst of each part.
bool CostMaster::addViolated() {
    std::vector<double> values(costs_.size());
    for (int column = 0; column < countOf(values); ++column)
        values[column] = lp_.value(column);
    std::vector<std::pair<double, int>> worst(model_->floors().size(), {1e-7, -1});
    for (int line = 0; line < countOf(lines_); ++line) {
        const Line& own = lines_[line];
        if (own.isInLp)
            continue;
        const double violation =
            own.lower - values[openCount_ + own.part] -
            dotProduct(slopes_.data() + static_cast<std::ptrdiff_t>(line) * openCount_, values.data(), openCount_);
        worst[own.part] = std::max(worst[own.part], {violation, line});
    }
    const int rows = lp_.rowCount();
    for (const auto& [violation, line] : worst) {
        if (line >= 0)
            addToLp(line);
    }
    return lp_.rowCount() > rows;
}

CostMaster::Answer CostMaster::solve(std::span<const CountRange> ranges, std::vector<HeldCut>& cuts, double cutoff) {
    constexpr double usualTotal = 1000; // The simplex's tolerances are absolute.
    scale_ = usualTotal / std::max(std::abs(cutoff), 1e-9 * model_->ceiling());
    lp_.clear();
    lines_.clear();
    slopes_.clear();
    addColumns(ranges);
    for (int cut = 0; cut < countOf(cuts); ++cut)
        addLine(*cuts[cut].cut, cut, ranges);
    // A plan of which one part costs more is beyond the cutoff.
    const double room = scale_ * std::max(cutoff - fixedCost_, 0.0);
    for (int part = 0; part < countOf(model_->floors()); ++part) {
        costs_.push_back(1);
        lp_.addColumn(1, 0, room);
    }
    addRules(ranges);
    for (int line = 0; line < countOf(lines_); ++line) {
        if (cuts[lines_[line].cut].idle == 0)
            addToLp(line);
    }
    DualSimplex::Outcome outcome = DualSimplex::Outcome::Optimal;
    do
        outcome = lp_.solve(room * (1 + 1e-9) + 1e-6);
    while (outcome == DualSimplex::Outcome::Optimal && addViolated());

    Answer answer{.counts = std::vector<double>(ranges.size()), .reducedCosts = std::vector<double>(ranges.size())};
    if (outcome == DualSimplex::Outcome::Infeasible)
        std::ranges::fill(costs_, 0);
    const double proven = lp_.provenBound(costs_);
    if (outcome == DualSimplex::Outcome::Infeasible) {
        answer.bound = proven > 0 ? cutoff : fixedCost_;
        std::ranges::fill(costs_, 0);
    } else {
        answer.bound = std::min(fixedCost_ + proven / scale_, cutoff);
    }
    for (int variable = 0; variable < countOf(ranges); ++variable) {
        const auto [least, most] = ranges[variable];
        const int column = columns_[variable];
        const double added = column >= 0 && std::isfinite(lp_.value(column)) ? lp_.value(column) : 0;
        answer.counts[variable] = std::clamp<double>(least + added, least, most);
        answer.reducedCosts[variable] = column >= 0 ? costs_[column] / scale_ : 0;
    }
    for (HeldCut& cut : cuts)
        ++cut.idle;
    for (int row = 0; row < lp_.rowCount(); ++row) {
        if (rowLines_[row] >= 0 && lp_.multiplier(row) != 0)
            cuts[lines_[rowLines_[row]].cut].idle = 0;
    }
    return answer;
}

} // namespace gridwright
