#pragma once

#include "engine/flow/network_factor.h"
#include "engine/lp/dual_simplex.h"
#include "engine/transmission/problem.h"

namespace gridwright {

/// Why a situation cannot be served: weights on the buses' balances and on the corridors' flow limits.
struct Certificate {
    std::vector<double> busPrices;
    std::vector<double> limitPrices;             ///< By corridor; positive at the upper limit.
    std::shared_ptr<const OperatingPoint> point; ///< That of the situation, allowing every trip that it could bring.
};

/// Free moves get tiny, unequal prices, so that the simplex neither stalls on ties nor moves more than it must.
inline double tieBreak(int index) {
    return 1e-7 * (1 + ((index * 37) & 63) / 64.0);
}

/// The EGA paper's reduced LP: running a network with the angles eliminated, and only the limits that get violated.
/// With spare circuits, which obey the current law alone, it is the hybrid LP of VGS.
class ReducedLp {
public:
    using Outcome = DualSimplex::Outcome;

    /// Fractions of further circuits, by corridor.
    struct Spare {
        std::span<const double> circuits;
        std::span<const double> costs; ///< Of a whole circuit.
    };

    explicit ReducedLp(const Problem& problem);

    /// `circuits` are those of the intact network; the situation's outage is taken from them.
    void setSituation(std::span<const int> circuits, const Situation& situation);
    /// In place of the situation's own.
    void usePoint(OperatingPoint point);
    /// Until the next situation, the dispatch starts as near to this generation as the limits allow. It is by bus, and
    /// must stay valid that long.
    void startFrom(std::span<const double> generationMw) { startMw_ = generationMw; }
    /// Lets each unit that could trip in a larger network run anywhere between 0 and its maximum.
    void allowAnyTrip();
    const OperatingPoint& point() const { return *point_; }
    NetworkFactor& factor() { return factor_; }

    /// Once the shedding is known to exceed `cutoffMw`, returns some value above it. A value within the tolerance is
    /// that of a dispatch whose flows were checked, and one beyond it is backed by a bound from the dual values.
    /// Nothing if there is neither, as when no dispatch keeps within the limits.
    std::optional<double> leastSheddingMw(double cutoffMw = infinity);

    /// The cheapest use of the spare circuits that sheds at most `allowedMw`. If `firstLimit` names a corridor, its
    /// limit is enforced first, which steers the proof of infeasibility toward it.
    Outcome cheapestExpansion(const Spare& spare, double allowedMw, std::optional<int> firstLimit = {});
    /// Whether some dispatch sheds at most `allowedMw`.
    Outcome anyDispatch(double allowedMw) { return cheapestExpansion({}, allowedMw); }

    /// Of the last solution.
    std::span<const double> anglesRad() const { return flow_.anglesRad; }
    /// What the spare circuits carry, by corridor, in either direction.
    void spareFlowsMw(std::vector<double>& flowsMw) const;
    /// The corridors that are overloaded before anything is rescheduled, shed or built, worst first.
    std::vector<int> initialOverloads();
    /// What one of the corridor's circuits carries then.
    double initialFlowMw(int corridor) const;
    /// After Outcome::Infeasible: by how much the certificate refutes every solution.
    double provenViolationMw();
    /// After Outcome::Infeasible, the proof; after Outcome::Optimal, the dual solution.
    void certificate(Certificate& result);

    /// What one spare circuit can carry; finite even if it is unrated, and 0 at a bus that is lost.
    double spareCapacityMw(int corridor) const;

private:
    /// A column: power enters the built network at one bus and leaves it at another. Either may be `outside_`.
    struct Transfer {
        int enters = 0;
        int leaves = 0;
    };
    /// What a row limits: a corridor's flow, an island's surplus, or else the shedding.
    struct Row {
        int corridor = -1;
        int root = -1;
    };
    /// One circuit's limits on susceptance · (θfrom − θto), packed for the scan that takes most of the time.
    struct Limit {
        int from = 0;
        int to = 0;
        double susceptanceMw = 0;
        double minMw = 0;
        double maxMw = 0;

        /// Negative within the limits.
        double excessMw(std::span<const double> angles) const {
            const double mw = susceptanceMw * (angles[from] - angles[to]);
            return std::max(mw - maxMw, minMw - mw);
        }
    };
    /// The power flow of some injections.
    struct Flow {
        std::vector<double> anglesRad;
        std::vector<double> surplusMw;      ///< By island.
        std::vector<double> circuitFlowsMw; ///< Empty where the angles give them well enough.
    };
    struct Overload {
        int corridor = -1;
        double mw = 0;
    };

    bool prepareBase();
    std::shared_ptr<const OperatingPoint> pointAllowingAnyTrip();
    void setBaseInjections(std::vector<double>& injectionsMw) const;
    bool computeFlow(Flow& flow);
    double excessMw(int corridor, const Flow& flow) const;
    std::span<const Limit> limits() const { return situation_.outage ? emergencyLimits_ : normalLimits_; }
    Overload worstOverload(const Flow& flow) const;
    void addTransfer(int enters, int leaves, double cost, double mostMw);
    void addDispatchColumns(double sheddingPrice, double mostSheddingMw);
    void addRow(Row row, double lower, double upper);
    bool addBalanceRows();
    bool addLimitRow(int corridor);
    Outcome solveLazily(double cutoff);
    bool recomputeFlow();
    double provenSheddingMw();

    const Problem* problem_;
    NetworkFactor factor_;
    DualSimplex simplex_;
    int outside_;
    bool hasNegativeReactance_;
    std::vector<int> shifters_;
    std::vector<Limit> normalLimits_;
    std::vector<Limit> emergencyLimits_;
    double typicalPrice_ = 1;
    double mostFlowMw_ = 0;

    Situation situation_;
    std::vector<int> circuits_;
    std::shared_ptr<const OperatingPoint> point_;
    bool baseIsReady_ = false;
    bool baseIsSound_ = false;
    bool rigid_ = false; ///< All generation is needed, and no link can move.
    std::span<const double> startMw_;
    std::vector<double> baseGenerationMw_;
    Flow base_;

    std::vector<Transfer> transfers_;
    std::vector<int> spareCorridors_; ///< Each has two columns, after all others.
    std::vector<Row> rows_;
    int firstShedding_ = 0;
    int firstSpare_ = 0;
    double mostTieBreak_ = 0;
    Flow flow_;
    std::vector<double> sensitivities_;
    std::vector<double> coefficients_;
};

} // namespace gridwright
