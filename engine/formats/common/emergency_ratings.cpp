#include "engine/formats/common/emergency_ratings.h"

#include "engine/model/limits.h"

namespace gridwright {
namespace {

EmergencyFrom otherSource(EmergencyFrom source) {
    return source == EmergencyFrom::Second ? EmergencyFrom::Third : EmergencyFrom::Second;
}

/// 0 for a rating that sets no limit.
double asLimit(double rating) {
    return rating > 0 && rating < limits::magnitude ? rating : 0;
}

double ratingIn(const BranchRatings& ratings, EmergencyFrom source) {
    return asLimit(source == EmergencyFrom::Second ? ratings.second : ratings.third);
}

double offeredRating(const BranchRatings& ratings, EmergencyFrom source) {
    return ratingIn(ratings, ratingIn(ratings, source) > 0 ? source : otherSource(source));
}

std::optional<double> usableRating(const BranchRatings& ratings, EmergencyFrom source) {
    const double mw = offeredRating(ratings, source);
    return asLimit(ratings.first) > 0 && mw > ratings.first ? std::optional(mw) : std::nullopt;
}

} // namespace

std::optional<double> EmergencyRatings::take(const BranchRatings& ratings) {
    const std::optional<double> mw = usableRating(ratings, source_);
    if (mw)
        ++(ratingIn(ratings, source_) > 0 ? fromSource_ : fromOther_);
    equal_ += ratings.first > 0 && offeredRating(ratings, source_) == ratings.first ? 1 : 0;
    differing_ += mw != usableRating(ratings, otherSource(source_)) ? 1 : 0;
    return mw;
}

bool EmergencyRatings::isTooLow(const BranchRatings& ratings) const {
    const double mw = offeredRating(ratings, source_);
    return mw > 0 && mw != ratings.first && !usableRating(ratings, source_);
}

std::vector<std::string> EmergencyRatings::summary() const {
    const auto branches = [](int count) { return countInWords(count, "branch", "branches"); };
    const std::string chosen = nameOf(source_);
    const std::string other = nameOf(otherSource(source_));
    std::vector<std::string> sentences;
    if (fromSource_ > 0)
        sentences.push_back(concat("Emergency ratings from the ", chosen, " rating: ", branches(fromSource_), "."));
    if (fromOther_ > 0)
        sentences.push_back(concat("Emergency ratings from the ", other, " rating, where the ", chosen,
                                   " is empty: ", branches(fromOther_), "."));
    if (equal_ > 0)
        sentences.push_back(concat("No emergency rating, since the file only repeats the first rating: ",
                                   branches(equal_), ". The study's emergency factor applies there."));
    if (differing_ > 0)
        sentences.push_back(concat("The ", other, " rating may be chosen for emergencies instead. It differs in ",
                                   branches(differing_), "."));
    return sentences;
}

} // namespace gridwright
