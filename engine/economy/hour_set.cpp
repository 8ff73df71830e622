#include "engine/economy/hour_set.h"

namespace gridwright {

HourSet::HourSet(const Hours& hours, bool hasStorage) : width_(countOf(hours.profiles) + 1) {
    shares_.reserve(static_cast<std::size_t>(hours.count()) * width_);
    std::vector<double> shares(width_, 1);
    if (hours.empty())
        add(shares, hoursInYear, 1, true);
    for (int hour = 0; hour < countOf(hours.rows); ++hour) {
        std::ranges::transform(hours.profiles, shares.begin(),
                               [&](const HourlyProfile& own) { return own.shares[hour]; });
        const Hour& row = hours.rows[hour];
        add(shares, row.weight, row.duration, !hasStorage || hour == 0 || row.period != hours.rows[hour - 1].period);
    }
}

void HourSet::add(std::span<const double> shares, double weight, double duration, bool startsPeriod) {
    shares_.insert(shares_.end(), shares.begin(), shares.end());
    weights_.push_back(weight);
    durations_.push_back(duration);
    startsPeriod_.push_back(startsPeriod);
}

int HourSet::endOfPeriod(int first) const {
    int end = first + 1;
    while (end < count() && !startsPeriod_[end])
        ++end;
    return end;
}

std::vector<int> HourSet::blockStarts() const {
    const int size = std::clamp(count() / 16, 6, 168);
    std::vector<int> starts{0};
    while (starts.back() < count())
        starts.push_back(endOfPeriod(std::min(starts.back() + size, count()) - 1));
    return starts;
}

} // namespace gridwright
