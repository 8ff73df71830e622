#pragma once

#include "engine/transmission/fast/outage_screen.h"
#include "engine/transmission/fast/reduced_lp.h"
#include "engine/transmission/held_dispatch.h"

#include <stop_token>

namespace gridwright {

/// The fast search for one dispatch that holds in the intact network and in every outage that must keep it.
class PreventiveLp {
public:
    /// Why there is none: certificates of several situations that, added up, no dispatch can meet.
    struct Refutation {
        std::vector<std::pair<Situation, Certificate>> parts; ///< The weightiest first.
        double need = 0; ///< What further circuits must gain, summed over the parts; see exact/cut.cpp.
    };
    /// Which outages count.
    enum class Scope {
        ThisNetwork,
        AnyLarger, ///< Only those that keep the dispatch whatever further circuits are built.
    };

    /// It uses the LP and the screen as scratch space, and keeps nothing in them.
    PreventiveLp(const Problem& problem, ReducedLp& lp, OutageScreen& screen, std::stop_token stop);

    /// As ReducedLp::leastSheddingMw, but infinite if no dispatch exists. `spare` may be empty.
    std::optional<double> leastSheddingMw(std::span<const int> circuits, const Situation& intact, double cutoffMw,
                                          std::span<const double> spare = {}, Scope scope = Scope::ThisNetwork);
    /// After a shedding beyond the tolerance.
    Refutation refutation();

private:
    /// A row of the master, and what it came from.
    struct Finding {
        Situation situation;
        Certificate certificate;
        double spareGain = 0; ///< What the spare circuits contributed to it.
    };
    enum class Check { Holds, Broken, Failed };

    void startMaster();
    void readSettings();
    OperatingPoint heldPoint(const Situation& situation) const;
    Check check(const Situation& situation);
    Check checkAll();
    void addRow(const Situation& situation);
    double provenBound(double sheddingPrice);

    const Problem& problem_;
    ReducedLp& lp_;
    OutageScreen& screen_;
    std::stop_token stop_;

    std::span<const int> circuits_;
    Situation intact_;
    std::vector<double> spare_;
    std::vector<double> noCosts_;
    std::vector<int> standing_; ///< What the outages could strike.
    std::vector<Control> controls_;
    std::vector<double> startMw_;
    std::vector<double> settingsMw_;
    DualSimplex master_; ///< Two columns for each control: up and down from its start.
    double mostTieBreak_ = 0;
    bool isInfeasible_ = false;
    std::vector<Finding> findings_; ///< The rows after the first, which is the balance.
};

} // namespace gridwright
