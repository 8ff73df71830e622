#include "engine/transmission/exact/separator.h"

#include "engine/transmission/exact/price_sum.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridwright {
namespace {

constexpr int mostSituations = 64; ///< That are worked on at a time, for each stage.
constexpr int mostScanned = 1500;  ///< A node starts no further scan after so many LPs.
constexpr int mostOverloads = 4;   ///< In each situation.
constexpr int enoughCuts = 5;      ///< From LPs, in one round.

/// What it costs at least to bring the point up to the cut, at the best price of any one project.
double priceOfViolation(const Problem& problem, const Cut& cut, std::span<const double> point) {
    double violation = cut.least;
    double price = std::numeric_limits<double>::max();
    for (const Cut::Entry& entry : cut.entries) {
        violation -= entry.coefficient * point[entry.variable];
        if (entry.coefficient > 0)
            price = std::min(price, std::abs(variableCost(problem, entry.variable)) / entry.coefficient);
    }
    return violation * price;
}

void keepDearest(const Problem& problem, std::span<const double> point, int most, CutList& cuts) {
    std::vector<std::pair<double, std::shared_ptr<const Cut>>> priced;
    for (const auto& cut : cuts)
        priced.emplace_back(priceOfViolation(problem, *cut, point), cut);
    std::ranges::stable_sort(priced, std::greater(), [](const auto& entry) { return entry.first; });
    cuts.resize(std::min(countOf(cuts), most));
    for (int place = 0; place < countOf(cuts); ++place)
        cuts[place] = priced[place].second;
}

} // namespace

Separator::Separator(Evaluator& evaluator)
    : evaluator_(evaluator), problem_(evaluator.problem()), circuits_(problem_.stageCount()),
      spare_(problem_.corridorCount()), costs_(problem_.corridorCount()) {}

void Separator::enterNode(const PlanBounds& bounds, int years) {
    bounds_ = &bounds;
    years_ = years;
    surveyed_ = false;
}

/// Each overloaded corridor alone gives a cut, and these round best, since each has one cause.
void Separator::learnFromOverloads(const Situation& situation) {
    ReducedLp& lp = evaluator_.lp();
    lp.setSituation(circuits_[situation.stage], situation);
    std::ranges::fill(spare_, 0);
    std::vector<int> overloads = lp.initialOverloads();
    overloads.resize(std::min(countOf(overloads), mostOverloads));
    for (const int corridor : overloads) {
        if (std::optional<Cut> cut = cutFromLp(situation, corridor))
            pool_.push_back(std::move(*cut));
    }
}

std::optional<Cut> Separator::cutFromLp(const Situation& situation, std::optional<int> firstLimit) {
    // A small tolerance is left to cutFrom, which spares the LP its shedding columns.
    const double allowedMw = problem_.allowedSheddingMw() > 0.01 ? problem_.allowedSheddingMw() : 0;
    ReducedLp& lp = evaluator_.lp();
    evaluator_.countEvaluation();
    if (evaluator_.stopped() ||
        lp.cheapestExpansion({spare_, costs_}, allowedMw, firstLimit) != ReducedLp::Outcome::Infeasible)
        return std::nullopt;
    lp.certificate(certificate_);
    return cutFrom(problem_, *bounds_, situation, certificate_);
}

bool Separator::addIfViolated(const Master& master, const Cut& cut, CutList& cuts) const {
    std::optional<Cut> rounded = roundCut(cut, *bounds_, master.point());
    if (rounded)
        cuts.push_back(std::make_shared<const Cut>(std::move(*rounded)));
    return rounded.has_value();
}

/// A fraction f of a circuit is a mix of plans with and without it; in the share 1 − f without it, the other circuits
/// must do, at most 1/(1 − f) times over.
void Separator::prepareSpare(const Master& master, const Situation& situation, std::optional<int> roundedDown) {
    const int firstVariable = situation.stage * problem_.projectCount();
    const std::span<const double> point = master.point().subspan(firstVariable);
    const double share = roundedDown ? std::ceil(point[*roundedDown]) - point[*roundedDown] : 1;
    for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
        const int project = problem_.projects().ofCorridor(corridor);
        const double circuits = point[project] - bounds_->lower(firstVariable + project);
        spare_[corridor] = project == roundedDown ? std::floor(circuits) : circuits > 1e-9 ? circuits / share : 0;
    }
}

/// Asks the hybrid LP whether the master's fractional circuits serve the situation.
bool Separator::separateSituation(const Master& master, const Situation& situation, std::optional<int> roundedDown,
                                  CutList& cuts) {
    prepareSpare(master, situation, roundedDown);
    const std::optional<Cut> cut = cutFromLp(situation, std::nullopt);
    return cut && addIfViolated(master, *cut, cuts);
}

void Separator::survey() {
    unserved_.clear();
    situations_.clear();
    pool_.clear();
    scanned_ = 0;
    for (int stage = problem_.horizon(); stage >= 0; --stage) {
        bounds_->leastCircuits(problem_, stage, circuits_[stage]);
        const std::vector<Situation> situations =
            evaluator_.findViolations(circuits_[stage], {stage}, years_, std::numeric_limits<int>::max());
        unserved_.insert(unserved_.end(), situations.begin(), situations.end());
    }
    if (countOf(unserved_) <= mostSituations * problem_.stageCount())
        situations_.swap(unserved_);
    for (const Situation& situation : situations_)
        learnFromOverloads(situation);
}

/// Asks every unserved situation at the fractional plan, and goes on to work with those that are dearest to mend.
CutList Separator::separateMostViolated(const Master& master) {
    struct Violated {
        double price = 0;
        std::shared_ptr<const Cut> cut;
    };
    std::vector<Violated> worst;
    const int most = mostSituations * problem_.stageCount();
    for (const Situation& situation : unserved_) {
        if (evaluator_.stopped())
            return {};
        evaluator_.lp().setSituation(circuits_[situation.stage], situation);
        if (CutList own; separateSituation(master, situation, std::nullopt, own)) {
            const double price = priceOfViolation(problem_, *own.front(), master.point());
            const auto place = std::ranges::upper_bound(worst, price, std::greater(), &Violated::price);
            // Many outages overload one corridor alike, and their cuts would crowd out all others.
            if (place == worst.begin() || std::prev(place)->price > price * (1 + 1e-6) ||
                std::prev(place)->cut->entries.size() != own.front()->entries.size() || price == 0)
                worst.insert(place, {price, own.front()});
            worst.resize(std::min(countOf(worst), most));
        }
    }
    scanned_ += countOf(unserved_);
    CutList cuts;
    situations_.clear();
    for (const Violated& violated : worst) {
        cuts.push_back(violated.cut);
        situations_.push_back(violated.cut->situation);
        if (std::ranges::count(pool_, violated.cut->situation, &Cut::situation) == 0)
            learnFromOverloads(violated.cut->situation);
    }
    return cuts;
}

CutList Separator::separate(const Master& master) {
    if (!std::exchange(surveyed_, true))
        survey();
    CutList cuts;
    if (!unserved_.empty() && scanned_ < mostScanned)
        cuts = separateMostViolated(master);
    for (const Cut& cut : pool_) {
        if (!unserved_.empty() || countOf(cuts) < 4 * enoughCuts)
            addIfViolated(master, cut, cuts);
    }
    if (!unserved_.empty())
        keepDearest(problem_, master.point(), 2 * mostSituations, cuts);
    if (!cuts.empty())
        return cuts;
    const CutList binding = master.tightCuts(1e-6);
    for (int turn = 0; turn < countOf(situations_) && countOf(cuts) < enoughCuts; ++turn) {
        const Situation situation = situations_.front();
        std::rotate(situations_.begin(), situations_.begin() + 1, situations_.end());
        evaluator_.lp().setSituation(circuits_[situation.stage], situation);
        if (separateSituation(master, situation, std::nullopt, cuts) ||
            std::ranges::none_of(binding, [&](const auto& cut) { return cut->situation == situation; }))
            continue;
        const std::span<const double> point = master.point().subspan(situation.stage * problem_.projectCount());
        for (int project = 0; project < problem_.projectCount(); ++project) {
            if (const double fraction = point[project] - std::floor(point[project]); fraction > 1e-4 && fraction < 0.99)
                separateSituation(master, situation, project, cuts);
        }
    }
    return cuts;
}

} // namespace gridwright
