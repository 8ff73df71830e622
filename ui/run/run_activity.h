#pragma once

#include "engine/search/progress.h"

#include <QString>

namespace gridwright {

/// What a run in progress is doing between its iterations.
struct RunActivity {
    Phase phase = Phase::Searching;
    std::optional<double> overloadMw; ///< What remains while the first plan is being built.
    double mostOverloadMw = 0;

    void follow(const Progress& progress);
    std::optional<double> shareMended() const;
    /// "Building a first plan: 1250 MW of overload remain."
    QString inWords() const;
};

} // namespace gridwright
