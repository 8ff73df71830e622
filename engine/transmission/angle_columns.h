#pragma once

#include "engine/flow/grid.h"
#include "engine/lp/sparse_lp.h"

namespace gridwright {

/// The buses' angles as columns of an LP, one for each bus, in a form that stays well conditioned with bus ties.
class AngleColumns {
public:
    struct Sum {
        std::vector<Term> terms; ///< The columns are numbered like the buses.
        double constant = 0;
    };

    /// The grid must outlive it.
    explicit AngleColumns(const Grid& grid);

    /// Takes the circuits that are in service, and says whether the columns now mean something else.
    bool follow(std::span<const int> circuits);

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
    std::vector<int> ties_; ///< The corridors of very low reactance, the lowest first.
    std::vector<int> tiesInService_;
    std::vector<Place> places_;
};

} // namespace gridwright
