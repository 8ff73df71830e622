#pragma once

#include "engine/model/fields.h"
#include "engine/model/names.h"
#include "engine/prepare/congestion.h"
#include "engine/prepare/cost_table.h"

// From a snapshot of today's grid to a planning study (docs/importing.md).
namespace gridwright {

enum class RatingRule { Voltage, SurgeImpedance, Flow, None };
enum class Parallels { CongestedInOutages, Congested, All, None };

template <>
inline std::vector<std::string> namesOf<RatingRule>() {
    return {"voltage", "sil", "flow", "none"};
}
template <>
inline std::vector<std::string> namesOf<Parallels>() {
    return {"outages", "congested", "all", "none"};
}

struct Preparation {
    double growthPercent = 0; ///< Of load and generation, up to the last stage.
    int stageCount = 1;       ///< More than one replace the case's stages, and share the growth.
    double firstYear = 2030;
    double yearsPerStage = 5;

    RatingRule ratings = RatingRule::Voltage;
    double marginPercent = 25; ///< No rating that is filled in leaves less over the snapshot's flow.

    Parallels parallels = Parallels::CongestedInOutages;
    double congestedPercent = 90;
    int mostNew = 2; ///< In each corridor; raised where an overload needs more.
    int newCorridors = 10;
    double longestKm = 200;
    /// Adds what the study needs beyond the choices above: parallel circuits, a higher max_new in the case's own
    /// candidates, and routes to buses that would be cut off.
    bool moreCandidates = false;

    double assumedKv = 138; ///< For buses without a voltage.
    CostTable costs = placeholderCosts();
    bool reprices = false; ///< The case's own candidates get their costs from the table too.
};

/// A number of Preparation, for the command line and the studio's form.
struct PreparationNumber {
    const char* key;
    const char* title;
    const char* unit;
    std::variant<double Preparation::*, int Preparation::*> member;
    double min;
    double max;
    const char* help;

    bool isWhole() const { return std::holds_alternative<int Preparation::*>(member); }
    double valueIn(const Preparation& preparation) const;
    /// Throws InputError if the value is out of range.
    void set(Preparation& preparation, double value) const;
};

std::span<const PreparationNumber> preparationNumbers();

struct CorridorChange {
    int corridor = 0;               ///< For a transformer with several windings, the first stands for the whole.
    bool rated = false;             ///< Its rating was filled in.
    bool proposed = false;          ///< It became a candidate, or may get more circuits than before.
    WorstLoading worstLoading;      ///< Of its existing circuits, after the growth.
    std::optional<double> lengthKm; ///< As priced; nothing for a transformer.
};

struct Prepared {
    Case network;
    std::vector<CorridorChange> corridors; ///< Those that changed or are new.
    std::vector<std::string> changes;      ///< In sentences.
    std::vector<std::string> cautions;
    std::string shortfall;       ///< Why the candidates may not serve the study; empty if a trial shows that they do.
    bool offersMore = false;     ///< Whether Preparation::moreCandidates mends some of that.
    std::string emergencyAdvice; ///< Suggests the emergency factor, if no limit rises during an outage.
};

/// Ratings and candidates that the case has already stay as they are, unless more are asked for. Throws InputError.
/// After a stop, the result means nothing.
Prepared prepareStudy(const Case& snapshot, const Settings& settings, const Preparation& preparation,
                      const std::stop_token& stop = {});

/// The defaults, but without further candidates for a case that has its own.
Preparation usualPreparation(const Case& snapshot);

/// The settings with a planner's choices in place of the textbook's: meshed outages, if the network has any, and a
/// distributed slack. A study that was prepared before keeps its own.
Settings plannersRules(const Case& snapshot, Settings settings);

/// Whether its description says so.
bool wasPrepared(const Case& network);

/// Of one circuit; of a transformer, that of its largest winding.
std::optional<double> projectRatingMw(const Case& network, int project);

/// Whether a plan could build anything.
bool hasCandidates(const Case& network);

} // namespace gridwright
