#pragma once

#include "engine/economy/fast/hour_dispatch.h"

namespace gridwright {

/// How often a project may have been built.
struct CountRange {
    int least = 0;
    int most = 0;

    bool isFixed() const { return least == most; }
    bool operator==(const CountRange&) const = default;
};

/// The projects of one stage whose counts are open, and where a cut keeps its terms for them.
class CutLayout {
public:
    struct Entry {
        int project = 0;
        CountRange range;
        int first = 0; ///< The term of its least count.
    };

    /// By project.
    explicit CutLayout(std::span<const CountRange> ranges);

    std::span<const Entry> entries() const { return entries_; }
    int termCount() const { return termCount_; }

private:
    std::vector<Entry> entries_;
    int termCount_ = 0;
};

/// For every plan within the layout's ranges, some hours cost at least the constant plus a term for each project's
/// count. The terms are never positive, and are concave in the count.
struct CostCut {
    std::shared_ptr<const CutLayout> layout;
    double constant = 0;
    std::vector<float> terms;

    double termOf(const CutLayout::Entry& entry, int count) const {
        return terms[entry.first + count - entry.range.least];
    }
};

/// Adds up the cuts of single hours.
class CutBuilder {
public:
    explicit CutBuilder(const Problem& problem)
        : problem_(&problem), hasNegativeReactance_(problem.grid().hasNegativeReactance()) {}

    void start(std::shared_ptr<const CutLayout> layout);
    /// The dispatch was started with mixes that span the layout's ranges, and its hour is not undecided.
    void add(HourDispatch& dispatch, double weight);
    /// What an undecided hour costs at least.
    void addConstant(double cost) { constant_ += cost; }
    CostCut finish() const;

    /// By entry: what one more circuit would save if nothing else changed. It guides a search, and bounds nothing.
    std::span<const double> worths() const { return worths_; }

private:
    void addSituation(HourDispatch& dispatch, std::span<const HourDispatch::Binding> bindings, double weight);

    const Problem* problem_;
    bool hasNegativeReactance_;
    std::shared_ptr<const CutLayout> layout_;
    double constant_ = 0;
    double magnitude_ = 0; ///< Of all that went into the constant, for its rounding.
    std::vector<double> terms_;
    std::vector<double> worths_;
    std::vector<double> prices_;
    std::vector<double> multipliers_; ///< By corridor; all 0 between situations.
};

} // namespace gridwright
