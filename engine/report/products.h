#pragma once

#include "engine/study/appraisal.h"
#include "engine/study/comparison.h"
#include "engine/study/study_kind.h"

#include <QStringList>

// What can be taken away from a study, for the studio and the command line alike.
namespace gridwright {

struct PlotOptions {
    Effort effort = Effort::Seconds;
    bool logEffort = true;
    bool logValue = true;
    bool wholeRange = false; ///< The band spans best to worst, not the middle half of the runs.
};

/// What the exports are made from.
struct Subject {
    std::shared_ptr<const Case> network; ///< The run's data, drawn as the study is now where they are still the same.
    Settings settings;
    std::shared_ptr<const Run> run; ///< May be null. It has the best bound that the study knows.
    Comparison comparison;          ///< May be empty.
    Situation situation;            ///< Of the diagram, and of the report's flows.
    PlotOptions plot;
    std::vector<ProjectAppraisal> appraised; ///< The run's projects, if they have been appraised already.

    Plan plan() const { return run ? run->plan.value_or(Plan()) : Plan(); }
    /// The run as a comparison of one.
    Comparison runAlone() const;
    bool comparesRuns() const;
};

/// The situation is the first scenario of the last stage that the run planned for.
Subject subjectOf(const Study& study, const std::shared_ptr<const Run>& run, Comparison comparison);

/// A campaign's runs, with the given plans that were checked on the same data and settings.
Comparison comparisonOf(const Campaign& campaign, const RunList& runs);

/// The named run and campaign. Without names: the last campaign or else all runs, and the last run or else the
/// campaign's best. A run that is named alone is compared with nothing. Throws InputError.
Subject chooseSubject(const Study& study, const std::string& runName, const std::string& campaignName);

enum class Product {
    Plan,
    Schedule,
    Flows,
    Overloads,
    Transfers,
    Matpower,
    Curves,
    Table,
    Runs,
    Plans,
    Diagram,
    Convergence,
    BoxPlot,
    TimeToTarget,
    Report
};

struct ProductSpec {
    Product product;
    const char* option; ///< On the command line, and in suggested file names.
    const char* title;
    const char* help;
    QStringList suffixes;
    const StudyKind* onlyFor = nullptr;

    /// Whether it needs fonts and widgets, and so the studio's program.
    bool isDrawn() const { return suffixes.front() != "csv" && product != Product::Matpower; }
};

/// In the order of Product.
std::span<const ProductSpec> products();

inline const ProductSpec& specOf(Product product) {
    return products()[static_cast<std::size_t>(product)];
}

/// What the subject lacks for that product, if anything.
std::optional<std::string> whyUnavailable(Product product, const Subject& subject);

} // namespace gridwright
