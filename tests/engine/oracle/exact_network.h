#pragma once

#include "tests/engine/oracle/exact_dispatch.h"

#include <functional>
#include <map>
#include <tuple>

namespace gridwright::oracle {

/// Nothing if no dispatch keeps within the limits, whatever is shed.
using Shedding = std::optional<Rational>;

/// One state of the network, with all that its shedding depends on.
struct Snapshot {
    int condition = 0;
    bool duringOutage = false;
    std::optional<int> powerLostIn; ///< The place of the outage, if it takes out more than circuits.
    std::vector<int> circuits;      ///< In service, by corridor.

    bool operator<(const Snapshot& other) const {
        return std::less()(std::tie(condition, duringOutage, powerLostIn, circuits),
                           std::tie(other.condition, other.duringOutage, other.powerLostIn, other.circuits));
    }
};

/// The DC model of a case, in exact arithmetic. The case must outlive it.
class ExactNetwork {
public:
    /// One circuit: reactance · flow = θfrom − θto − shift, in a unit of angle that makes all reactances whole.
    struct Line {
        int from = 0;
        int to = 0;
        Rational reactance;
        Rational shift;
        Range normalMw;
        Range emergencyMw;
    };

    /// The margin widens each circuit's limits on its flow, or narrows them if it is negative.
    ExactNetwork(const Case& network, const Settings& settings, const Rational& marginMw);

    const Case& network() const { return network_; }
    const std::vector<Line>& lines() const { return lines_; }
    /// The first takes out nothing, and the others are those that a plan must withstand.
    const std::vector<Outage>& outages() const { return outages_; }
    const Injections& intactInjections(int condition) const { return injections_.at({condition, std::nullopt}); }

    Shedding leastShedding(const Snapshot& snapshot) const;

private:
    const Case& network_;
    std::vector<Line> lines_;
    std::vector<Outage> outages_;
    std::map<std::pair<int, std::optional<int>>, Injections> injections_; ///< By condition and `powerLostIn`.
};

} // namespace gridwright::oracle
