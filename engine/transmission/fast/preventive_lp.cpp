// Benders' decomposition by situation. A small master LP sets the shared controls z so as to shed least. Each situation
// is then asked whether it holds at z, with its own flows on the spare circuits and its own make-up of lost generation.
// One that does not gives bus prices π and the amount V > 0 by which they refute z. That amount is linear in z:
//   V + Σ slope·(z′ − z) ≤ 0     for every z′ at which the situation holds,
// where a control's slope is the price at its bus. A unit that makes up lost generation has the slope 0 where its price
// is negative, since the refutation has already let it rise to its maximum. The row joins the master, and the rounds go
// on until every situation holds, or the master sheds too much.
#include "engine/transmission/fast/preventive_lp.h"

#include <cmath>
#include <numeric>

namespace gridwright {
namespace {

constexpr int rowsEachRound = 8;
constexpr int mostMasterRows = 1500;
/// A refutation by less than this is rounding.
constexpr double leastRefutationMw = 2e-7;

} // namespace

std::vector<double> evenSettingsMw(std::span<const Control> controls, std::span<const double> demandsMw) {
    double missingMw = std::reduce(demandsMw.begin(), demandsMw.end());
    double rangeMw = 0;
    for (const Control& control : controls) {
        if (control.kind == Control::Kind::Generation) {
            missingMw -= control.range.minMw;
            rangeMw += control.range.maxMw - control.range.minMw;
        }
    }
    const double share = rangeMw > 0 ? std::clamp(missingMw / rangeMw, 0.0, 1.0) : 0;
    std::vector<double> settingsMw(controls.size());
    std::ranges::transform(controls, settingsMw.begin(), [&](const Control& control) {
        const FlowRange& range = control.range;
        return control.kind == Control::Kind::Generation ? range.minMw + share * (range.maxMw - range.minMw)
                                                         : range.nearestTo(control.preferredMw);
    });
    return settingsMw;
}

OperatingPoint heldPoint(const Problem& problem, const Situation& situation, std::span<const Control> controls,
                         std::span<const double> settingsMw) {
    const OperatingPoint& intact = problem.intactPoint(situation);
    OperatingPoint point{.demandMw = std::vector<double>(intact.demandMw.size()), .minMw = netDemandsMw(intact)};
    std::ranges::transform(point.minMw, point.minMw.begin(), std::negate());
    point.maxMw = point.demandMw;
    for (int index = 0; index < countOf(controls); ++index) {
        const Control& control = controls[index];
        const Response response =
            situation.outage ? responseOf(control, intact, problem.contingency(*situation.outage)) : Response();
        control.feed(point.minMw, response.share * settingsMw[index]);
        if (response.makesUp)
            point.maxMw[control.bus] += std::max(control.range.maxMw - settingsMw[index], 0.0);
    }
    std::ranges::transform(point.maxMw, point.minMw, point.maxMw.begin(), std::plus());
    return point;
}

double heldSlope(const Problem& problem, const Situation& situation, const Control& control,
                 std::span<const double> prices) {
    const Response response =
        situation.outage ? responseOf(control, problem.intactPoint(situation), problem.contingency(*situation.outage))
                         : Response();
    const double price = control.priceAt(prices);
    return response.makesUp ? std::max(price, 0.0) : response.share * price;
}

PreventiveLp::PreventiveLp(const Problem& problem, ReducedLp& lp, OutageScreen& screen, std::stop_token stop)
    : problem_(problem), lp_(lp), screen_(screen), stop_(std::move(stop)), noCosts_(problem.corridorCount()) {}

void PreventiveLp::startMaster() {
    const OperatingPoint& point = problem_.intactPoint(intact_);
    controls_ = sharedControlsOf(point);
    const std::vector<double> demandsMw = netDemandsMw(point);
    startMw_ = evenSettingsMw(controls_, demandsMw);
    double missingMw = std::reduce(demandsMw.begin(), demandsMw.end());
    master_.clear();
    findings_.clear();
    mostTieBreak_ = 0;
    std::vector<double> balance;
    for (int index = 0; const Control& control : controls_) {
        const FlowRange& range = control.range;
        const double mw = startMw_[index];
        missingMw -= control.fromBus ? 0 : mw;
        const double price = tieBreak(index++);
        master_.addColumn(price + (control.kind == Control::Kind::Shedding ? 1 : 0), 0,
                          std::max(range.maxMw - mw, 0.0));
        master_.addColumn(price, 0, mw - range.minMw);
        mostTieBreak_ += price * (range.maxMw - range.minMw);
        const double feeds = control.fromBus ? 0 : 1;
        balance.insert(balance.end(), {feeds, -feeds});
    }
    master_.addRow(balance, missingMw, missingMw);
}

void PreventiveLp::readSettings() {
    settingsMw_ = startMw_;
    for (int index = 0; index < countOf(controls_); ++index)
        settingsMw_[index] += master_.value(2 * index) - master_.value(2 * index + 1);
}

PreventiveLp::Check PreventiveLp::check(const Situation& situation) {
    lp_.setSituation(circuits_, situation);
    if (!lp_.factor().isReliable())
        return Check::Failed;
    if (!keepsDispatch(problem_, situation, standing_, lp_.factor().islands()))
        return Check::Holds;
    lp_.usePoint(heldPoint(problem_, situation, controls_, settingsMw_));
    const ReducedLp::Outcome outcome = lp_.cheapestExpansion({spare_, noCosts_}, 0);
    if (outcome == ReducedLp::Outcome::Optimal)
        return Check::Holds;
    if (outcome != ReducedLp::Outcome::Infeasible || lp_.provenViolationMw() < leastRefutationMw / 2)
        return Check::Failed;
    addRow(situation);
    return Check::Broken;
}

void PreventiveLp::addRow(const Situation& situation) {
    Finding& finding = findings_.emplace_back(Finding{situation});
    lp_.certificate(finding.certificate);
    finding.certificate.point = nullptr;
    const std::vector<double>& prices = finding.certificate.busPrices;
    for (int corridor = 0; corridor < countOf(spare_); ++corridor) {
        if (const Branch& branch = problem_.branch(corridor); spare_[corridor] > 0)
            finding.spareGain +=
                std::abs(prices[branch.from] - prices[branch.to]) * spare_[corridor] * lp_.spareCapacityMw(corridor);
    }
    std::vector<double> coefficients;
    double most = -lp_.provenViolationMw();
    for (int index = 0; index < countOf(controls_); ++index) {
        const double slope = heldSlope(problem_, situation, controls_[index], prices);
        coefficients.insert(coefficients.end(), {slope, -slope});
        most += slope * (settingsMw_[index] - startMw_[index]);
    }
    master_.addRow(coefficients, -infinity, most);
}

/// It goes on from the outage that broke last, so that each round looks at new ones first.
PreventiveLp::Check PreventiveLp::checkAll() {
    const std::span<const int> outages = problem_.outages();
    const int last = findings_.empty() ? 0 : findings_.back().situation.outage.value_or(0);
    if (const Check intact = check(intact_); intact != Check::Holds)
        return intact;
    screen_.setIntact(circuits_, lp_.anglesRad());
    const auto first = static_cast<int>(std::ranges::lower_bound(outages, last) - outages.begin());
    int broken = 0;
    for (int step = 0; step < countOf(outages) && broken < rowsEachRound; ++step) {
        const int outage = outages[(first + step) % countOf(outages)];
        if (!problem_.contingency(outage).strikes(circuits_) || screen_.passes(circuits_, outage))
            continue;
        const Check own = check({intact_.stage, intact_.scenario, outage});
        if (own == Check::Failed || stop_.stop_requested())
            return Check::Failed;
        broken += own == Check::Broken ? 1 : 0;
    }
    return broken > 0 ? Check::Broken : Check::Holds;
}

double PreventiveLp::provenBound(double sheddingPrice) {
    std::vector<double> costs(master_.columnCount());
    for (int index = 0; index < countOf(controls_); ++index)
        costs[2 * index] = controls_[index].kind == Control::Kind::Shedding ? sheddingPrice : 0;
    return master_.provenBound(costs);
}

std::optional<double> PreventiveLp::leastSheddingMw(std::span<const int> circuits, const Situation& intact,
                                                    double cutoffMw, std::span<const double> spare, Scope scope) {
    circuits_ = circuits;
    intact_ = intact;
    spare_.assign(spare.begin(), spare.end());
    spare_.resize(circuits.size());
    standing_ =
        scope == Scope::AnyLarger ? problem_.grid().mostCircuits() : std::vector(circuits.begin(), circuits.end());
    startMaster();
    const double allowedMw = problem_.allowedSheddingMw();
    for (Check check = Check::Broken; check == Check::Broken && master_.rowCount() < mostMasterRows;) {
        const DualSimplex::Outcome outcome = master_.solve(cutoffMw + mostTieBreak_);
        isInfeasible_ = outcome == DualSimplex::Outcome::Infeasible;
        if (isInfeasible_)
            return provenBound(0) > 1e-6 ? std::optional(infinity) : std::nullopt;
        if (const double leastMw = provenBound(1); leastMw > std::max(cutoffMw, allowedMw))
            return leastMw;
        if (outcome != DualSimplex::Outcome::Optimal)
            return std::nullopt;
        readSettings();
        check = checkAll();
        if (check != Check::Holds)
            continue;
        double sheddingMw = 0;
        for (int index = 0; index < countOf(controls_); ++index)
            sheddingMw += controls_[index].kind == Control::Kind::Shedding ? settingsMw_[index] : 0;
        if (sheddingMw <= allowedMw || provenBound(1) > allowedMw)
            return std::max(sheddingMw, 0.0);
    }
    return std::nullopt;
}

/// The master's multipliers weight the findings. Without the spare circuits, its bound would be higher by their gains.
PreventiveLp::Refutation PreventiveLp::refutation() {
    Refutation result{.need = isInfeasible_ ? provenBound(0) : provenBound(1) - problem_.allowedSheddingMw()};
    const auto weightOf = [&](int finding) { return -master_.multiplier(finding + 1); };
    std::vector<int> order(findings_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), weightOf);
    for (const int index : order) {
        const double weight = weightOf(index);
        if (!(weight > 0))
            break;
        Certificate& weighted =
            result.parts.emplace_back(findings_[index].situation, findings_[index].certificate).second;
        for (std::vector<double>* prices : {&weighted.busPrices, &weighted.limitPrices})
            std::ranges::transform(*prices, prices->begin(), [&](double price) { return weight * price; });
        result.need += weight * findings_[index].spareGain;
    }
    return result;
}

} // namespace gridwright
