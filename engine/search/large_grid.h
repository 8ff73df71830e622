#pragma once

#include "engine/search/transmission_search.h"

namespace gridwright {

/// Searches a large grid with fixed dispatch by neighbourhoods, and bounds it by cuts. Returns true if the plan is
/// small enough for branch and cut to take over; otherwise it goes on until the session stops it.
bool searchLargeGrid(TransmissionSession& session);

/// With rescheduling: offers a first plan made for one dispatch, and then what pruning leaves of it.
void draftLargeGrid(TransmissionSession& session);

} // namespace gridwright
