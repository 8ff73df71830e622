#include "engine/study/reliability_wording.h"

#include "engine/model/text.h"
#include "engine/reliability/adequacy_model.h"

#include <array>
#include <charconv>
#include <cmath>

namespace gridwright {
namespace {

std::string samplesInWords(long long count) {
    std::string digits = std::to_string(count);
    for (int place = countOf(digits) - 3; place > 0; place -= 3)
        digits.insert(digits.begin() + place, ',');
    return concat(digits, count == 1 ? " sample" : " samples");
}

} // namespace

std::string missingOutageRatesInWords() {
    return "No generator, corridor or link has a forced outage rate. Fill the column forced_outage_rate in their "
           "tables with the share of the time for which one unit or circuit is out, such as 0.04.";
}

std::vector<std::string> notesOnReliability(const Case& built, const AdequacyModel& model, bool countsStorage) {
    std::vector<std::string> notes;
    if (built.hours.empty())
        notes.emplace_back("The case has no hours, so its peak load is taken to last all year. That overstates the "
                           "loss of load.");
    else if (std::abs(model.yearHours() / hoursInYear - 1) > 0.01)
        notes.push_back(concat("The weights of the hours add up to ", formatNumber(model.yearHours(), 1),
                               " h, so the figures are for that span and not for a year."));
    if (std::ranges::any_of(built.storage, [&](const Store& own) { return built.isLive(own); }))
        notes.emplace_back(countsStorage ? "Storage is taken to give its full power whenever that is needed. A store "
                                           "can run empty, so the figures are optimistic."
                                         : "Storage is left out, so the figures are pessimistic.");
    if (model.failingGeneratorRows() == 0)
        notes.emplace_back("No generator in service has a forced outage rate, so none fails.");
    return notes;
}

std::string estimateInWords(double value) {
    constexpr int mostDecimals = 7;
    if (value == 0 || std::abs(value) >= 1e-5)
        return formatNumber(roundToDigits(value, 3), mostDecimals);
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, 1).ptr};
}

std::string intervalInWords(const Estimate& estimate) {
    return concat(estimateInWords(estimate.low), " to ", estimateInWords(estimate.high));
}

std::string indexInWords(const Estimate& estimate, std::string_view unit) {
    return estimate.value > 0 ? concat(estimateInWords(estimate.value), " ", unit, " a year") : "None found";
}

std::string samplingInWords(const Reliability& reliability) {
    const ReliabilityIndices& indices = reliability.indices;
    const double precision = std::max(indices.total.hours.precision(), indices.total.energyMwh.precision());
    const std::string samples = samplesInWords(indices.samples);
    const std::string wanted = concat("±", formatNumber(100 * reliability.request.precision), " %");
    const std::string reached = indices.lossSamples == 0 ? "No loss of load was found"
                                : precision >= 1         ? "The intervals are still wide"
                                                         : concat("Within ±", formatNumber(100 * precision, 1), " %");
    switch (reliability.end) {
    case SamplingEnd::NotYet:
        return concat("Sampling… ", reached, " after ", samples, ".");
    case SamplingEnd::Precise:
        return indices.undecidedSamples > 0 ? concat("Ended after ", samples, ".")
                                            : concat("Reached ", wanted, " after ", samples, ".");
    case SamplingEnd::Negligible:
        return concat("Loss of load is below ", negligibleLossHours, " h a year, at 95 % confidence, after ", samples,
                      ".");
    default:
        const char* cause = reliability.end == SamplingEnd::Stopped ? "Stopped" : "The time limit came";
        return indices.samples == 0 ? concat(cause, " before the first samples were judged.")
                                    : concat(cause, " before ", wanted, ". ", reached, " after ", samples, ".");
    }
}

std::string undecidedInWords(const ReliabilityIndices& indices) {
    if (indices.undecidedSamples == 0)
        return {};
    return concat("In ", samplesInWords(indices.undecidedSamples), ", which stand for ",
                  estimateInWords(indices.of(LossCause::Undecided).hours.value),
                  " h a year, no dispatch within the limits was found. Their whole demand counts as lost, except in "
                  "the lower ends of the intervals. Look for phase shifts or angle limits that no flow can meet, and "
                  "for reactances that cancel.");
}

} // namespace gridwright
