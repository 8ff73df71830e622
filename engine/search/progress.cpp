#include "engine/search/progress.h"

namespace gridwright {

std::string_view phaseInWords(Phase phase) {
    switch (phase) {
    case Phase::Screening:
        return "Finding the overloads";
    case Phase::Mending:
        return "Building a first plan";
    case Phase::Verifying:
        return "Verifying the plan";
    case Phase::Examining:
        return "Finding the plan's weak points";
    case Phase::Easing:
        return "Looking for a plan with exceptions";
    case Phase::Searching:
        break;
    }
    return "Searching";
}

} // namespace gridwright
