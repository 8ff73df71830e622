#pragma once

#include "engine/study/run.h"
#include "ui/common/plot.h"

namespace gridwright {

/// Best, mean and bound in the course of a run, with the gap between best and bound shaded.
class ConvergencePlot : public Plot {
public:
    enum class Against { Iterations, Seconds, Evaluations };

    ConvergencePlot();

    /// Starts again with another run, or none.
    void showRun(std::shared_ptr<const Run> run, Against against);
    /// Adds the records that the run has gained.
    void catchUp();
    /// A bound that another run has proven.
    void setKnownBound(std::optional<double> bound);

protected:
    void restyle() override;

private:
    double positionOf(const Progress& progress) const;

    std::shared_ptr<const Run> run_;
    Against against_ = Against::Iterations;
    int recordsDrawn_ = 0;
    std::optional<double> knownBound_;
    QCPGraph* soFar_;
    QCPGraph* mean_;
    QCPGraph* best_;
    QCPGraph* bound_;
    QCPGraph* known_;
    QCPGraph* lastBest_; ///< A dot, so that a single point shows too.
};

} // namespace gridwright
