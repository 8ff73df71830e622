#pragma once

#include "engine/model/projects.h"
#include "engine/model/settings.h"

namespace gridwright {

enum class RuleKind {
    Excludes, ///< Not both get something new.
    Requires, ///< In each stage, the first has something new only if the other has.
};

/// The projects that a rule's name may stand for: those with that name or, failing that, with that label.
std::vector<int> projectsNamed(const Case& network, std::string_view name);

/// Every project of a valid case, and all that a plan must obey other than the network. Stages are the case's or, where
/// one stage is studied alone, that one.
class Portfolio {
public:
    struct Entry {
        Asset asset;
        double cost = 0;
        int least = 0;
        int most = 0;       ///< 0 for what the study cannot build; see canBuild.
        int firstStage = 0; ///< From 0. It may lie beyond the last.
    };
    struct Rule {
        RuleKind kind = RuleKind::Excludes;
        int project = 0;
        int other = 0;
    };

    Portfolio(const Case& network, const Settings& settings);

    /// Least investment looks at the peak alone, so it builds no storage, and with fixed dispatch no generator or link.
    static bool canBuild(ProjectKind kind, const Settings& settings);

    int count() const { return countOf(entries_); }
    int stageCount() const { return countOf(weights_); }
    const Entry& operator[](int project) const { return entries_[project]; }
    /// With those that the case implies: a corridor is either uprated or gets new circuits.
    std::span<const Rule> rules() const { return rules_; }
    /// The most that the stage may invest, undiscounted. Infinite if there is no limit.
    double stageBudget(int stage) const { return stageBudgets_[stage]; }
    /// Whether it has nothing but circuits, which may be built at any time and in any combination.
    bool isPlain() const;

    Plan emptyPlan() const { return {stageCount(), count()}; }
    Plan toCasePlan(const Plan& plan) const;
    /// For a single stage, what is built by then. It takes Plan(), and a plan over the corridors alone.
    Plan fromCasePlan(const Plan& plan) const;

    double investmentIn(const Plan& plan, int stage) const;
    double discountedInvestment(const Plan& plan) const;
    bool withinCounts(const Plan& plan) const;
    /// By how much the plan passes the study's budget and the stages', with room for rounding.
    double overspending(const Plan& plan) const;
    bool obeys(const Plan& plan, const Rule& rule) const;
    /// A sentence for each rule, earliest stage and stage's budget that the plan breaks.
    std::vector<std::string> brokenRules(const Case& network, const Plan& plan) const;

private:
    std::vector<Entry> entries_;
    std::vector<Rule> rules_;
    std::vector<double> weights_;
    std::vector<double> stageBudgets_;
    double budget_;
    std::optional<int> onlyStage_;
    int caseStageCount_;
};

/// A case and a plan for code that knows of no project but circuits.
struct AsBuilt {
    /// What the plan has built by the stage, other than circuits, exists. There are no such candidates, and no rules.
    Case network;
    Plan circuits;
};

/// Rows keep their numbers. The stage is the case's.
AsBuilt asBuilt(const Case& network, const Plan& plan, int stage);
/// Gives the corridor its uprated rating and reactance. Its emergency rating rises in proportion.
void uprate(Corridor& corridor);

} // namespace gridwright
