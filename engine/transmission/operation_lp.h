#pragma once

#include "engine/lp/linear_program.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// Running a given network, as the plain LP on GLPK. It shares nothing with the fast evaluator but the problem.
class OperationLp {
public:
    enum class Goal {
        LeastShedding, ///< Within every limit.
        LeastOverload, ///< Serves all it can reach, with the least overload and then the lowest peak loading.
    };

    OperationLp(const Problem& problem, Goal goal);

    /// `circuits` are those of the intact network.
    LinearProgram::Outcome solve(std::span<const int> circuits, const State& state, const std::stop_token& stop = {});

    /// Infinite if no dispatch keeps within the limits.
    double sheddingMw() const;
    double sheddingMw(int bus) const { return lp_.value(buses_[bus].shedding); }
    double generationMw(int bus) const { return lp_.value(buses_[bus].generation); }
    double flowMw(int corridor) const { return lp_.value(corridors_[corridor].flow); }
    /// The corridor whose limit causes most of the shedding, if any does.
    std::optional<int> bottleneck() const;

private:
    struct BusColumns {
        int angle = 0;
        int generation = 0;
        int shedding = 0;
        int balanceRow = 0;
    };
    struct CorridorColumns {
        int flow = 0;
        int voltageLawRow = 0;
        int overload = 0;
        int upperRow = 0;
        int lowerRow = 0;
        int circuits = -1;
        double ratingFactor = 0;
    };

    void setBuses(const State& state);
    void setCorridor(int corridor, int circuits, double ratingFactor);

    const Problem& problem_;
    Goal goal_;
    LinearProgram lp_;
    std::vector<BusColumns> buses_;
    std::vector<CorridorColumns> corridors_;
    int peakLoading_ = 0;
    bool solved_ = false;
};

} // namespace gridwright
