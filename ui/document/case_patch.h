#pragma once

#include "engine/model/case.h"

#include <functional>

namespace gridwright {

/// The rows in which two cases differ, so that undoing an edit does not need a copy of the whole case.
class CasePatch {
public:
    /// It works on `after`, and leaves it as it was.
    CasePatch(const Case& before, Case& after);

    void apply(Case& network) const { write(network, !isReversed_); }
    void revert(Case& network) const { write(network, isReversed_); }
    /// Exchanges before and after.
    void reverse() { isReversed_ = !isReversed_; }

private:
    void write(Case& network, bool forward) const;

    std::vector<std::function<void(Case&, bool forward)>> steps_;
    bool isReversed_ = false;
};

} // namespace gridwright
