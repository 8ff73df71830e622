#pragma once

#include "engine/transmission/fast/outage_screen.h"
#include "engine/transmission/fast/reduced_lp.h"
#include "engine/transmission/held_dispatch.h"

#include <stop_token>

namespace gridwright {

/// Settings that meet the demand, with every unit the same share of the way from its minimum to its maximum.
std::vector<double> evenSettingsMw(std::span<const Control> controls, std::span<const double> demandsMw);
/// What a situation leaves of the settings: a point without demand, whose generation is each bus's net injection.
OperatingPoint heldPoint(const Problem& problem, const Situation& situation, std::span<const Control> controls,
                         std::span<const double> settingsMw);
/// How much a refutation of that point, with these bus prices, grows for each MW of the control.
double heldSlope(const Problem& problem, const Situation& situation, const Control& control,
                 std::span<const double> prices);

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
