#pragma once

#include "engine/flow/grid.h"
#include "engine/lp/sparse_lp.h"

namespace gridwright {

/// The buses' angles as columns of an LP, one for each bus, in a form that stays well conditioned with bus ties.
class AngleColumns {
public:
    struct Sum {
        std::vector<Term> terms;
        double constant = 0;
    };

    /// For the circuits that are in service. The grid must outlive it.
    AngleColumns(const Grid& grid, std::span<const int> circuits, int firstColumn);

    /// factor · (θfrom − θto − shift)
    Sum across(const Branch& branch, double factor) const;

private:
    /// A bus's place in the forest of ties.
    struct Place {
        int tie = -1; ///< The corridor to its parent.
        int parent = -1;
        int depth = 0;
    };

    const Grid& grid_;
    int firstColumn_;
    std::vector<Place> places_;
};

} // namespace gridwright
