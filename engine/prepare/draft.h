#pragma once

#include "engine/prepare/preparation.h"

// The steps of prepareStudy, and what they share.
namespace gridwright {

struct StudyDraft {
    StudyDraft(const Case& snapshot, const Settings& settings, const Preparation& wanted, std::stop_token stop);
    StudyDraft(const StudyDraft&) = delete;
    StudyDraft& operator=(const StudyDraft&) = delete;

    /// Adds the sentence to the description. Reports show that, and their readers should know what was assumed.
    void record(std::string_view sentence);

    const Case& snapshot;
    Settings rules; ///< The study's settings, for the least cost over all stages.
    const Preparation& wanted;
    std::stop_token stop;
    bool keepsPrices;
    CostTable costs;
    Estimator estimator;
    Prepared result;
    std::vector<CorridorChange> changes; ///< By project.
};

// The sentences in a description by which a prepared study is known.
inline constexpr std::string_view preparedSentence = "Prepared as a planning study.";
inline constexpr std::string_view scaledWords = "Load and generation were scaled by ";
inline constexpr std::string_view ratedSentence = "Missing ratings were estimated.";
inline constexpr std::string_view placeholderSentence = "Candidates were priced with rough placeholder costs.";
inline constexpr std::string_view repricedSentence = "Candidates were priced by voltage and length.";

/// Up to two significant digits.
double roundedRatingMw(double mw);

void fillRatings(StudyDraft& draft);
/// Takes the ties off the outage list, and says what the rules mean for this case.
void settleRules(StudyDraft& draft);
/// Returns how many overloads and imbalances a trial with the candidates leaves.
int proposeCandidates(StudyDraft& draft);

} // namespace gridwright
