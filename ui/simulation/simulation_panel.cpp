#include "ui/simulation/simulation_panel.h"

#include "engine/report/cost_tables.h"
#include "engine/study/total_cost_wording.h"
#include "ui/common/inputs.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/simulation/cost_views.h"
#include "ui/simulation/duration_plot.h"
#include "ui/simulation/generation_plot.h"
#include "ui/simulation/heat_map.h"
#include "ui/simulation/hour_bar.h"
#include "ui/simulation/series_choice.h"

namespace gridwright {
namespace {

enum SimulationPage { GenerationPage, DurationPage, HeatMapPage, CostPage };

} // namespace

SimulationPanel::SimulationPanel(const Document& document, ShownYear& shown)
    : shown_(shown), exportMenu_(new QMenu(this)), stale_(new Notice), notes_(new Notice), invitation_(mutedLabel()),
      tabs_(new QTabBar), pages_(new QStackedWidget), side_(new Choice({tr("With the plan"), tr("Before the plan")})),
      series_(new SeriesChoice(document, shown)), compares_(new QCheckBox(tr("Both"))), caption_(mutedLabel()),
      showAll_(new QPushButton(tr("Zoom out"))), costs_(new ReportTable("costs")), saving_(plainLabel()) {
    stale_->setObjectName("simulationStale");
    notes_->setObjectName("simulationNotes");
    invitation_->setAlignment(Qt::AlignCenter);
    invitation_->setMargin(40);
    results_ = makeResults();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(stale_);
    layout->addWidget(notes_);
    layout->addWidget(invitation_, 1);
    layout->addWidget(results_, 1);
    setFocusProxy(tabs_);

    connect(&shown.simulator(), &Simulator::changed, this, &SimulationPanel::refresh);
    connect(&shown, &ShownYear::yearChanged, this, &SimulationPanel::tabulateCosts);
    connect(&shown, &ShownYear::yearChanged, this, &SimulationPanel::offerControls);
    refresh();
}

SimulationPlot& SimulationPanel::plot() const {
    return *plots_[tabs_->currentIndex()];
}

QWidget* SimulationPanel::makeResults() {
    auto* duration = new DurationPlot(shown_);
    auto* heat = new HeatMap(shown_);
    plots_ = {new GenerationPlot(shown_), duration, heat, new CostChart(shown_)};
    for (const QString& title : {tr("Generation"), tr("Duration curves"), tr("Heat map"), tr("Cost")}) {
        const int page = tabs_->addTab(title);
        pages_->addWidget(page == CostPage ? makeCostPage() : plots_[page]);
        connect(plots_[page], &SimulationPlot::zoomChanged, this, [this] { showAll_->setEnabled(plot().isZoomed()); });
    }
    tabs_->setObjectName("simulationPages");
    tabs_->setAccessibleName(tr("Plots"));
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    caption_->setObjectName("simulationCaption");
    caption_->setWordWrap(false);
    caption_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* exports = new QPushButton(tr("Export"));
    exports->setObjectName("exportSimulation");
    exports->setToolTip(tr("Write this plot as a picture, or the simulation as CSV files"));
    exports->setMenu(exportMenu_);
    auto* top = new QHBoxLayout;
    top->setContentsMargins(4, 4, 4, 0);
    top->setSpacing(12);
    top->addWidget(tabs_);
    top->addWidget(caption_, 1);
    top->addWidget(exports);

    auto* results = new QWidget;
    auto* layout = new QVBoxLayout(results);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(top);
    layout->addWidget(makeControls());
    layout->addWidget(pages_, 1);
    layout->addWidget(new HourBar(shown_, HourBar::Under::Plots));

    const auto plotSeries = [this, duration, heat] {
        duration->showSeries(series_->series(), compares_->isChecked());
        heat->showSeries(series_->series());
    };
    connect(series_, &SeriesChoice::changed, this, plotSeries);
    connect(compares_, &QCheckBox::toggled, this, plotSeries);
    connect(tabs_, &QTabBar::currentChanged, pages_, &QStackedWidget::setCurrentIndex);
    connect(tabs_, &QTabBar::currentChanged, this, &SimulationPanel::offerControls);
    return results;
}

QWidget* SimulationPanel::makeControls() {
    side_->setObjectName("plottedSide");
    side_->setAccessibleName(tr("Network"));
    side_->setToolTip(tr("The network that the plots, the diagram and Operation show"));
    side_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    compares_->setObjectName("plotBoth");
    compares_->setToolTip(tr("Draw the curves before the plan and with it together"));
    compares_->setChecked(true);
    showAll_->setObjectName("plotAll");
    showAll_->setToolTip(tr("Show the whole plot again (double click, or 0)"));
    QLabel* hint = mutedLabel(tr("Scroll to zoom, drag to pan."));
    hint->setWordWrap(false);
    hint->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* controls = new QWidget;
    auto* row = new QHBoxLayout(controls);
    row->setContentsMargins(4, 4, 4, 4);
    for (QWidget* control : QWidgetList{side_, compares_, series_})
        row->addWidget(control);
    row->addWidget(hint, 1);
    row->addWidget(showAll_);
    connect(side_, &Choice::activated, this, [this](int item) { shown_.showAfterPlan(item == 0); });
    connect(showAll_, &QPushButton::clicked, this, [this] { plot().showAll(); });
    connect(tabs_, &QTabBar::currentChanged, controls,
            [controls](int page) { controls->setVisible(page != CostPage); });
    return controls;
}

QWidget* SimulationPanel::makeCostPage() {
    saving_->setObjectName("saving");
    saving_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    saving_->setMargin(4);
    auto* page = new QWidget;
    auto* grid = new QGridLayout(page);
    grid->setContentsMargins(0, 4, 0, 0);
    grid->addWidget(plots_[CostPage], 0, 0, 2, 1);
    grid->addWidget(saving_, 0, 1);
    grid->addWidget(costs_, 1, 1);
    grid->setRowStretch(1, 1);
    grid->setColumnStretch(0, 2);
    grid->setColumnStretch(1, 3);
    return page;
}

void SimulationPanel::refresh() {
    const Simulator& simulator = shown_.simulator();
    const std::shared_ptr<const Simulated> result = simulator.result();
    results_->setVisible(result != nullptr);
    invitation_->setVisible(!result);
    invitation_->setText(simulator.isBusy()
                             ? tr("Simulating…")
                             : tr("Press Simulate (Ctrl+F5) to dispatch every hour at least cost, in the existing "
                                  "network and with the plan that is shown."));
    stale_->say(simulator.whyStale(), Tone::Caution);
}

void SimulationPanel::offerControls() {
    if (!shown_.result())
        return notes_->dismiss();
    const int page = tabs_->currentIndex();
    const bool hasPlan = shown_.result()->after != nullptr;
    side_->setVisible(hasPlan);
    side_->setCurrentIndex(shown_.isAfterPlan() ? 0 : 1);
    compares_->setVisible(hasPlan && page == DurationPage);
    series_->setVisible(page == DurationPage || page == HeatMapPage);
    showAll_->setEnabled(plot().isZoomed());
    const bool isSecure = shown_.result()->question.settings.security != Security::None;
    caption_->setText(page != CostPage ? shown_.inWords()
                                       : (hasPlan ? shown_.result()->planName : tr("The existing network")) +
                                             (isSecure ? tr(", N-1") : QString()));

    constexpr int mostNotes = 3;
    QStringList notes = toQt(shown_.simulation()->notes);
    if (const QString missing = toQt(missingHoursInWords(shown_.network(), shown_.simulation()->cost));
        !missing.isEmpty())
        notes.prepend(missing);
    notes.removeDuplicates();
    notes_->say(withColumnTitles(notes.mid(0, mostNotes).join(' ')), Tone::Caution);
    notes_->setToolTip(notes.size() > mostNotes ? asRichText(notes.join('\n')) : QString());
}

void SimulationPanel::tabulateCosts() {
    if (!shown_.result())
        return costs_->clearReport();
    const Simulated& result = *shown_.result();
    const Case& network = shown_.network();
    const TotalCost& before = result.before->cost;
    const AccentedTable costs =
        result.after ? costTable(network, before, result.after->cost) : costTable(network, before);
    costs_->showTable(costs.table, [sums = costs.accented](int row) {
        return sums.contains(row) ? std::optional(Tone::Accent) : std::nullopt;
    });
    saving_->setText(result.after
                         ? toQt(savingInWords(network, before, result.after->cost))
                         : tr("Operating the existing network costs %1.").arg(toQt(totalInWords(network, before))));
    saving_->setVisible(before.isComplete() && !saving_->text().isEmpty());
}

} // namespace gridwright
