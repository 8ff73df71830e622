#pragma once

#include "engine/model/case.h"

#include <QString>

namespace gridwright::diagram {

/// A case's nominal voltages, gathered into as few levels as the eye can tell apart. The highest is level 0.
struct VoltageLevels {
    static constexpr int mostRanks = 5;

    struct Level {
        QString text;    ///< "380–400 kV"
        int rank = 0;    ///< Its place on the scale of colours and weights, below mostRanks.
        double heft = 1; ///< How many times as wide as usual its lines are.
    };

    VoltageLevels() = default;
    explicit VoltageLevels(const Case& network);
    bool areSeveral() const { return levels.size() > 1; }

    std::vector<Level> levels{Level()};
    std::vector<int> ofBus;
    std::vector<int> ofCorridor; ///< A transformer has the level of its lower side, and a winding that of its own.
};

/// "13.8 kV"
QString kilovoltText(double kv);

} // namespace gridwright::diagram
