#include "engine/generation/obstacles.h"
#include "engine/generation/stage_verifier.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/search/planners.h"
#include "engine/study/generation_wording.h"
#include "engine/study/run_steps.h"
#include "engine/study/study_kind.h"

namespace gridwright {
namespace {

void addGenerationNotes(Run& run, const Plan& plan) {
    for (const auto& note : {roundingNote(*run.network), lifeNote(*run.network, plan)}) {
        if (note)
            run.notes.push_back(*note);
    }
}

class GenerationKind final : public StudyKind {
public:
    std::string_view name() const override { return "generation"; }
    bool hasNetwork() const override { return false; }

    std::span<const Algorithm> algorithms() const override { return planners_.algorithms(); }

    ProblemSize problemSize(const Case& system, const Settings& /*settings*/) const override {
        return {countOf(system.plantTypes), countOf(system.demand)};
    }

    Plan emptyPlan(const Case& system) const override { return {countOf(system.demand), countOf(system.plantTypes)}; }
    int mostAddedAtOnce() const override { return limits::unitsInStage; }
    bool isCandidate(const Case& /*system*/, int /*project*/) const override { return true; }

    std::vector<Finding> review(const Case& system, const Settings& /*settings*/) const override {
        return findStageObstacles(Costing(system));
    }

    void search(Run& run, const SearchExtras& /*extras*/, const Stops& stops, const ProgressSink& sink) const override {
        const Watchdog watchdog(stops.search, run.request.timeLimitSeconds);
        const Costing costing(*run.network);
        const std::vector<Finding> obstacles = findStageObstacles(costing);
        addNotes(run, obstacles);
        if (!obstacles.empty()) {
            run.status = Status::Infeasible;
            return;
        }
        GenerationSession session(std::make_unique<GenerationSearch>(costing),
                                  sessionOptions(run.request, watchdog, stops, sink));
        planners_.plan(run.request.algorithm, session);
        concludeRun(run, session, stops, [&](const Plan& plan) { addGenerationNotes(run, plan); });
    }

    void check(Run& run, const Plan& plan, const std::stop_token& stop) const override {
        throwIfErrors(validateStudy(*run.network, run.settings));
        run.verdict = verifyGeneration(*run.network, plan, stop);
        if (run.verdict) {
            addGenerationNotes(run, plan);
            run.plan = plan;
        }
    }

    std::string_view projectNoun() const override { return "plant"; }

    ProjectLabels projectLabels(const Case& system) const override {
        return [&system](int project) { return system.plantTypes[project].name; };
    }

    std::string stageSuffix(const Case& system, int stage) const override {
        return concat(", ", system.demand[stage].year);
    }

    std::string sizeInWords(const Case& system) const override {
        return concat(countInWords(countOf(system.plants), "plant"), " · ",
                      countInWords(countOf(system.plantTypes), "candidate"), " · ",
                      countInWords(countOf(system.demand), "stage"));
    }

    std::string_view goalInWords() const override { return "the plants that this system needs"; }

    std::string settingsInWords(const Case& system, const Settings& /*settings*/) const override {
        return rulesInWords(*system.generation);
    }

    std::vector<Assumption> assumptions(const Case& system, const Settings& /*settings*/) const override {
        return generationAssumptions(system, *system.generation);
    }

    std::string planInWords(const Case& system, const Plan& plan) const override {
        return scheduleInWords(system, plan);
    }

    std::string planTextHelp(const Case& system) const override {
        const std::vector<PlantType>& types = system.plantTypes;
        if (types.empty())
            return "The case has no candidates to name.";
        return concat(
            "Name the candidates of each stage, with = and the number of units if there are several: “stage 1: ",
            types.front().name, "=3, ", types.back().name, "; stage 2: ", types.front().name, "”.");
    }

    std::vector<Listing> planListings(const Case& system, const Plan& plan, const Verdict& verdict) const override {
        return scheduleListings(system, plan, verdict);
    }

    bool discountsCost(const Case& /*system*/, const Settings& /*settings*/) const override { return true; }

    std::vector<std::string> verdictInWords(const Case& /*system*/, const Settings& /*settings*/,
                                            const Verdict& verdict) const override {
        return stagesInWords(verdict);
    }

    std::string whyNoPlan(const Run& run) const override {
        return run.status == Status::Infeasible
                   ? "No plan can exist."
                   : "No plan was found, but one may exist. Only dp can prove that there is none.";
    }

private:
    PlannerList<GenerationSession> planners_{generationAutoPlanner(), dpPlanner(), tunnelDpPlanner(), icaPlanner(),
                                             gaPlanner()};
};

} // namespace

const StudyKind& generationKind() {
    static const GenerationKind kind;
    return kind;
}

} // namespace gridwright
