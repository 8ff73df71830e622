#pragma once

#include "engine/search/transmission_search.h"

namespace gridwright {

/// Searches by neighbourhoods and bounds by cuts, if the study has a large part that does not come apart. Says whether
/// other searches should go on from there: after a small study, or a small plan.
bool searchLargeGrid(TransmissionSession& session);

} // namespace gridwright
