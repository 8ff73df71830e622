#pragma once

#include "engine/model/case.h"
#include "ui/document/selection.h"

#include <array>

namespace gridwright {

/// Where the rows of a case's equipment are after an edit, found by comparing the two cases.
class EquipmentMoves {
public:
    /// Where one of several equal rows has gone, it is taken to be the `selected` one.
    EquipmentMoves(const Case& before, const Case& after, const Selection& selected);

    /// Nothing if the edit removed it.
    std::optional<int> rowAfter(EquipmentKind kind, int row) const;
    bool keepsEveryRow() const;

private:
    std::array<std::vector<int>, 4> rows_; ///< By kind and old row; −1 for one that has gone.
};

} // namespace gridwright
