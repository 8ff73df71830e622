#pragma once

#include <stop_token>

namespace gridwright {

/// The two Stops of a run. Whoever gives the second must have given the first.
struct Stops {
    std::stop_token search;    ///< Ends the search. The best plan is still verified to the end.
    std::stop_token verifying; ///< Abandons that, and leaves the last plan that passed.
};

} // namespace gridwright
