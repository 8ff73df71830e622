// Splits the hours in two along the direction in which they differ most, again and again, the most scattered part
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
    explicit HourSorter(const Economy& economy)
        : hours_(economy.hours()), order_(hours_.count()), keys_(order_.size()) {
        std::iota(order_.begin(), order_.end(), 0);
        std::vector<double> sizesMw(hours_.width());
        for (const Offer& offer : economy.market(economy.problem().horizon(), 0).offers())
            sizesMw[offer.profile] += offer.pointsMw.back() - offer.pointsMw.front();
        for (int hour = 0; hour < hours_.count(); ++hour)
            std::ranges::transform(hours_.shares(hour), sizesMw, std::back_inserter(points_), std::multiplies());
    }

    /// Returns where the clusters begin.
    std::vector<int> sort(int mostClusters) {
        std::vector<int> starts{0, hours_.count()};
        std::priority_queue<std::tuple<double, int, int>> parts;
        const auto keep = [&](int begin, int end) {
            if (end - begin > 1)
                parts.emplace(scatterOf(begin, end), begin, end);
        };
        for (keep(0, hours_.count()); !parts.empty();) {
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
        return points_.data() + static_cast<std::ptrdiff_t>(order_[place]) * hours_.width();
    }
    double along(const std::vector<double>& direction, int place) const {
        return dotProduct(direction.data(), pointAt(place), hours_.width());
    }

    std::vector<double> meanOf(int begin, int end) const {
        std::vector<double> mean(hours_.width());
        for (int place = begin; place < end; ++place)
            addScaled(mean.data(), pointAt(place), 1.0 / (end - begin), hours_.width());
        return mean;
    }

    double scatterOf(int begin, int end) const {
        const std::vector<double> mean = meanOf(begin, end);
        const double square = dotProduct(mean.data(), mean.data(), hours_.width());
        double scatter = 0;
        for (int place = begin; place < end; ++place)
            scatter += hours_.weight(order_[place]) *
                       (dotProduct(pointAt(place), pointAt(place), hours_.width()) - 2 * along(mean, place) + square);
        return scatter;
    }

    /// The direction comes from a few steps of the power method. The half that is nearer to the hour before comes
    /// first.
    int split(int begin, int end) {
        const std::vector<double> mean = meanOf(begin, end);
        std::vector<double> direction(pointAt(begin), pointAt(begin) + hours_.width());
        addScaled(direction.data(), mean.data(), -1, hours_.width());
        for (int step = 0; step < 3; ++step) {
            const double centre = dotProduct(direction.data(), mean.data(), hours_.width());
            std::vector<double> next(direction.size());
            for (int place = begin; place < end; ++place)
                addScaled(next.data(), pointAt(place), along(direction, place) - centre, hours_.width());
            direction = std::move(next);
        }
        const double centre = dotProduct(direction.data(), mean.data(), hours_.width());
        const double sign = begin > 0 && along(direction, begin - 1) > centre ? -1 : 1;
        for (int place = begin; place < end; ++place)
            keys_[order_[place]] = sign * (along(direction, place) - centre);
        const auto middle = std::stable_partition(order_.begin() + begin, order_.begin() + end,
                                                  [&](int hour) { return keys_[hour] < 0; });
        const auto place = static_cast<int>(middle - order_.begin());
        // Very uneven splits would take time that grows with the square of the hours.
        return std::min(place - begin, end - place) * 1000 < end - begin ? (begin + end) / 2 : place;
    }

    const HourSet& hours_;
    std::vector<int> order_;
    std::vector<double> keys_;   ///< By hour.
    std::vector<double> points_; ///< By hour, and then by profile.
};

} // namespace

SimilarHours::SimilarHours(const Economy& economy, int mostClusters)
    : all(economy.hours().width()), means(all.width()), samples(all.width()) {
    HourSorter sorter(economy);
    starts = sorter.sort(mostClusters);
    for (const int hour : sorter.order())
        all.add(economy.hours().shares(hour), economy.hours().weight(hour));
    Random random(1);
    for (int cluster = 0; cluster + 1 < countOf(starts); ++cluster) {
        int drawn = starts[cluster];
        std::vector<double> mean(all.shares(drawn).begin(), all.shares(drawn).end());
        double weight = all.weight(drawn);
        for (int hour = drawn + 1; hour < starts[cluster + 1]; ++hour) {
            weight += all.weight(hour);
            const double share = weight > 0 ? all.weight(hour) / weight : 0;
            std::ranges::transform(mean, all.shares(hour), mean.begin(),
                                   [&](double before, double own) { return before + share * (own - before); });
            drawn = random.chance(share) ? hour : drawn;
        }
        means.add(mean, weight);
        samples.add(all.shares(drawn), weight);
    }
}

} // namespace gridwright
