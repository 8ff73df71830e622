#pragma once

#include "engine/transmission/angle_columns.h"
#include "engine/transmission/operation.h"

namespace gridwright {

/// The plain LP, with a column for every angle and flow.
class OperationLp final : public Operation {
public:
    OperationLp(const Problem& problem, Goal goal);

    LinearProgram::Outcome solve(std::span<const int> circuits, const State& state,
                                 const std::stop_token& stop) override;

    double sheddingMw() const override;
    double sheddingMw(int bus) const override { return lp_.value(buses_[bus].shedding); }
    double generationMw(int bus) const override { return lp_.value(buses_[bus].generation); }
    double flowMw(int corridor) const override { return lp_.value(corridors_[corridor].flow); }
    std::optional<int> bottleneck() const override;

private:
    struct BusColumns {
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

    void setBuses(const OperatingPoint& point, double growth);
    void setCorridor(int corridor, int circuits, double ratingFactor);

    const Problem& problem_;
    Goal goal_;
    LinearProgram lp_; ///< Its first columns are the angles.
    AngleColumns angles_;
    std::vector<BusColumns> buses_;
    std::vector<CorridorColumns> corridors_;
    int peakLoading_ = 0;
    bool solved_ = false;
};

} // namespace gridwright
