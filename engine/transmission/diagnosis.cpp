#include "engine/transmission/diagnosis.h"

#include "engine/model/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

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
        for (state_.stage = problem_.horizon(); state_.stage >= 0; --state_.stage) {
            for (state_.scenario = 0; state_.scenario < problem_.scenarioCount(); ++state_.scenario)
                check(*this, problem_.point(state_));
        }
        return std::move(findings_);
    }

    void warn(int bus, std::string message) {
        if (countOf(findings_) == mostFindings)
            return;
        const int stage = problem_.caseStage(state_.stage);
        if (const std::string where = network_.conditionLabel(stage, state_.scenario); !where.empty())
            message += concat(" This is in ", where, ".");
        Place place{Table::Buses, bus, "", network_.condition(stage, state_.scenario)};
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
                               " MW, and no corridor leads to the rest of the network. Add a candidate corridor."));
        }
        return sound;
    }

    void checkBuses(const OperatingPoint& point) {
        std::vector<double> capacityMw(point.demandMw.size());
        std::vector<double> largestMw(point.demandMw.size());
        for (const Branch& branch : problem_.grid().branches) {
            for (const int bus : {branch.from, branch.to}) {
                if (const int circuits = branch.existing + branch.maxNew; circuits > 0) {
                    capacityMw[bus] += circuits * branch.ratingMw;
                    largestMw[bus] = std::max(largestMw[bus], branch.ratingMw);
                }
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
            const double outageMw = problem_.hasOutages() && std::isfinite(largestMw[bus])
                                        ? (capacityMw[bus] - largestMw[bus]) * problem_.settings().emergencyFactor
                                        : infinity;
            const auto fallsShort = [&](double exportMw, double carriedMw, const char* when) {
                const double neededMw = std::max(own.importMw(), exportMw);
                if (neededMw <= carriedMw + problem_.allowedSheddingMw())
                    return false;
                warn(bus,
                     concat("No plan can exist: bus ", network_.buses[bus].label,
                            own.importMw() > exportMw ? " needs " : " must send out ", neededMw,
                            " MW and its corridors can carry ", carriedMw, when, ". Raise max_new or add a corridor."));
                return true;
            };
            if (outageMw >= capacityMw[bus] || !fallsShort(suppliedMw, outageMw, " with one circuit out"))
                fallsShort(std::max(own.exportMw(), suppliedMw), capacityMw[bus], "");
        }
    }

private:
    const Case& network_;
    const Problem& problem_;
    State state_;
    std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> findObstacles(const Case& network, const Problem& problem) {
    const std::vector<int> islands = problem.grid().islands(problem.grid().mostCircuits());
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
    return concat("Schedule and load differ, so the reference bus ", network.buses[gap.bus].label, " generates ",
                  formatNumber(std::abs(gap.mw), std::abs(gap.mw) < 1 ? 3 : 1), " MW ", gap.mw > 0 ? "more" : "less",
                  " than scheduled.");
}

std::string busesInWords(const Case& network, const std::vector<int>& buses) {
    std::vector<std::string> labels(buses.size());
    std::ranges::transform(buses, labels.begin(), [&](int bus) { return network.buses[bus].label; });
    return concat(buses.size() == 1 ? "bus " : "buses ", listInWords(labels));
}

} // namespace gridwright
