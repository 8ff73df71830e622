#pragma once

#include "engine/transmission/exact/subproblem.h"

namespace gridwright {

/// That the load is served in every situation. Its cuts come from the hybrid LP.
class Separator final : public Subproblem {
public:
    explicit Separator(Evaluator& evaluator);

    void enterNode(const PlanBounds& bounds, int years) override;
    CutList separate(const Master& master) override;
    Answer examine(const Plan& plan, int years) override { return evaluator_.examine(plan, years); }

private:
    void survey();
    CutList separateMostViolated(const Master& master);
    void prepareSpare(const Master& master, const Situation& situation, std::optional<int> roundedDown);
    void learnFromOverloads(const Situation& situation);
    bool separateSituation(const Master& master, const Situation& situation, std::optional<int> roundedDown,
                           CutList& cuts);
    std::optional<Cut> cutFromLp(const Situation& situation, std::optional<int> firstLimit);
    bool addIfViolated(const Master& master, const Cut& cut, CutList& cuts) const;

    Evaluator& evaluator_;
    const Problem& problem_;
    const PlanBounds* bounds_ = nullptr;
    int years_ = 0;
    bool surveyed_ = false;
    std::vector<std::vector<int>> circuits_; ///< By stage, at the bounds's lower bounds.
    std::vector<Situation> unserved_;        ///< The situations that these circuits do not serve.
    std::vector<Situation> situations_;      ///< Those of them that are being worked on.
    int scanned_ = 0;                        ///< The LPs that have been spent in this node on choosing them.
    std::vector<Cut> pool_;
    std::vector<double> spare_;
    std::vector<double> costs_;
    Certificate certificate_;
};

} // namespace gridwright
