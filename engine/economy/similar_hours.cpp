// Splits the periods in two along the direction in which they differ most, again and again, the most scattered part
// first. A profile counts by the MW that follow it.
#include "engine/economy/similar_hours.h"

#include "engine/lp/dense.h"
#include "engine/model/random.h"

#include <numeric>
#include <queue>

namespace gridwright {
namespace {

class HourSorter {
public:
    /// Every period has so many hours.
    HourSorter(const Economy& economy, int length)
        : hours_(economy.hours()), length_(length), width_(length * hours_.width()), order_(hours_.count() / length),
          keys_(order_.size()) {
        std::iota(order_.begin(), order_.end(), 0);
        std::vector<double> sizesMw(hours_.width());
        for (const Offer& offer : economy.market(economy.problem().horizon(), 0).offers())
            sizesMw[offer.profile] += offer.pointsMw.back() - offer.pointsMw.front();
        for (int hour = 0; hour < hours_.count(); ++hour)
            std::ranges::transform(hours_.shares(hour), sizesMw, std::back_inserter(points_), std::multiplies());
    }

    /// Returns where the clusters begin.
    std::vector<int> sort(int mostClusters) {
        std::vector<int> starts{0, countOf(order_)};
        std::priority_queue<std::tuple<double, int, int>> parts;
        const auto keep = [&](int begin, int end) {
            if (end - begin > 1)
                parts.emplace(scatterOf(begin, end), begin, end);
        };
        for (keep(0, countOf(order_)); !parts.empty();) {
            const auto [scatter, begin, end] = parts.top();
            parts.pop();
            const int middle = split(begin, end);
            if (countOf(starts) <= mostClusters)
                starts.push_back(middle);
            keep(begin, middle);
            keep(middle, end);
        }
        std::ranges::sort(starts);
        return starts;
    }

    std::span<const int> order() const { return order_; }

private:
    const double* pointAt(int place) const {
        return points_.data() + static_cast<std::ptrdiff_t>(order_[place]) * width_;
    }
    double along(const std::vector<double>& direction, int place) const {
        return dotProduct(direction.data(), pointAt(place), width_);
    }

    std::vector<double> meanOf(int begin, int end) const {
        std::vector<double> mean(width_);
        for (int place = begin; place < end; ++place)
            addScaled(mean.data(), pointAt(place), 1.0 / (end - begin), width_);
        return mean;
    }

    double scatterOf(int begin, int end) const {
        const std::vector<double> mean = meanOf(begin, end);
        const double square = dotProduct(mean.data(), mean.data(), width_);
        double scatter = 0;
        for (int place = begin; place < end; ++place)
            scatter += hours_.weight(order_[place] * length_) *
                       (dotProduct(pointAt(place), pointAt(place), width_) - 2 * along(mean, place) + square);
        return scatter;
    }

    /// The direction comes from a few steps of the power method. The half that is nearer to the period before comes
    /// first.
    int split(int begin, int end) {
        const std::vector<double> mean = meanOf(begin, end);
        std::vector<double> direction(pointAt(begin), pointAt(begin) + width_);
        addScaled(direction.data(), mean.data(), -1, width_);
        for (int step = 0; step < 3; ++step) {
            const double centre = dotProduct(direction.data(), mean.data(), width_);
            std::vector<double> next(direction.size());
            for (int place = begin; place < end; ++place)
                addScaled(next.data(), pointAt(place), along(direction, place) - centre, width_);
            direction = std::move(next);
        }
        const double centre = dotProduct(direction.data(), mean.data(), width_);
        const double sign = begin > 0 && along(direction, begin - 1) > centre ? -1 : 1;
        for (int place = begin; place < end; ++place)
            keys_[order_[place]] = sign * (along(direction, place) - centre);
        const auto middle = std::stable_partition(order_.begin() + begin, order_.begin() + end,
                                                  [&](int hour) { return keys_[hour] < 0; });
        const auto place = static_cast<int>(middle - order_.begin());
        // Very uneven splits would take time that grows with the square of the periods.
        return std::min(place - begin, end - place) * 1000 < end - begin ? (begin + end) / 2 : place;
    }

    const HourSet& hours_;
    int length_;
    int width_; ///< Of a point.
    std::vector<int> order_;
    std::vector<double> keys_;   ///< By period.
    std::vector<double> points_; ///< By period, hour and profile.
};

bool hasLikePeriods(const HourSet& hours) {
    const int length = hours.endOfPeriod(0);
    for (int hour = 0; hour < hours.count() && length > 1; ++hour) {
        if (hours.weight(hour) != hours.weight(hour - hour % length) || hours.duration(hour) != hours.duration(0))
            return false;
    }
    for (int first = 0; first < hours.count(); first += length) {
        if (hours.endOfPeriod(first) != first + length)
            return false;
    }
    return true;
}

} // namespace

SimilarHours::SimilarHours(const Economy& economy, int mostHours)
    : all(economy.hours().width()), means(all.width()), samples(all.width()) {
    const HourSet& hours = economy.hours();
    const int length = hours.endOfPeriod(0);
    if (!hasLikePeriods(hours) || (length == 1 && !economy.market(0, 0).reservoirs().empty())) {
        all = means = samples = hours;
        for (starts = {0}; starts.back() < hours.count();)
            starts.push_back(hours.endOfPeriod(starts.back()));
        reducedStarts = starts;
        return;
    }
    HourSorter sorter(economy, length);
    starts = sorter.sort(std::max(mostHours / length, 1));
    for (int& start : starts) {
        start *= length;
        reducedStarts.push_back(length * countOf(reducedStarts));
    }
    for (const int period : sorter.order()) {
        for (int hour = period * length; hour < (period + 1) * length; ++hour)
            all.add(hours.shares(hour), hours.weight(hour), hours.duration(hour), hour % length == 0);
    }
    for (int cluster = 0; cluster + 1 < countOf(starts); ++cluster) {
        for (int offset = 0; offset < length; ++offset) {
            Random random(cluster); // Each hour of the period draws the same.
            int drawn = starts[cluster] + offset;
            std::vector<double> mean(all.shares(drawn).begin(), all.shares(drawn).end());
            double weight = all.weight(drawn);
            for (int hour = drawn + length; hour < starts[cluster + 1]; hour += length) {
                weight += all.weight(hour);
                const double share = weight > 0 ? all.weight(hour) / weight : 0;
                std::ranges::transform(mean, all.shares(hour), mean.begin(),
                                       [&](double before, double own) { return before + share * (own - before); });
                drawn = random.chance(share) ? hour : drawn;
            }
            means.add(mean, weight, all.duration(drawn), offset == 0);
            samples.add(all.shares(drawn), weight, all.duration(drawn), offset == 0);
        }
    }
}

} // namespace gridwright
