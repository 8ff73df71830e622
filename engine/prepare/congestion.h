#pragma once

#include "engine/model/projects.h"
#include "engine/prepare/screening.h"

#include <map>

namespace gridwright {

/// A trial plan, and what it leaves undone.
struct CongestionRelief {
    std::vector<WorstLoading> before; ///< By corridor, before the trial adds anything.
    std::vector<int> added;           ///< By project.
    std::vector<int> overloaded;      ///< The projects that still are, the worst first.
    std::vector<Imbalance> imbalances;

    int faultCount() const { return countOf(overloaded) + countOf(imbalances); }
};

/// Finds the circuits that relieve a grid under its schedule.
class Congestion {
public:
    /// The case must be valid, and outlive it.
    Congestion(const Case& network, const Settings& rules, const std::stop_token& stop);

    /// Of rows that describe like circuits between the same buses, only one need be a candidate. This is the project of
    /// that row.
    int twinOf(int corridor) const { return twins_[corridor]; }

    /// Joins what is cut off, and adds circuits beside whatever is overloaded until nothing is, since each one draws
    /// flow to its neighbours. Each project is built from `least` to `most` times. Throws InputError if flows are not
    /// determined. After a stop, the result means nothing.
    CongestionRelief relieve(const std::vector<int>& least, const std::vector<int>& most) const;

private:
    // `left` says how often each project may still be built.
    std::optional<int> projectBeside(int corridor, const std::vector<int>& left) const;
    std::optional<int> projectJoining(const Imbalance& imbalance, const std::vector<int>& left) const;
    /// How often to build each project next. Adds the buses that no parallel circuit can secure to the findings.
    std::vector<int> nextSteps(Screening::Findings& found, const std::vector<int>& circuits,
                               const std::vector<int>& left) const;
    void noteWhatIsLeft(const Screening::Findings& found, CongestionRelief& relief) const;

    const Case& network_;
    Screening screening_;
    Projects projects_;
    std::vector<int> twins_;
    std::multimap<std::pair<int, int>, int> corridorsBetween_;
    std::stop_token stop_;
};

} // namespace gridwright
