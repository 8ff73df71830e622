#include "engine/transmission/diagnosis.h"

#include "engine/model/projects.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

constexpr int mostFindings = 10;

/// What a bus, or a group of them, must exchange with the rest.
struct Exchange {
    double demandMw = 0;
    double minMw = 0;
    double maxMw = 0;

    void add(const OperatingPoint& point, int bus) {
        demandMw += point.demandMw[bus];
        minMw += point.minMw[bus];
        maxMw += point.maxMw[bus];
    }
    double importMw() const { return demandMw - maxMw; }
    double exportMw() const { return minMw - demandMw; }
};

class Diagnosis {
public:
    Diagnosis(const Case& network, const Problem& problem) : network_(network), problem_(problem) {}

    template <class Check>
    std::vector<Finding> inEachCondition(Check check) && {
        for (situation_.stage = problem_.horizon(); situation_.stage >= 0; --situation_.stage) {
            for (situation_.scenario = 0; situation_.scenario < problem_.scenarioCount(); ++situation_.scenario)
                check(*this, problem_.intactPoint(situation_));
        }
        return std::move(findings_);
    }

    void warn(int bus, std::string message) {
        if (countOf(findings_) == mostFindings)
            return;
        const int stage = problem_.caseStage(situation_.stage);
        if (const std::string where = network_.conditionLabel(stage, situation_.scenario); !where.empty())
            message += concat(" This is in ", where, ".");
        Place place{Table::Buses, bus, "", network_.condition(stage, situation_.scenario)};
        findings_.push_back({Severity::Warning, std::move(place), std::move(message)});
    }

    bool checkTotals(const OperatingPoint& point) {
        Exchange total;
        for (int bus = 0; bus < countOf(point.demandMw); ++bus)
            total.add(point, bus);
        const int largestLoad = static_cast<int>(std::ranges::max_element(point.demandMw) - point.demandMw.begin());
        if (total.importMw() > problem_.allowedSheddingMw())
            warn(largestLoad, concat("No plan can exist: generation is ", total.importMw(), " MW short (", total.maxMw,
                                     " MW for ", total.demandMw, " MW of load). Add generation or lower the load."));
        else if (total.exportMw() > 1e-6)
            warn(largestLoad, concat("No plan can exist: the generators' minimums exceed the load by ",
                                     total.exportMw(), " MW. Lower them."));
        else
            return true;
        return false;
    }

    bool checkIslands(const OperatingPoint& point, const std::vector<int>& firstBuses) {
        std::map<int, std::pair<std::vector<int>, Exchange>> islands;
        for (int bus = 0; bus < countOf(firstBuses); ++bus) {
            islands[firstBuses[bus]].first.push_back(bus);
            islands[firstBuses[bus]].second.add(point, bus);
        }
        bool sound = true;
        for (const auto& [first, island] : islands) {
            const auto& [buses, exchange] = island;
            const bool isShort = exchange.importMw() > problem_.allowedSheddingMw();
            if (!isShort && exchange.exportMw() <= 1e-6)
                continue;
            sound = false;
            warn(first, concat("No plan can exist: ", busesInWords(network_, buses),
                               isShort ? concat(" must import ", exchange.importMw())
                                       : concat(" must export ", exchange.exportMw()),
                               " MW, and no corridor leads to the rest of the network. ", remedyAt(network_, buses)));
        }
        return sound;
    }

    void checkBuses(const OperatingPoint& point) {
        std::vector<double> capacityMw(point.demandMw.size());
        std::vector<double> outageCapacityMw(capacityMw.size());
        std::vector<double> largestMw(capacityMw.size()); // Of the circuits whose outage is studied.
        for (int corridor = 0; corridor < problem_.corridorCount(); ++corridor) {
            const Branch& branch = problem_.branch(corridor);
            const int circuits = branch.existing + branch.maxNew;
            const double outageMw =
                std::max(problem_.ratingMw(corridor, {}), problem_.ratingMw(corridor, {.outage = 0}));
            const bool fails = std::ranges::binary_search(problem_.outages(), problem_.projects().ofCorridor(corridor));
            for (const int bus : circuits > 0 ? std::vector{branch.from, branch.to} : std::vector<int>()) {
                capacityMw[bus] += circuits * problem_.ratingMw(corridor, {});
                outageCapacityMw[bus] += circuits * outageMw;
                largestMw[bus] = std::max(largestMw[bus], fails ? outageMw : 0);
            }
        }
        for (const LinkFlow& link : point.links) {
            for (const int bus : {link.from, link.to}) {
                capacityMw[bus] += std::max(-link.range.minMw, link.range.maxMw);
                outageCapacityMw[bus] += std::max(-link.range.minMw, link.range.maxMw);
            }
        }
        const double spareMw = std::reduce(point.maxMw.begin(), point.maxMw.end()) -
                               std::reduce(point.demandMw.begin(), point.demandMw.end());
        for (int bus = 0; bus < countOf(capacityMw); ++bus) {
            Exchange own;
            own.add(point, bus);
            // What the other generators cannot supply must come from here. Minimums do not count in an outage, since
            // the unit may trip.
            const double suppliedMw = -own.importMw() - spareMw;
            const double outageMw = std::isfinite(largestMw[bus]) ? outageCapacityMw[bus] - largestMw[bus] : infinity;
            const auto fallsShort = [&](double exportMw, double carriedMw, const char* when) {
                const double neededMw = std::max(own.importMw(), exportMw);
                if (neededMw <= carriedMw + problem_.allowedSheddingMw())
                    return false;
                warn(bus, concat("No plan can exist: bus ", network_.buses[bus].label,
                                 own.importMw() > exportMw ? " needs " : " must send out ", neededMw,
                                 " MW and its corridors can carry ", carriedMw, when, ". ", remedyAt(network_, {bus})));
                return true;
            };
            if (outageMw >= capacityMw[bus] || !fallsShort(suppliedMw, outageMw, " with one circuit out"))
                fallsShort(std::max(own.exportMw(), suppliedMw), capacityMw[bus], "");
        }
    }

private:
    const Case& network_;
    const Problem& problem_;
    Situation situation_;
    std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> findObstacles(const Case& network, const Problem& problem) {
    BusGroups groups(problem.grid().busCount);
    for (const Branch& branch : problem.grid().branches) {
        if (branch.existing + branch.maxNew > 0)
            groups.join(branch.from, branch.to);
    }
    for (const LinkFlow& link : problem.intactPoint({}).links)
        groups.join(link.from, link.to);
    std::vector<int> islands(problem.grid().busCount);
    for (int bus = 0; bus < countOf(islands); ++bus)
        islands[bus] = groups.firstOf(bus);
    std::vector<Finding> findings =
        Diagnosis(network, problem).inEachCondition([&](Diagnosis& diagnosis, const OperatingPoint& point) {
            if (diagnosis.checkTotals(point) && diagnosis.checkIslands(point, islands))
                diagnosis.checkBuses(point);
        });

    double cheapestWeight = infinity;
    for (int stage = 0; stage < problem.stageCount(); ++stage)
        cheapestWeight = std::min(cheapestWeight, problem.weight(stage));
    double requiredCost = 0;
    for (const Project& project : problem.projects())
        requiredCost += project.least * project.cost * cheapestWeight;
    if (requiredCost > problem.mostCost()) {
        Finding& finding = findings.emplace_back();
        finding.severity = Severity::Warning;
        finding.place.table = Table::Settings;
        finding.place.key = "budget";
        finding.message = concat("No plan can exist: the circuits that min_new requires cost ",
                                 network.costText(requiredCost), ", more than the budget. Raise the budget.");
    }
    return findings;
}

std::vector<Finding> findScheduleGaps(const Case& network, const Problem& problem) {
    return Diagnosis(network, problem).inEachCondition([&](Diagnosis& diagnosis, const OperatingPoint& point) {
        for (const ScheduleGap& gap : point.gaps)
            diagnosis.warn(gap.bus, scheduleGapInWords(network, gap));
    });
}

std::string scheduleGapInWords(const Case& network, const ScheduleGap& gap) {
    const std::string amount = concat(formatNumber(std::abs(gap.mw), std::abs(gap.mw) < 1 ? 3 : 1), " MW ",
                                      gap.mw > 0 ? "more" : "less", " than scheduled");
    if (gap.sharedBy > 0)
        return concat("Schedule and load differ, so ", countInWords(gap.sharedBy, "unit"),
                      gap.sharedBy == 1 ? " generates " : " generate ", amount,
                      ", in proportion to the room that each has.");
    return concat("Schedule and load differ, so the reference bus ", network.buses[gap.bus].label, " generates ",
                  amount, ".",
                  gap.beyondMaximumMw < 5e-4
                      ? ""
                      : concat(" That is ", gap.beyondMaximumMw,
                               " MW beyond its maximum. Choose the distributed slack, or correct the schedule."));
}

std::string remedyAt(const Case& network, const std::vector<int>& buses) {
    std::vector<std::string> switchedOff;
    int lastOff = -1;
    bool hasAny = false;
    bool hasHere = false;
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const Corridor& own = network.corridors[row];
        const bool isHere =
            buses.empty() || std::ranges::count(buses, own.from) + std::ranges::count(buses, own.to) > 0;
        hasAny = hasAny || own.maxNew > 0;
        hasHere = hasHere || (own.maxNew > 0 && isHere && network.isLive(own));
        if (own.maxNew == 0 || !isHere || network.isLive(own))
            continue;
        if (const int project = projectOf(network, row); std::exchange(lastOff, project) != project)
            switchedOff.push_back(projectLabel(network, project));
    }
    if (!switchedOff.empty())
        return concat(switchedOff.size() == 1 ? "The candidate " : "The candidates ", listInWords(switchedOff),
                      switchedOff.size() == 1 ? " is" : " are",
                      " switched off. To switch one on, put it and its buses in service (in_service, or br_status in "
                      "MATPOWER's ne_branch).");
    if (!hasAny)
        return "The case has no candidates, so nothing can be built. Prepare the study (gridwright-cli prepare, or the "
               "Study menu) to have some proposed.";
    return hasHere ? "Raise max_new or add a corridor; preparing the study (gridwright-cli prepare) proposes more."
                   : "Add a candidate corridor there; preparing the study (gridwright-cli prepare) proposes some.";
}

std::string busesInWords(const Case& network, const std::vector<int>& buses, int unnamed) {
    const std::vector<bool> stars = network.starBuses();
    const bool onlyStars = std::ranges::all_of(buses, [&](int bus) { return stars[bus]; });
    std::vector<std::string> labels;
    for (const int bus : buses) {
        if (onlyStars || !stars[bus])
            labels.push_back(network.buses[bus].label);
    }
    const int named = countOf(labels);
    if (unnamed > 0)
        labels.push_back(concat(unnamed, " more"));
    return concat(labels.size() == 1 ? "bus " : "buses ",
                  unnamed > 0 ? listInWords(labels, named + 1) : listInWords(labels));
}

} // namespace gridwright
