#pragma once

#include "engine/transmission/flow_report.h"

namespace gridwright {

/// All that joins two areas. `from` is the earlier label, so that the flow may be negative.
struct AreaTransfer {
    std::string from;
    std::string to; ///< Empty for the buses that have no area.
    double flowMw = 0;
    int circuits = 0;                  ///< In service, DC links included.
    std::optional<double> ratingMw;    ///< The sum of their ratings; nothing if one is unrated.
    std::optional<int> mostLoaded;     ///< The corridor; nothing if none is rated.
    std::optional<double> peakLoading; ///< Its flow over its rating.
    std::vector<int> corridors;        ///< The rows that have a circuit in service.
    std::vector<int> links;
};

struct AreaBalance {
    std::string area;
    double generationMw = 0;
    double loadMw = 0;   ///< What is served, with shunts and the losses of links.
    double exportMw = 0; ///< Generation less load.
};

/// By `from` and then `to`; empty if the case has fewer than two areas. `grouping` may be &Bus::zone instead.
std::vector<AreaTransfer> areaTransfers(const Case& network, const FlowReport& flows,
                                        std::string Bus::*grouping = &Bus::area);
std::vector<AreaBalance> areaBalances(const Case& network, const FlowReport& flows,
                                      std::string Bus::*grouping = &Bus::area);

} // namespace gridwright
