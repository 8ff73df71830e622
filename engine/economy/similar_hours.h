#pragma once

#include "engine/economy/economy.h"

namespace gridwright {

/// The hours, sorted into clusters of like ones. Neighbours are alike too, and so are neighbouring clusters.
struct SimilarHours {
    /// There are at most so many clusters. With no more hours than that, each is a cluster of its own.
    SimilarHours(const Economy& economy, int mostClusters);

    bool isReduced() const { return means.count() < all.count(); }

    HourSet all;
    std::vector<int> starts; ///< Where each cluster begins in `all`, and where the last ends.
    /// The mean of each cluster, with its whole weight. Cost is convex in the profiles, so it costs no more than the
    /// cluster does.
    HourSet means;
    /// One hour of each cluster, drawn by weight, with the cluster's whole weight. Unlike the mean, it is not biased.
    HourSet samples;
};

} // namespace gridwright
