#pragma once

#include "engine/study/study_kind.h"

// A generation result in words and rows of text, for the command line, the studio and the report.
namespace gridwright {

/// "Oil ×3, PWR"; empty if the stage adds nothing.
std::string unitsInWords(const Case& system, const Plan& plan, int stage);

/// "2014: Oil ×3, PWR; 2016: Coal ×2"
std::string scheduleInWords(const Case& system, const Plan& plan);

/// What was checked, and each limit that is broken.
std::vector<std::string> stagesInWords(const Verdict& verdict);

/// "LOLP at most 0.01, reserve 15 % to 60 %"
std::string rulesInWords(const GenerationRules& rules);

/// The sum over all stages.
CostParts discountedCosts(const Verdict& verdict);

struct NamedCost {
    std::string name;
    double millions = 0;
};
/// The parts that add up to the total; salvage is negative. Unserved energy is there only if it costs anything.
std::vector<NamedCost> costBreakdown(const Verdict& verdict);

/// Numbers with a heading for each column.
struct FigureTable {
    struct Heading {
        std::string key; ///< In a CSV file.
        std::string title;
        std::string unit;
        int decimals = 0;
        std::string help;
    };

    std::vector<Heading> headings;
    std::vector<std::vector<double>> rows;

    std::string text(int row, int column) const;
};

/// A row for each stage: the year, the units added of each type, and then capacity, reserve, LOLP and costs.
FigureTable scheduleTable(const Case& system, const Plan& plan, const Verdict& verdict);

/// A row for each stage: the year, and each fuel's share of the capacity in per cent.
FigureTable fuelMixTable(const Case& system, const Verdict& verdict);

/// The schedule, and the parts of the cost.
std::vector<Listing> scheduleListings(const Case& system, const Plan& plan, const Verdict& verdict);

std::vector<Assumption> generationAssumptions(const Case& system, const GenerationRules& rules);

} // namespace gridwright
