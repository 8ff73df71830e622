#pragma once

#include "engine/economy/economy.h"

namespace gridwright {

/// The periods, sorted into clusters of like ones. Neighbours are alike too, and so are neighbouring clusters. Periods
/// that differ in length, or whose own hours differ in weight, keep their order, and each is a cluster.
struct SimilarHours {
    /// The means have at most about so many hours. With no more than that in all, each period is a cluster.
    SimilarHours(const Economy& economy, int mostHours);

    bool isReduced() const { return means.count() < all.count(); }

    HourSet all;
    std::vector<int> starts;        ///< Where each cluster begins in `all`, and where the last ends.
    std::vector<int> reducedStarts; ///< The same in `means` and `samples`.
    /// The mean of each cluster, with its whole weight. Cost is convex in the profiles, so it costs no more than the
    /// cluster does.
    HourSet means;
    /// One period of each cluster, drawn by weight, with the cluster's whole weight. Unlike the mean, it is not biased.
    HourSet samples;
};

} // namespace gridwright
