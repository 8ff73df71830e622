#pragma once

#include "ui/document/case_review.h"
#include "ui/simulation/shown_year.h"

#include <QSplitter>

class QMenu;
class QTabWidget;

namespace gridwright {

class AppraisalPanel;
class ComparePanel;
class DiagramPanel;
class Exporter;
class GenerationPanel;
class ProblemsList;
class ReliabilityPanel;
class ResultPanel;
class RunControls;
class RunsList;
class SettingsForm;
class SimulateControls;
class SimulationPanel;
class TablesPanel;
class WhatIfActions;

/// The open study with what follows it. The panels know these, and not each other.
struct Studio {
    Document document;
    CaseReview review{document};
    RunWorker worker{document};
    ShownPlan shown{document, worker};
    Simulator simulator{document, shown, worker};
    ShownYear year{document, shown, simulator};
};

/// Lays out the panels and connects them. A new view is one more tab in `centre` or `bottom`.
class Workspace : public QSplitter {
    Q_OBJECT

public:
    explicit Workspace(Studio& studio);

    /// Turns to the views with which work on a newly opened study begins.
    void begin(const QStringList& readingWarnings);
    /// Deletes what is selected in the view that has the focus.
    void deleteSelected();
    void showTable(Table table);
    /// Turns to that tab, even in a case that has no outage rates.
    void showReliability();
    void saveLayout() const;
    Exporter& exporter() const { return *exporter_; }

    DiagramPanel* const diagram;
    TablesPanel* const tables;
    ComparePanel* const compare;
    RunsList* const runs;
    RunControls* const controls;
    ResultPanel* const result;
    QMenu* const judgement;
    WhatIfActions* const whatIf;
    SimulateControls* const simulating;
    SimulationPanel* const simulation;
    AppraisalPanel* const appraisal;
    QTabWidget* const centre;
    QTabWidget* const bottom;
    QAction* const taller;

signals:
    /// Some have come into sight, or gone out of it.
    void tabsChanged();

private:
    void fillCentre();
    void addCompare();
    void fillBottom();
    void addNetworkTabs();
    void addSimulation();
    void addReliability();
    void drawOverlay();
    void offerTabs();
    void offerTallerBottom(QSplitter& stack);
    QWidget* leftPanel();
    QWidget* rightPanel();
    void followKind();
    void showPlace(const Place& place);

    Studio& studio_;
    SettingsForm* settings_;
    ProblemsList* problems_;
    GenerationPanel* generation_ = nullptr;
    QList<QSplitter*> splitters_;
    ReliabilityPanel* reliability_ = nullptr;
    Exporter* exporter_ = nullptr;
    QWidget* areas_ = nullptr;
    QWidget* budget_ = nullptr;
    QWidget* operation_ = nullptr;
    QWidgetList peakTabs_; ///< Those that show the flows at the peak, which do not judge a total-cost plan.
    QByteArray lowLayout_; ///< That of the bottom panel before it was made taller.
    bool hiddenForCompare_ = false;
};

} // namespace gridwright
