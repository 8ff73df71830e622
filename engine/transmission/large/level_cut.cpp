// From Σ g_j(n_j) ≥ need to a row of the LP. Each step holds for whole plans, and cuts off fractional ones.
//
// 1. Grant each project any amount h_j, whatever its level: Σ max(g_j − h_j, 0) ≥ need − Σ h_j. A project that is
//    nearly certain to help is best granted its help, and one that is nearly certain to harm a negative amount. These
//    are the knapsack cover inequalities. Projects that can do very little are granted all of it, and leave the row.
// 2. Divide by the need that is left, and apply a function f that rises, has f(a) + f(b) ≥ f(a + b), and f(1) = 1. Both
//    min(a, 1) and mixed-integer rounding are of that kind.
// 3. Round the gains up to multiples of 2⁻²⁰, so that their differences are exact in single precision.
#include "engine/transmission/large/level_cut.h"

#include <array>
#include <cmath>
#include <utility>

namespace gridwright {
namespace {

/// The function of step 2, for a unit of at most 1.
class ShareRounding {
public:
    explicit ShareRounding(double unit)
        : perUnit_(1 / unit), whole_(std::ceil(perUnit_)), fraction_(perUnit_ - (whole_ - 1)) {}

    bool isSafe() const { return fraction_ > 1e-3; }
    double operator()(double share) const {
        if (share >= 1)
            return 1;
        const double units = share * perUnit_;
        const double whole = static_cast<int>(units);
        return (whole + std::min((units - whole) / fraction_, 1.0)) / whole_;
    }

private:
    double perUnit_;
    double whole_;
    double fraction_;
};

class CutShaper {
public:
    CutShaper(const PlanLevels& levels, const LevelChances& chances, const LevelRelief& relief)
        : levels_(levels), relief_(relief), needMw_(relief.needMw) {
        for (const int project : levels.projects()) {
            if (levels.least(project) == levels.most(project))
                needMw_ -= relief.gainsMw[levels.slot(project, levels.most(project))];
        }
        grantsMw_.reserve(levels.open().size());
        for (const int project : levels.open()) {
            const int begin = countOf(outcomes_);
            for (int level = levels.least(project); level <= levels.most(project); ++level) {
                const int slot = levels.slot(project, level);
                if (chances.bySlot[slot] > 1e-4)
                    outcomes_.push_back({relief.gainsMw[slot], chances.bySlot[slot]});
            }
            const auto own = std::span(outcomes_).subspan(begin);
            std::ranges::sort(own, {}, &Outcome::gainMw);
            const double grantMw = own.empty() || std::isinf(own.front().gainMw) ? 0 : own.front().gainMw;
            if (!own.empty() && own.back().gainMw > grantMw)
                doubts_.push_back({countOf(grantsMw_), begin, countOf(outcomes_)});
            else
                outcomes_.resize(begin);
            grantsMw_.push_back(grantMw);
            needMw_ -= grantMw;
        }
    }

    std::vector<double> shares(double& cover) {
        if (!(needMw_ > leastNeedMw))
            return {};
        chooseGrants();
        cover = bestRounding().second;
        std::vector<double> shares(levels_.slotCount());
        for (int index = 0; const int project : levels_.open()) {
            const double grantMw = grantsMw_[index++];
            for (int slot = levels_.slot(project, levels_.least(project));
                 slot <= levels_.slot(project, levels_.most(project)); ++slot)
                shares[slot] = (relief_.gainsMw[slot] - grantMw) / needMw_;
        }
        return shares;
    }

    std::optional<LevelCut> shape() {
        if (!(needMw_ > leastNeedMw))
            return std::nullopt;
        chooseGrants();
        const auto [unit, cover] = bestRounding();
        if (cover > 1 - 0.01)
            return std::nullopt;
        dropTail(std::min(0.01, (1 - cover) / 4));
        const ShareRounding rounding(unit);
        LevelCut cut{.least = 1, .violation = 1 - cover};
        for (int index = 0; const int project : levels_.open()) {
            const double grantMw = grantsMw_[index++];
            double before = 0;
            for (int level = levels_.least(project); level <= levels_.most(project); ++level) {
                constexpr double grain = 1 << 20;
                const int slot = levels_.slot(project, level);
                const double gainMw = relief_.gainsMw[slot] - grantMw;
                const double share =
                    gainMw > 0 ? std::min(std::ceil(rounding(gainMw / needMw_) * grain + 1e-3) / grain, 1.0) : 0;
                if (level == levels_.least(project)) {
                    cut.least -= share;
                } else if (share != before) {
                    cut.columns.push_back(slot);
                    cut.coefficients.push_back(static_cast<float>(share - before));
                }
                before = share;
            }
        }
        return cut;
    }

private:
    static constexpr double leastNeedMw = 1e-5;

    struct Outcome {
        double gainMw = 0;
        double chance = 0;
    };
    /// A project whose gain the fractional plan leaves in doubt. Its outcomes rise, and the first is granted.
    struct Doubt {
        int index = 0; ///< Among the open projects.
        int begin = 0;
        int end = 0;
    };

    template <class Function>
    double coverBy(double needMw, Function function) const {
        double cover = 0;
        for (const Doubt& doubt : doubts_) {
            for (int outcome = doubt.begin; outcome < doubt.end; ++outcome) {
                if (const double gainMw = outcomes_[outcome].gainMw - grantsMw_[doubt.index]; gainMw > 0)
                    cover += outcomes_[outcome].chance * function(gainMw / needMw);
            }
        }
        return cover;
    }

    /// Grants the likeliest gains first, and keeps as many grants as leave the least cover.
    void chooseGrants() {
        struct Raise {
            double chance;
            int index;
            double toMw;
        };
        std::vector<Raise> raises;
        for (const Doubt& doubt : doubts_) {
            double chance = 0;
            for (int outcome = doubt.end - 1; outcome > doubt.begin; --outcome) {
                chance += outcomes_[outcome].chance;
                raises.push_back({chance, doubt.index, outcomes_[outcome].gainMw});
            }
        }
        std::ranges::stable_sort(raises, std::greater(), &Raise::chance);
        const auto clipped = [](double share) { return std::min(share, 1.0); };
        double leastCover = coverBy(needMw_, clipped);
        std::vector<double> bestMw = grantsMw_;
        double bestNeedMw = needMw_;
        double triedMw = needMw_;
        for (const Raise& raise : raises) {
            const double leftMw = needMw_ - (raise.toMw - grantsMw_[raise.index]);
            if (!(leftMw > std::max(0.02 * bestNeedMw, leastNeedMw)))
                continue;
            grantsMw_[raise.index] = raise.toMw;
            needMw_ = leftMw;
            if (needMw_ > 0.95 * triedMw)
                continue;
            triedMw = needMw_;
            if (const double cover = coverBy(needMw_, clipped); cover < leastCover) {
                leastCover = cover;
                bestMw = grantsMw_;
                bestNeedMw = needMw_;
            }
        }
        grantsMw_ = std::move(bestMw);
        needMw_ = bestNeedMw;
    }

    /// The unit, and the cover that it leaves.
    std::pair<double, double> bestRounding() const {
        std::pair best(1.0, coverBy(needMw_, ShareRounding(1)));
        for (const Doubt& doubt : doubts_) {
            for (int outcome = doubt.begin; outcome < doubt.end; ++outcome) {
                const double unit = (outcomes_[outcome].gainMw - grantsMw_[doubt.index]) / needMw_;
                if (unit >= 1 || unit < 0.1 || unit * outcomes_[outcome].chance < 0.05 || !ShareRounding(unit).isSafe())
                    continue;
                if (const double cover = coverBy(needMw_, ShareRounding(unit)); cover < best.second - 0.01)
                    best = {unit, cover};
            }
        }
        return best;
    }

    /// Grants the weakest projects all that they can gain, up to this share of the need together.
    void dropTail(double share) {
        constexpr int classes = 40;
        std::vector<std::pair<int, double>> greatest;
        greatest.reserve(grantsMw_.size());
        std::array<double, classes + 1> sumsMw{};
        for (int index = 0; const int project : levels_.open()) {
            double mostMw = -infinity;
            for (int level = levels_.least(project); level <= levels_.most(project); ++level)
                mostMw = std::max(mostMw, relief_.gainsMw[levels_.slot(project, level)]);
            const double furtherMw = mostMw - grantsMw_[index++];
            const int size = std::ilogb(std::clamp(std::ldexp(furtherMw / needMw_, classes), 1.0, 0x1p40));
            greatest.emplace_back(size, mostMw);
            sumsMw[size] += furtherMw;
        }
        int kept = 0;
        for (double leftMw = share * needMw_; kept < classes && sumsMw[kept] <= leftMw; ++kept)
            leftMw -= sumsMw[kept];
        for (int index = 0; const auto& [size, mostMw] : greatest) {
            if (size < kept)
                needMw_ -= mostMw - std::exchange(grantsMw_[index], mostMw);
            ++index;
        }
    }

    const PlanLevels& levels_;
    const LevelRelief& relief_;
    double needMw_;
    std::vector<double> grantsMw_; ///< By open project.
    std::vector<Outcome> outcomes_;
    std::vector<Doubt> doubts_;
};

} // namespace

std::optional<LevelCut> strongestCut(const PlanLevels& levels, const LevelChances& chances, const LevelRelief& relief) {
    return CutShaper(levels, chances, relief).shape();
}

std::vector<double> sharesOfNeed(const PlanLevels& levels, const LevelChances& chances, const LevelRelief& relief,
                                 double& cover) {
    return CutShaper(levels, chances, relief).shares(cover);
}

} // namespace gridwright
