// f(t, x) = cost(t, x) + min f(t − 1, y) over x − most added ≤ y ≤ x.
//
// The minimum over that box is taken along one axis at a time. States are sorted lists of packed counts, so a step
// along an axis is a merge of a list with a shifted copy of itself.
#include "engine/generation/programme.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace gridwright {
namespace {

struct Reached {
    std::uint64_t key = 0;
    double cost = 0;
    int from = 0; ///< A position in the previous stage's list.
};

using StateList = std::vector<Reached>;

/// Packs counts into a key that sorts as the sweep does. A type that has no choice takes no bits.
class StateKeys {
public:
    StateKeys(const Costing& costing, const std::vector<StateBox>& boxes) : fields_(costing.types()) {
        for (int rank = costing.types() - 1; rank >= 0; --rank) {
            const int type = costing.typeAtRank(rank);
            int most = 0;
            bool free = false;
            for (const StateBox& box : boxes) {
                most = std::max(most, box.most[type]);
                free |= box.least[type] != box.most[type];
            }
            const auto bits = free ? static_cast<int>(std::bit_width(static_cast<unsigned>(most))) : 0;
            fields_[type] = {bits_, (std::uint64_t{1} << bits) - 1};
            bits_ += bits;
        }
    }

    bool fit() const { return bits_ < 64; }
    bool isFree(int type) const { return fields_[type].mask != 0; }
    std::uint64_t stride(int type) const { return std::uint64_t{1} << fields_[type].shift; }
    int count(std::uint64_t key, int type) const {
        return static_cast<int>(key >> fields_[type].shift & fields_[type].mask);
    }
    std::uint64_t pack(const Counts& state) const {
        std::uint64_t key = 0;
        for (int type = 0; type < countOf(state); ++type)
            key |= (static_cast<std::uint64_t>(state[type]) & fields_[type].mask) << fields_[type].shift;
        return key;
    }

private:
    struct BitField {
        int shift = 0;
        std::uint64_t mask = 0;
    };

    std::vector<BitField> fields_;
    int bits_ = 0;
};

class Programme {
public:
    Programme(const Costing& costing, const PathLimits& limits, const std::stop_token& stop)
        : costing_(costing), limits_(limits), stop_(stop), keys_(costing, limits.boxes) {}

    CheapestPath run() && {
        tooLarge_ = !keys_.fit();
        for (int stage = 0; stage < costing_.stages() && !abandoned() && !stages_.back().empty(); ++stage) {
            path_.lastStage = stage;
            advance(stage);
        }
        using enum CheapestPath::Outcome;
        path_.outcome = tooLarge_ ? TooLarge : stop_.stop_requested() ? Stopped : stages_.back().empty() ? None : Found;
        if (path_.outcome == Found)
            traceBack();
        return std::move(path_);
    }

private:
    bool abandoned() const { return tooLarge_ || stop_.stop_requested(); }
    bool hasRoomFor(std::size_t states) const { return held_ + states <= limits_.mostBytes / sizeof(Reached); }

    /// The smallest box around the list, within the stage's own.
    StateBox boxAround(const StateList& list, int stage, const Counts& reach) const {
        StateBox box = limits_.boxes[stage];
        for (int type = 0; type < costing_.types(); ++type) {
            if (!keys_.isFree(type))
                continue;
            const auto countIn = [&](const Reached& state) { return keys_.count(state.key, type); };
            const auto [least, most] = std::ranges::minmax(list, {}, countIn);
            box.least[type] = std::max(box.least[type], countIn(least));
            box.most[type] = std::min(box.most[type], countIn(most) + reach[type]);
        }
        return box;
    }

    /// The stage's feasible states, each with its own cost alone.
    StateList costStates(int stage, double ceiling) {
        const StateBox box = boxAround(stages_.back(), stage, costing_.stage(stage).mostAdded);
        StateList states;
        if (!std::ranges::equal(box.least, box.most, std::less_equal()))
            return states;
        const auto keep = [&](const Counts& state, double cost) {
            states.push_back({keys_.pack(state), cost});
            tooLarge_ = !hasRoomFor(2 * states.size());
            return tooLarge_ ? -infinity : ceiling;
        };
        const SweepTally tally = sweepStates(costing_, stage, box, ceiling, keep, stop_);
        path_.costed += tally.costed;
        path_.metCeiling |= tally.metCeiling;
        return states;
    }

    /// Merges the list with a copy that has `units` more of the type, keeping the cheaper of two equal states.
    void spread(StateList& list, int type, int units, int most, StateList& merged) const {
        const std::uint64_t shift = keys_.stride(type) * static_cast<std::uint64_t>(units);
        merged.clear();
        merged.reserve(2 * list.size());
        auto stayed = list.begin();
        for (Reached moved : list) {
            if (keys_.count(moved.key, type) + units > most)
                continue;
            moved.key += shift;
            for (; stayed != list.end() && stayed->key < moved.key; ++stayed)
                merged.push_back(*stayed);
            if (stayed != list.end() && stayed->key == moved.key) {
                moved = stayed->cost <= moved.cost ? *stayed : moved;
                ++stayed;
            }
            merged.push_back(moved);
        }
        merged.insert(merged.end(), stayed, list.end());
        list.swap(merged);
    }

    /// The cheapest way into each state of the box that one stage's construction can reach.
    StateList reachInto(const StateBox& box, int stage, std::size_t alsoHeld) {
        StateList list = stages_.back();
        for (int position = 0; position < countOf(list); ++position)
            list[position].from = position;
        StateList scratch;
        for (int type = 0; type < costing_.types(); ++type) {
            if (!keys_.isFree(type))
                continue;
            const int mostAdded = costing_.stage(stage).mostAdded[type];
            // Each merge doubles the span of additions that the list covers.
            for (int covered = 0; covered < mostAdded;) {
                tooLarge_ |= !hasRoomFor(alsoHeld + 3 * list.size());
                if (abandoned())
                    return {};
                const int units = std::min(covered + 1, mostAdded - covered);
                spread(list, type, units, box.most[type], scratch);
                covered += units;
            }
            std::erase_if(list, [&](const Reached& state) { return keys_.count(state.key, type) < box.least[type]; });
        }
        return list;
    }

    void advance(int stage) {
        const std::vector<double>& floors = limits_.floors;
        const double ceiling =
            limits_.ceiling - (floors.empty() ? 0 : std::reduce(floors.begin() + stage + 1, floors.end()));
        StateList states = costStates(stage, ceiling - std::ranges::min(stages_.back(), {}, &Reached::cost).cost);
        const StateList ways =
            states.empty() ? StateList()
                           : reachInto(boxAround(states, stage, Counts(costing_.types())), stage, states.size());
        auto way = ways.begin();
        auto kept = states.begin();
        for (const Reached& state : states) {
            while (way != ways.end() && way->key < state.key)
                ++way;
            if (way == ways.end() || way->key != state.key)
                continue;
            if (const double cost = way->cost + state.cost; cost <= ceiling)
                *kept++ = {state.key, cost, way->from};
            else
                path_.metCeiling = true;
        }
        stages_.emplace_back(states.begin(), kept);
        held_ += stages_.back().size();
        path_.kept += countOf(stages_.back());
    }

    void traceBack() {
        path_.plan = Plan(costing_.stages(), costing_.types());
        Reached state = std::ranges::min(stages_.back(), {}, &Reached::cost);
        for (int stage = costing_.stages() - 1; stage >= 0; --stage) {
            for (int type = 0; type < costing_.types(); ++type) {
                const int built = keys_.isFree(type) ? keys_.count(state.key, type) : limits_.boxes[stage].least[type];
                path_.plan.at(stage, type) = built;
                if (stage + 1 < costing_.stages())
                    path_.plan.at(stage + 1, type) -= built;
            }
            state = stages_[stage][state.from];
        }
    }

    const Costing& costing_;
    const PathLimits& limits_;
    const std::stop_token& stop_;
    StateKeys keys_;
    std::vector<StateList> stages_{StateList(1)}; ///< The first is today, with nothing built.
    std::size_t held_ = 0;
    bool tooLarge_ = false;
    CheapestPath path_;
};

} // namespace

CheapestPath cheapestPath(const Costing& costing, const PathLimits& limits, const std::stop_token& stop) {
    return Programme(costing, limits, stop).run();
}

} // namespace gridwright
