#include "engine/prepare/preparation.h"

#include "engine/model/edits.h"
#include "engine/model/validation.h"
#include "engine/prepare/new_routes.h"
#include "engine/prepare/peak_flows.h"

#include <cmath>
#include <map>
#include <numeric>

namespace gridwright {
namespace {

/// Up to two significant digits.
double roundedUp(double mw) {
    const double step = std::pow(10, std::floor(std::log10(mw)) - 1);
    return roundToDigits(std::ceil(mw / step - 1e-6) * step, 3);
}

constexpr std::string_view placeholderSentence = "Candidates were priced with rough placeholder costs.";

class Preparer {
public:
    Preparer(const Case& snapshot, const Settings& settings, const Preparation& wanted, std::stop_token stop)
        : snapshot_(snapshot), settings_(settings), wanted_(wanted), stop_(std::move(stop)), grid_(snapshot),
          keepsPrices_(hasCandidates(snapshot) && !wanted.reprices),
          costs_(keepsPrices_ ? inUnit(wanted.costs, snapshot.costUnit).value_or(wanted.costs) : wanted.costs),
          estimator_(snapshot, costs_, wanted.assumedKv), result_{snapshot}, corridors_(result_.network.corridors),
          changes_(snapshot.corridors.size()) {}

    Prepared run() && {
        grow();
        fillRatings();
        reprice();
        proposeParallels();
        proposeCorridors();
        describePrices();
        for (int corridor = 0; corridor < countOf(changes_); ++corridor) {
            changes_[corridor].corridor = corridor;
            if (changes_[corridor].rated || changes_[corridor].proposed)
                result_.corridors.push_back(changes_[corridor]);
        }
        throwIfErrors(validateCase(result_.network));
        return std::move(result_);
    }

private:
    /// Reports show the description, and their readers should know what was assumed.
    void record(const std::string& sentence) {
        std::string& description = result_.network.description;
        if (description.find(sentence) == std::string::npos)
            description += concat(description.empty() ? "" : description.ends_with('.') ? " " : ". ", sentence);
    }

    void grow() {
        if (wanted_.growthPercent == 0 && wanted_.stageCount == 1)
            return;
        Case& network = result_.network;
        const double factor = 1 + wanted_.growthPercent / 100;
        if (wanted_.stageCount > 1) {
            const double rate = std::pow(factor, 1 / (wanted_.stageCount * wanted_.yearsPerStage)) - 1;
            makeStages(network, {wanted_.stageCount, wanted_.firstYear, wanted_.yearsPerStage, rate, true});
        }
        const auto scale = [factor](std::initializer_list<Profile*> profiles) {
            for (Profile* profile : profiles) {
                for (double& value : *profile)
                    value = roundToDigits(value * factor, 12);
            }
        };
        for (Load& load : network.loads)
            scale({&load.mw, &load.mvar});
        for (Generator& unit : network.generators)
            scale({&unit.scheduledMw, &unit.maxMw, &unit.minMw});
        const auto lastLoad = [](const Case& own) { return formatNumber(peakLoadMw(own, countOf(own.stages) - 1), 1); };
        result_.changes.push_back(
            concat("Load and generation change by ", wanted_.growthPercent > 0 ? "+" : "", wanted_.growthPercent,
                   " %: the load goes from ", lastLoad(snapshot_), " to ", lastLoad(network), " MW",
                   wanted_.stageCount == 1 ? "."
                                           : concat(", in ", wanted_.stageCount, " stages from ", wanted_.firstYear,
                                                    " to ", *network.stages.back().year, ".")));
        if (wanted_.stageCount > 1 && snapshot_.stages.size() > 1)
            result_.cautions.push_back(concat("The new stages replace the case's ", snapshot_.stages.size(), "."));
        record(concat("Load and generation were scaled by ", factor, "."));
    }

    void fillRatings() {
        const auto unrated = std::ranges::count(corridors_, std::optional<double>(), &Corridor::capacityMw);
        if (unrated == 0)
            return;
        if (wanted_.ratings == RatingRule::None)
            return result_.cautions.push_back(
                concat("No rating limits the flow in ", countInWords(unrated, "corridor"), "."));
        std::vector<double> marginsMw = PeakFlows(snapshot_).circuitFlowsMw;
        for (double& mw : marginsMw)
            mw *= 1 + wanted_.marginPercent / 100;
        // A circuit that happens to be idle in the snapshot is no weaker than most.
        std::vector<double> busyMw = marginsMw;
        std::erase_if(busyMw, [](double mw) { return mw < 1e-3; });
        const double usualMw = medianOr(busyMw, 100);
        int byFlow = 0;
        int withoutVoltage = 0;
        for (int row = 0; row < countOf(corridors_); ++row) {
            Corridor& corridor = corridors_[row];
            if (corridor.capacityMw)
                continue;
            const bool typical = wanted_.ratings != RatingRule::Flow && estimator_.knowsVoltage(corridor);
            const bool surge = wanted_.ratings == RatingRule::SurgeImpedance && !estimator_.isTransformer(corridor);
            const double leastMw = !typical ? usualMw
                                   : surge  ? estimator_.loadabilityMw(corridor)
                                            : estimator_.typicalRatingMw(corridor);
            corridor.capacityMw = roundedUp(std::max(leastMw, marginsMw[row]));
            changes_[row].rated = true;
            withoutVoltage += !typical && wanted_.ratings != RatingRule::Flow ? 1 : 0;
            byFlow += !typical || marginsMw[row] > leastMw ? 1 : 0;
        }
        std::vector<std::string> ways;
        if (byFlow < unrated)
            ways.push_back(concat(unrated - byFlow, wanted_.ratings == RatingRule::Voltage
                                                        ? " by voltage class"
                                                        : " by surge-impedance loading or, for transformers, voltage"));
        if (byFlow > 0)
            ways.push_back(concat(byFlow < unrated ? toText(byFlow) : "each", " at ", wanted_.marginPercent,
                                  " % or more over the snapshot's flow"));
        result_.changes.push_back(
            concat("Ratings are estimated for ", countInWords(unrated, "corridor"), ": ", listInWords(ways), "."));
        if (withoutVoltage > 0)
            result_.cautions.push_back(concat("For want of a voltage, the rating follows the snapshot's flow in ",
                                              countInWords(withoutVoltage, "corridor"),
                                              ". Enter the buses' voltages to rate them by class."));
        record("Missing ratings were estimated.");
    }

    /// Of rows that describe like circuits between the same buses, only the first need be a candidate.
    std::vector<int> findTwins() const {
        std::map<std::tuple<int, int, double, double, double, double>, int> firsts;
        std::vector<int> twins(corridors_.size());
        for (int row = 0; row < countOf(corridors_); ++row) {
            const Corridor& own = corridors_[row];
            const auto key = std::tuple(std::min(own.from, own.to), std::max(own.from, own.to),
                                        own.reactancePu * own.tap, own.from < own.to ? own.shiftDeg : -own.shiftDeg,
                                        own.capacityMw.value_or(0), own.lengthKm.value_or(0));
            twins[row] = grid_.branches[row].existing > 0 ? firsts.try_emplace(key, row).first->second : row;
        }
        return twins;
    }

    void propose(int row, int mostNew) {
        Corridor& corridor = corridors_[row];
        corridor.maxNew = mostNew;
        changes_[row].proposed = true;
        if (!estimator_.isTransformer(corridor))
            changes_[row].lengthKm = estimator_.lengthKm(corridor);

        corridor.cost = estimator_.cost(corridor);
        ++priced_;
        assumedVoltages_ += estimator_.knowsVoltage(corridor) ? 0 : 1;
    }

    void reprice() {
        for (int row = 0; wanted_.reprices && row < countOf(corridors_); ++row) {
            if (corridors_[row].maxNew > 0)
                propose(row, corridors_[row].maxNew);
        }
        if (priced_ == 0)
            return;
        result_.changes.push_back(
            concat("The cost table gives new prices to ", countInWords(priced_, "candidate"), "."));
        std::string& description = result_.network.description;
        if (const std::size_t stale = description.find(placeholderSentence); stale != std::string::npos)
            description.replace(stale, placeholderSentence.size(), "Candidates were priced by voltage and length.");
    }

    void proposeParallels() {
        const bool outages = wanted_.parallels != Parallels::Congested;
        const PeakFlows peak(result_.network);
        const Grid grid(result_.network);
        const std::vector<int> twins = findTwins();
        std::vector<int> room(corridors_.size());
        for (int row = 0; wanted_.parallels != Parallels::None && row < countOf(room); ++row)
            room[row] = corridors_[row].maxNew > 0 ? corridors_[row].maxNew : limits::circuitsInCorridor;
        const Congestion::Relief relief =
            Congestion(grid, peak.injectionsMw, outages ? std::optional(settings_.emergencyFactor) : std::nullopt,
                       stop_)
                .relieve(twins, room);
        int proposed = 0;
        int raised = 0;
        for (int row = 0; row < countOf(corridors_); ++row) {
            changes_[row].worstLoading = relief.before[row];
            const bool wanted = wanted_.parallels == Parallels::All || relief.added[row] > 0 ||
                                100 * relief.before[row].loading >= wanted_.congestedPercent;
            if (!wanted || room[row] == 0 || twins[row] != row || grid.branches[row].existing == 0 ||
                corridors_[row].maxNew > 0)
                continue;
            propose(row, std::max(wanted_.mostNew, relief.added[row]));
            ++proposed;
            raised += relief.added[row] > wanted_.mostNew ? 1 : 0;
        }
        describeCongestion(relief, outages, peak.strandedMw > settings_.shedToleranceMw);
        if (proposed > 0)
            result_.changes.push_back(concat("Parallel circuits are proposed in ", countInWords(proposed, "corridor"),
                                             ": up to ", wanted_.mostNew, " in each",
                                             raised > 0 ? concat(", and more in ", raised, " where needed.") : "."));
    }

    void describeCongestion(const Congestion::Relief& relief, bool outages, bool stranded) {
        const auto overloaded =
            std::ranges::count_if(relief.before, [](const WorstLoading& own) { return own.loading > 1; });
        const auto radial = std::ranges::count(relief.before, true, &WorstLoading::cutsOff);
        result_.changes.push_back(concat(
            "Without new circuits, ", overloaded == 0 ? "no corridor" : countInWords(overloaded, "corridor"),
            overloaded > 1 ? " are" : " is", " overloaded", outages ? " in the worst single outage" : "",
            radial > 0 ? concat(", and ", countInWords(radial, "outage"), " would cut off load or generation.") : "."));
        if (stranded && !hasCandidates(snapshot_))
            result_.cautions.emplace_back("The existing circuits do not bring enough generation to every load, which "
                                          "parallel circuits cannot mend. A plan needs new corridors or generators.");
        else if (relief.unrelieved > 0 && wanted_.parallels != Parallels::None)
            result_.cautions.push_back(concat("Parallel circuits alone do not relieve ",
                                              countInWords(relief.unrelieved, "corridor"),
                                              ". A plan may need new corridors, a higher max_new or rescheduling."));
        if (!outages && settings_.security == Security::SingleOutage)
            result_.cautions.emplace_back("The candidates were chosen without outages, so an N-1 plan may not exist.");
    }

    /// Buses without a circuit come first, and then those at the most strained corridors.
    std::vector<int> busesByNeed() const {
        std::vector<double> needs(snapshot_.buses.size(), -1);
        for (int row = 0; row < countOf(snapshot_.corridors); ++row) {
            const WorstLoading& worstLoading = changes_[row].worstLoading;
            for (const int bus : {corridors_[row].from, corridors_[row].to}) {
                if (grid_.branches[row].existing > 0)
                    needs[bus] = std::max({needs[bus], worstLoading.loading, worstLoading.cutsOff ? 1.0 : 0.0});
            }
        }
        std::vector<int> buses(needs.size());
        std::iota(buses.begin(), buses.end(), 0);
        std::ranges::stable_sort(buses, std::greater(),
                                 [&](int bus) { return needs[bus] < 0 ? infinity : std::round(1e6 * needs[bus]); });
        return buses;
    }

    void proposeCorridors() {
        if (wanted_.newCorridors == 0)
            return;
        std::vector<double> lineRatingsMw;
        for (const Corridor& corridor : corridors_) {
            if (corridor.capacityMw && !estimator_.isTransformer(corridor))
                lineRatingsMw.push_back(*corridor.capacityMw);
        }
        const double usualMw = medianOr(lineRatingsMw, costs_.nearest(wanted_.assumedKv).ratingMw);
        const std::vector<Route> routes =
            findNewRoutes(snapshot_, estimator_, busesByNeed(), wanted_.newCorridors, wanted_.longestKm, stop_);
        for (const Route& route : routes) {
            Corridor& line = corridors_.emplace_back(estimator_.newLine(route.from, route.to, route.lengthKm));
            line.capacityMw = estimator_.knowsVoltage(line) ? roundedUp(estimator_.typicalRatingMw(line)) : usualMw;
            changes_.emplace_back();
            propose(countOf(corridors_) - 1, wanted_.mostNew);
        }
        if (routes.empty())
            return result_.changes.push_back(
                concat("No two buses of one voltage lie within ", wanted_.longestKm, " km and lack a corridor."));
        result_.changes.push_back(concat(countInWords(countOf(routes), "new corridor"),
                                         routes.size() > 1 ? " are" : " is", " proposed between near buses."));
        if (std::ranges::all_of(routes, &Route::byCoordinates))
            return;
        result_.cautions.emplace_back("Without latitude and longitude, the new corridors' lengths are guessed from "
                                      "the existing lines. Check that their routes can be built.");
        record("The routes and lengths of new corridors were guessed from the existing lines.");
    }

    void describePrices() {
        if (priced_ == 0)
            return;
        if (!keepsPrices_)
            result_.network.costUnit = costs_.costUnit;
        else if (costs_.costUnit != snapshot_.costUnit)
            result_.cautions.push_back(
                concat("The cost table is in ", costs_.costUnit, ", and the case's own candidates in ",
                       snapshot_.costUnit.empty() ? "no stated unit" : snapshot_.costUnit,
                       ". Their costs are mixed as they stand: give the table in the case's unit."));
        if (assumedVoltages_ > 0)
            result_.cautions.push_back(concat("The voltage of ", countInWords(assumedVoltages_, "candidate"),
                                              " is not known, and is taken as ", wanted_.assumedKv,
                                              " kV for their price."));
        if (wanted_.costs == placeholderCosts()) {
            result_.cautions.emplace_back("The costs are rough placeholders. Put your own in the cost table before "
                                          "you rely on a plan.");
            record(std::string(placeholderSentence));
        }
    }

    const Case& snapshot_;
    const Settings& settings_;
    const Preparation& wanted_;
    std::stop_token stop_;
    Grid grid_;
    bool keepsPrices_;
    CostTable costs_;
    Estimator estimator_;
    Prepared result_;
    std::vector<Corridor>& corridors_;
    std::vector<CorridorChange> changes_; ///< By corridor.
    int priced_ = 0;
    int assumedVoltages_ = 0;
};

} // namespace

Prepared prepareStudy(const Case& snapshot, const Settings& settings, const Preparation& preparation,
                      const std::stop_token& stop) {
    requireNetwork(snapshot, "Preparing a study");
    throwIfErrors(validateCase(snapshot));
    requireValid(preparation.costs);
    return Preparer(snapshot, settings, preparation, stop).run();
}

Preparation usualPreparation(const Case& snapshot) {
    return hasCandidates(snapshot) ? Preparation{.parallels = Parallels::None, .newCorridors = 0} : Preparation();
}

bool hasCandidates(const Case& network) {
    return std::ranges::any_of(network.corridors, [](const Corridor& corridor) { return corridor.maxNew > 0; });
}

} // namespace gridwright
