#pragma once

#include "engine/transmission/evaluator.h"
#include "engine/transmission/exact/master.h"

namespace gridwright {

/// Finds cuts that the master's fractional plan violates.
class Separator {
public:
    explicit Separator(Evaluator& evaluator);

    /// `years` is the adequacy required. The box must outlive the calls that follow.
    void reset(const Box& box, int years);

    /// Adds cuts to the master, and says whether there were any.
    bool separate(Master& master);

private:
    void learnFromOverloads(const State& state);
    bool separateState(Master& master, const State& state, std::optional<int> roundedDown);
    std::optional<Cut> cutFromLp(const State& state, std::optional<int> firstLimit);
    bool addIfViolated(Master& master, const Cut& cut) const;

    Evaluator& evaluator_;
    const Problem& problem_;
    const Box* box_ = nullptr;
    int years_ = 0;
    bool surveyed_ = false;
    std::vector<std::vector<int>> circuits_; ///< By stage, at the box's lower bounds.
    std::vector<State> states_;              ///< Those that these circuits do not serve.
    std::vector<Cut> pool_;
    std::vector<double> spare_;
    std::vector<double> costs_;
    Certificate certificate_;
};

} // namespace gridwright
