#pragma once

#include "engine/reliability/adequacy_model.h"
#include "engine/reliability/shedding_lp.h"

namespace gridwright {

/// The least load that a state must shed.
struct Shedding {
    double mw = 0;
    double shortageMw = 0;    ///< What it would shed if all were on one bus.
    double unconnectedMw = 0; ///< What it would shed if its circuits and links had no limits. At least the shortage.
};

/// Judges states. An answer does not depend on what was asked before.
class LeastShedding {
public:
    /// The model must outlive it.
    explicit LeastShedding(const AdequacyModel& model);

    /// Nothing if the arithmetic cannot decide it, or if no dispatch keeps within the limits.
    std::optional<Shedding> judge(const SystemState& state);

    /// This and the next are of the last state, if that shed load.
    std::span<const Lever> levers() const { return levers_; }
    /// Whether more generation at the bus could have spared some of it.
    bool isShort(int bus) const { return prices_[bus] > 1e-5; }
    /// How many of the states so far needed an LP.
    long long lpCount() const { return lpCount_; }

private:
    /// The sums over an island, at the place of its root.
    struct Island {
        double demandMw = 0;
        double supplyMw = 0;
        double startMw = 0;
        double importMw = 0;

        double neededMw() const { return demandMw - importMw; }
    };

    void addLevers();
    void findUsualShares(int scenario);
    bool setState(const SystemState& state);
    void sumIslands(std::span<const double> shares, bool usesLinks);
    void start(std::span<const double> shares);
    double unconnectedMw();

    const AdequacyModel* model_;
    StandingNetwork network_;
    SheddingLp lp_;
    std::vector<Lever> levers_;
    std::vector<int> supplyLevers_; ///< This and the next are by bus.
    std::vector<int> shedLevers_;
    int firstLink_ = 0;
    std::vector<double> evenShares_;               ///< By lever: the share of its most at which it starts.
    std::vector<std::vector<double>> usualShares_; ///< The same by scenario, from a dispatch that leaves room.
    std::vector<int> circuits_;
    std::vector<Island> islands_;
    std::vector<double> injectionsMw_;
    std::vector<double> prices_;
    long long lpCount_ = 0;
};

} // namespace gridwright
