#pragma once

#include "engine/model/finding.h"
#include "engine/search/algorithm.h"
#include "engine/study/run.h"
#include "engine/study/stops.h"

namespace gridwright {

struct Restrictions;

/// What a search is asked beyond the run's request. Only the search of a network takes these.
struct SearchExtras {
    const Restrictions* restrictions = nullptr;
    const Plan* start = nullptr;    ///< Over all the case's stages and projects.
    bool offersPartialPlan = false; ///< Where no plan can exist.
};

/// Rows of text for a terminal.
struct Listing {
    std::vector<std::vector<std::string>> rows;
    std::string alignment; ///< An l or an r for each column.
};

struct Assumption {
    std::string item;
    std::string text;
};

/// Gives the label of a project. It refers to the case that it was made from.
using ProjectLabels = std::function<std::string(int project)>;

/// All in which the planning of a network differs from that of a generation system. It has no state.
class StudyKind {
public:
    virtual ~StudyKind() = default;

    /// "transmission"
    virtual std::string_view name() const = 0;
    /// Whether there are buses and circuits, and so a diagram, power flows, outages and plans made by hand.
    virtual bool hasNetwork() const = 0;

    /// The default comes first.
    virtual std::span<const Algorithm> algorithms() const = 0;
    virtual ProblemSize problemSize(const Case& network, const Settings& settings) const = 0;
    /// Over all the case's stages and projects.
    virtual Plan emptyPlan(const Case& network) const = 0;
    /// The most of one project that any plan may add in a stage.
    virtual int mostAddedAtOnce() const = 0;
    /// Whether the case lets a plan build the project.
    virtual bool isCandidate(const Case& network, int project) const = 0;

    /// What can be said of a valid study without solving it, such as why no plan can exist.
    virtual std::vector<Finding> review(const Case& network, const Settings& settings) const = 0;
    /// Completes a run whose study is valid and whose request is spelled out.
    virtual void search(Run& run, const SearchExtras& extras, const Stops& stops, const ProgressSink& sink) const = 0;
    /// Gives the run the plan and its verdict, unless the stop comes first. Throws InputError if the study is not
    /// valid.
    virtual void check(Run& run, const Plan& plan, const std::stop_token& stop) const = 0;

    /// "corridor"
    virtual std::string_view projectNoun() const = 0;
    /// "2-6"; with its row, "2-6#14", where several corridors join the same buses. Ask once for many projects.
    virtual ProjectLabels projectLabels(const Case& network) const = 0;
    /// ", stage 2" or ", 2016"; empty for a network with only one stage.
    virtual std::string stageSuffix(const Case& network, int stage) const = 0;
    /// "6 buses · 15 corridors"
    virtual std::string sizeInWords(const Case& network) const = 0;
    /// "the circuits that this network needs"
    virtual std::string_view goalInWords() const = 0;
    virtual std::string settingsInWords(const Case& network, const Settings& settings) const = 0;
    /// What the case holds and what was asked of it.
    virtual std::vector<Assumption> assumptions(const Case& network, const Settings& settings) const = 0;
    virtual std::string planInWords(const Case& network, const Plan& plan) const = 0;
    /// How a user writes a plan as text.
    virtual std::string planTextHelp(const Case& network) const = 0;
    virtual std::vector<Listing> planListings(const Case& network, const Plan& plan, const Verdict& verdict) const = 0;
    virtual bool discountsCost(const Case& network, const Settings& settings) const = 0;
    virtual std::vector<std::string> verdictInWords(const Case& network, const Settings& settings,
                                                    const Verdict& verdict) const = 0;
    /// For a run that finished by itself without a plan.
    virtual std::string whyNoPlan(const Run& run) const = 0;
};

const StudyKind& transmissionKind();
const StudyKind& generationKind();

/// The one place where the kind is chosen.
inline const StudyKind& kindOf(const Case& network) {
    return network.generation ? generationKind() : transmissionKind();
}

} // namespace gridwright
