#pragma once

#include "engine/transmission/flow_report.h"

namespace gridwright {

/// What a contingency does while the generators keep their output. Ratings are the emergency ones.
struct OutageEffect {
    int outage = 0;         ///< The contingency's place in contingenciesOf. For one circuit, that is its corridor.
    double lostFlowMw = 0;  ///< What the lost circuit, unit or link carried; of several, the most.
    int busesCutOff = 0;    ///< If the network splits, those of its smaller part.
    double shortfallMw = 0; ///< The load that the split leaves without enough generation on its side.
    int overloads = 0;      ///< Corridors above their rating.
    int newOverloads = 0;   ///< Those of them that the intact network does not overload.
    double overloadMw = 0;  ///< The sum of all flows beyond the ratings.
    std::optional<int> mostLoaded; ///< Nothing if no rated corridor is left.
    double peakLoading = 0;        ///< Its flow over its rating.
    bool determined = true;        ///< False if the reactances that are left cancel: then there are no flows.
    int parallels = 1;             ///< The outages that it stands for; see withParallelsGrouped.
    /// The overloads that are counted, worst first. Beyond `mostNamed` of either sort, the mildest are left out.
    std::vector<CorridorLoading> newlyOverloaded;
    std::vector<CorridorLoading> stillOverloaded;

    static constexpr int mostNamed = 50;

    bool leavesLoadShort() const { return shortfallMw >= 0.05; }
    bool doesHarm() const { return newOverloads > 0 || leavesLoadShort() || !determined; }
    double severityMw() const { return determined ? shortfallMw + overloadMw : infinity; }
};

/// The outages that N-1 would study under these settings, worst first: by severity, then by peak loading.
/// The flows are those of flowReport with AfterOutage::Hold. The case must be valid. Throws InputError if the intact
/// network is singular; after a stop, the list is empty.
std::vector<OutageEffect> rankOutages(const Case& network, const Settings& settings, const Plan& plan, int stage,
                                      int scenario, const std::stop_token& stop = {});

/// Of the outages of parallel rows, only the one that is ranked first, which counts them all.
std::vector<OutageEffect> withParallelsGrouped(const Case& network, const std::vector<OutageEffect>& ranked);

/// A corridor's highest flow over its emergency rating.
struct OutagePeak {
    double loading = 0;
    std::optional<int> outage; ///< Nothing if the corridor is unrated, or carries nothing in any outage.
};

class FlowStudy;

/// For each corridor, over the outages of the study's own settings. `intact` has that scenario's flows. After a stop,
/// the list is empty.
std::vector<OutagePeak> outagePeaks(const Case& network, const FlowStudy& study, int scenario, const FlowReport& intact,
                                    const std::stop_token& stop);

} // namespace gridwright
