#include "engine/model/limits.h"
#include "engine/prepare/draft.h"
#include "engine/prepare/new_routes.h"
#include "engine/prepare/trial.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace gridwright {
namespace {

Parallels parallelsToPropose(const Preparation& wanted, const Settings& rules) {
    const bool tooFew = wanted.parallels == Parallels::None ||
                        (wanted.parallels == Parallels::Congested && rules.security != Security::None);
    return wanted.moreCandidates && tooFew ? Parallels::CongestedInOutages : wanted.parallels;
}

/// While N-1 is off, the candidates are chosen for all outages, so that they serve whichever are studied later.
Settings rulesToScreen(Settings rules, Parallels parallels) {
    if (parallels == Parallels::Congested) {
        rules.security = Security::None;
    } else if (rules.security == Security::None && parallels != Parallels::None) {
        rules.security = Security::SingleOutage;
        rules.outages = Outages::All;
    }
    return rules;
}

class Proposer {
public:
    explicit Proposer(StudyDraft& draft)
        : draft_(draft), wanted_(draft.wanted), estimator_(draft.estimator), result_(draft.result),
          network_(draft.result.network), parallels_(parallelsToPropose(wanted_, draft.rules)),
          screened_(rulesToScreen(draft.rules, parallels_)) {}

    int run() && {
        reprice();
        CongestionRelief relief = relieve();
        describeCongestion(relief.before);
        const std::vector<int> buses = busesByNeed(relief.before);
        if (wanted_.moreCandidates)
            joinWhatIsCutOff(relief);
        proposeParallels(relief);
        proposeCorridors(buses);
        const int faults = judge(relief);
        describePrices();
        return faults;
    }

private:
    bool exists(int project) const {
        return std::ranges::any_of(corridorsOf(network_, project), [&](int row) {
            return network_.corridors[row].existing > 0 && network_.isLive(network_.corridors[row]);
        });
    }

    bool mayGetParallels(int project) const {
        return parallels_ != Parallels::None && projectOf(network_, project) == project && exists(project) &&
               network_.corridorKind(project) != CorridorKind::Tie;
    }

    /// With all the circuits that may be proposed.
    CongestionRelief relieve() {
        const Congestion congestion(network_, screened_, draft_.stop);
        std::vector<int> most;
        twins_.clear();
        for (int row = 0; const Project& project : Projects(network_)) {
            twins_.push_back(congestion.twinOf(row));
            const bool mayRise = wanted_.moreCandidates && network_.corridorKind(row) != CorridorKind::Tie;
            const bool open = project.most > 0 ? mayRise : twins_[row] == row && mayGetParallels(row);
            most.push_back(open ? limits::circuitsInCorridor : project.most);
            ++row;
        }
        return congestion.relieve(std::vector<int>(most.size()), most);
    }

    void allow(int project, int mostNew) {
        for (const int row : corridorsOf(network_, project))
            network_.corridors[row].maxNew = mostNew;
        draft_.changes[project].proposed = true;
        if (const Corridor& first = network_.corridors[project]; !estimator_.isTransformer(first))
            draft_.changes[project].lengthKm = estimator_.lengthKm(first);
    }

    /// A transformer's whole price stands in its first winding.
    void propose(int project, int mostNew) {
        allow(project, mostNew);
        Corridor whole = network_.corridors[project];
        whole.capacityMw = projectRatingMw(network_, project);
        for (const int row : corridorsOf(network_, project))
            network_.corridors[row].cost = row == project ? estimator_.cost(whole) : 0;
        ++priced_;
        assumedVoltages_ += estimator_.knowsVoltage(whole) ? 0 : 1;
    }

    void reprice() {
        for (int row = 0; wanted_.reprices && row < countOf(network_.corridors); ++row) {
            if (network_.corridors[row].maxNew > 0 && projectOf(network_, row) == row)
                propose(row, network_.corridors[row].maxNew);
        }
        if (priced_ == 0)
            return;
        result_.changes.push_back(
            concat("The cost table gives new prices to ", countInWords(priced_, "candidate"), "."));
        std::string& description = network_.description;
        if (const std::size_t stale = description.find(placeholderSentence); stale != std::string::npos)
            description.replace(stale, placeholderSentence.size(), repricedSentence);
    }

    void describeCongestion(const std::vector<WorstLoading>& loadings) {
        for (int row = 0; row < countOf(loadings); ++row) {
            WorstLoading& whole = draft_.changes[projectOf(network_, row)].worstLoading;
            whole = {std::max(whole.loading, loadings[row].loading), whole.cutsOff || loadings[row].cutsOff};
        }
        const auto overloaded =
            std::ranges::count_if(draft_.changes, &WorstLoading::isOverloaded, &CorridorChange::worstLoading);
        const auto radial = std::ranges::count(loadings, true, &WorstLoading::cutsOff);
        result_.changes.push_back(concat(
            "Without new circuits, ", overloaded == 0 ? "no corridor" : countInWords(overloaded, "corridor"),
            overloaded > 1 ? " are" : " is", " overloaded",
            screened_.security == Security::None ? "" : " in the worst outage",
            radial > 0 ? concat(", and ", countInWords(radial, "outage"), " would cut off load or generation.") : "."));
    }

    void proposeParallels(const CongestionRelief& relief) {
        int proposed = 0;
        int beyondUsual = 0;
        int raised = 0;
        for (int row = 0; row < countOf(relief.added); ++row) {
            const int needed = relief.added[row];
            if (const int own = network_.corridors[row].maxNew; own > 0) {
                if (needed > own) {
                    allow(row, needed);
                    ++raised;
                }
            } else if (twins_[row] == row && mayGetParallels(row) &&
                       (parallels_ == Parallels::All || needed > 0 ||
                        100 * draft_.changes[row].worstLoading.loading >= wanted_.congestedPercent)) {
                propose(row, std::max(wanted_.mostNew, needed));
                ++proposed;
                beyondUsual += needed > wanted_.mostNew ? 1 : 0;
            }
        }
        if (proposed > 0)
            result_.changes.push_back(concat(
                "Parallel circuits are proposed in ", countInWords(proposed, "corridor"), ": up to ", wanted_.mostNew,
                " in each", beyondUsual > 0 ? concat(", and more in ", beyondUsual, " where needed.") : "."));
        if (raised > 0)
            result_.changes.push_back(
                concat("More circuits than before are allowed in ", countInWords(raised, "candidate corridor"), "."));
    }

    /// Buses without a circuit come first, and then those at the most loaded corridors.
    std::vector<int> busesByNeed(const std::vector<WorstLoading>& loadings) const {
        std::vector<double> needs(network_.buses.size(), -1);
        for (int row = 0; row < countOf(loadings); ++row) {
            const Corridor& own = network_.corridors[row];
            for (const int bus : {own.from, own.to}) {
                if (own.existing > 0 && network_.isLive(own))
                    needs[bus] = std::max({needs[bus], loadings[row].loading, loadings[row].cutsOff ? 1.0 : 0.0});
            }
        }
        std::vector<int> buses(needs.size());
        std::iota(buses.begin(), buses.end(), 0);
        std::ranges::stable_sort(buses, std::greater(),
                                 [&](int bus) { return needs[bus] < 0 ? infinity : std::round(1e6 * needs[bus]); });
        return buses;
    }

    void addRoutes(const std::vector<Route>& routes, std::string_view purpose) {
        std::vector<double> lineRatingsMw;
        for (const Corridor& corridor : network_.corridors) {
            if (corridor.capacityMw && !estimator_.isTransformer(corridor))
                lineRatingsMw.push_back(*corridor.capacityMw);
        }
        const double usualMw = medianOr(lineRatingsMw, draft_.costs.nearest(wanted_.assumedKv).ratingMw);
        for (const Route& route : routes) {
            Corridor& line = network_.corridors.emplace_back(estimator_.newLine(route.from, route.to, route.lengthKm));
            line.capacityMw =
                estimator_.knowsVoltage(line) ? roundedRatingMw(estimator_.typicalRatingMw(line)) : usualMw;
            draft_.changes.emplace_back();
            propose(countOf(network_.corridors) - 1, wanted_.mostNew);
        }
        result_.changes.push_back(concat(countInWords(countOf(routes), "new corridor"),
                                         routes.size() > 1 ? " are" : " is", " proposed ", purpose, "."));
        if (std::ranges::all_of(routes, &Route::byCoordinates) || std::exchange(guessedRoutes_, true))
            return;
        result_.cautions.emplace_back("Without latitude and longitude, the new corridors' lengths are guessed from "
                                      "the existing lines. Check that their routes can be built.");
        draft_.record("The routes and lengths of new corridors were guessed from the existing lines.");
    }

    /// Parts that are joined to each other may still be cut off together, so it goes on while it finds routes.
    void joinWhatIsCutOff(CongestionRelief& relief) {
        constexpr int mostRounds = 8;
        for (int round = 0; round < mostRounds && !relief.imbalances.empty(); ++round) {
            const std::vector<Route> routes =
                findRoutesOut(network_, estimator_, relief.imbalances, wanted_.longestKm, draft_.stop);
            if (routes.empty())
                return;
            addRoutes(routes, "for buses that would be cut off");
            relief = relieve();
        }
    }

    void proposeCorridors(const std::vector<int>& buses) {
        if (wanted_.newCorridors == 0)
            return;
        const std::vector<Route> routes =
            findNewRoutes(network_, estimator_, buses, wanted_.newCorridors, wanted_.longestKm, draft_.stop);
        if (routes.empty())
            return result_.changes.push_back(
                concat("No two buses of one voltage lie within ", wanted_.longestKm, " km and lack a corridor."));
        addRoutes(routes, "between near buses");
    }

    /// Warns if the candidates may not serve the study, and returns the number of faults.
    int judge(const CongestionRelief& relief) {
        const Settings& rules = draft_.rules;
        const bool coversRules = screened_.security != Security::None || rules.security == Security::None;
        // What a listed contingency cuts off depends on the candidates, which have changed since the relief.
        const bool stillHolds = rules.security == Security::None || network_.contingencies.empty();
        if (coversRules && stillHolds && relief.faultCount() == 0)
            return 0;
        if (const CongestionRelief trial = tryCandidates(network_, rules, draft_.stop); trial.faultCount() > 0) {
            result_.shortfall =
                concat(hasCandidates(network_) ? "The candidates may not serve this study. In a trial with them, "
                                               : "There are no candidates, and with this schedule ",
                       faultsInWords(network_, trial), ".");
            return trial.faultCount();
        }
        if (rules.security == screened_.security || !coversRules)
            return 0;
        if (const CongestionRelief trial = tryCandidates(network_, screened_, draft_.stop); trial.faultCount() > 0)
            result_.cautions.push_back(concat("The candidates serve this study, but may not under N-1 with all "
                                              "outages. In a trial of that, ",
                                              faultsInWords(network_, trial), "."));
        return 0;
    }

    void describePrices() {
        if (priced_ == 0)
            return;
        const std::string& ownUnit = draft_.snapshot.costUnit;
        if (!draft_.keepsPrices)
            network_.costUnit = draft_.costs.costUnit;
        else if (draft_.costs.costUnit != ownUnit)
            result_.cautions.push_back(
                concat("The cost table is in ", draft_.costs.costUnit, ", and the case's own candidates in ",
                       ownUnit.empty() ? "no stated unit" : ownUnit,
                       ". Their costs are mixed as they stand: give the table in the case's unit."));
        if (assumedVoltages_ > 0)
            result_.cautions.push_back(concat("The voltage of ", countInWords(assumedVoltages_, "candidate"),
                                              " is not known, and is taken as ", wanted_.assumedKv,
                                              " kV for their price."));
        if (wanted_.costs == placeholderCosts()) {
            result_.cautions.emplace_back("The costs are rough placeholders. Put your own in the cost table before "
                                          "you rely on a plan.");
            draft_.record(placeholderSentence);
        }
    }

    StudyDraft& draft_;
    const Preparation& wanted_;
    const Estimator& estimator_;
    Prepared& result_;
    Case& network_;
    Parallels parallels_;
    Settings screened_;
    std::vector<int> twins_;
    int priced_ = 0;
    int assumedVoltages_ = 0;
    bool guessedRoutes_ = false;
};

} // namespace

int proposeCandidates(StudyDraft& draft) {
    return Proposer(draft).run();
}

} // namespace gridwright
