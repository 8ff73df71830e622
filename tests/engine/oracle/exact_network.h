#pragma once

#include "tests/engine/oracle/exact_dispatch.h"

#include <functional>
#include <tuple>

namespace gridwright::oracle {

/// Nothing if no dispatch keeps within the limits, whatever is shed.
using Shedding = std::optional<Rational>;

/// One state of the network, with all that its shedding depends on.
struct Snapshot {
    int condition = 0;
    bool duringOutage = false;
    std::vector<int> circuits; ///< In service, by corridor.

    bool operator<(const Snapshot& other) const {
        return std::less()(std::tie(condition, duringOutage, circuits),
                           std::tie(other.condition, other.duringOutage, other.circuits));
    }
};

/// The DC model of a case, in exact arithmetic.
class ExactNetwork {
public:
    /// The margin widens each circuit's limits on its flow, or narrows them if it is negative.
    ExactNetwork(const Case& network, const Settings& settings, const Rational& marginMw);

    Shedding leastShedding(const Snapshot& snapshot) const;

private:
    /// One circuit: reactance · flow = θfrom − θto − shift, in a unit of angle that makes all reactances whole.
    struct Line {
        int from = 0;
        int to = 0;
        Rational reactance;
        Rational shift;
        Range normalMw;
        Range emergencyMw;
    };

    std::vector<int> islandsOf(const Snapshot& snapshot) const;

    int busCount_;
    std::vector<Line> lines_;
    std::vector<Injections> injections_; ///< By condition.
};

} // namespace gridwright::oracle
