#include "ui/generation/generation_panel.h"

#include "engine/generation/stage_verifier.h"
#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "engine/study/generation_wording.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/generation/stage_chart.h"
#include "ui/run/run_text.h"

#include <QBoxLayout>
#include <QTabWidget>

namespace gridwright {
namespace {

QWidget* chartPage(QBoxLayout::Direction direction, const QWidgetList& parts) {
    auto* page = new QWidget;
    auto* layout = new QBoxLayout(direction, page);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* part : parts)
        layout->addWidget(part, 1);
    return page;
}

/// The `types` columns after the first count units that are added.
void listFigures(ReportTable& view, FigureTable figures, int types) {
    const auto table = std::make_shared<const FigureTable>(std::move(figures));
    std::vector<ReportColumn> columns;
    for (int column = 0; column < countOf(table->headings); ++column) {
        const FigureTable::Heading& heading = table->headings[column];
        const bool isType = column >= 1 && column <= types;
        const auto cell = [table, column, isType](int row) {
            const double value = table->rows[row][column];
            if (!isType)
                return ReportCell{toQt(table->text(row, column)), value};
            return ReportCell{value > 0 ? "+" + toQt(table->text(row, column)) : "", value, Tone::Accent};
        };
        columns.push_back(
            {toQt(heading.title + "\n" + heading.unit), toQt(heading.help), ReportColumn::Kind::Number, cell});
    }
    view.setReport(std::move(columns), countOf(table->rows));
}

} // namespace

GenerationPanel::GenerationPanel(const Document& document, const ShownPlan& shown, const RunWorker& worker)
    : document_(document), shown_(shown), caption_(plainLabel()), schedule_(new ReportTable("schedule")),
      fuelMix_(new ReportTable("fuelMix")), costs_(new ReportTable("costBreakdown")) {
    using enum StageChart::Kind;
    const auto chart = [this](StageChart::Kind kind) { return charts_.emplace_back(new StageChart(kind)); };
    auto* tabs = new QTabWidget;
    tabs->setDocumentMode(true);
    tabs->addTab(chart(Capacity), tr("Capacity"));
    tabs->addTab(schedule_, tr("Schedule"));
    tabs->addTab(fuelMix_, tr("Fuel mix"));
    tabs->addTab(chartPage(QBoxLayout::TopToBottom, {chart(Lolp), chart(Reserve)}), tr("Reliability"));
    tabs->addTab(chart(Energy), tr("Energy"));
    tabs->addTab(chartPage(QBoxLayout::LeftToRight, {chart(Costs), costs_}), tr("Costs"));
    costs_->setFixedWidth(32 * fontMetrics().averageCharWidth());
    for (ReportTable* table : {schedule_, fuelMix_})
        table->setPlaceholder(tr("There is nothing to list until the problems in the data are mended."));
    caption_->setObjectName("planCaption");
    caption_->setContentsMargins(8, 0, 8, 4);
    setFocusProxy(tabs);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    layout->addWidget(tabs, 1);
    layout->addWidget(caption_);
    connect(&shown, &ShownPlan::runChanged, this, &GenerationPanel::follow);
    connect(&document, &Document::caseChanged, this, &GenerationPanel::follow);
    connect(&worker, &RunWorker::progressed, this, &GenerationPanel::follow);
}

void GenerationPanel::follow() {
    if (!document_.network().generation)
        return;
    const std::shared_ptr<const Run>& run = shown_.run();
    const std::optional<Plan> planned = run && run->network->generation ? run->plan : std::nullopt;
    const std::shared_ptr<const Case> system = planned ? run->network : document_.snapshot();
    const Plan plan = planned.value_or(Plan(countOf(system->demand), countOf(system->plantTypes)));
    if (!planned)
        caption_->setText(tr("The existing and committed plants, with nothing added."));
    else if (shown_.isLive())
        caption_->setText(tr("%1, in progress.").arg(toQt(run->name)));
    else
        caption_->setText(QString("%1: %2%3.")
                              .arg(toQt(run->name), outcomeText(*run),
                                   document_.isOutdated(*run) ? tr(" (outdated; drawn on its own data)") : ""));
    if (system == wantedSystem_ && plan == wantedPlan_)
        return;
    wantedSystem_ = system;
    wantedPlan_ = plan;
    job_.start(
        [system, plan](const std::stop_token& stop) {
            const bool valid = !hasErrors(validateCase(*system));
            return Picture{system, plan, valid ? verifyGeneration(*system, plan, stop).value_or(Verdict()) : Verdict()};
        },
        [this](const Picture& picture) { present(picture); },
        [this](const QString& message) { caption_->setText(message); });
}

void GenerationPanel::present(const Picture& picture) {
    for (StageChart* chart : charts_)
        chart->present(*picture.system, picture.verdict);
    for (ReportTable* table : {schedule_, fuelMix_, costs_})
        table->clearReport();
    if (picture.verdict.stages.empty())
        return;
    listFigures(*schedule_, scheduleTable(*picture.system, picture.plan, picture.verdict), picture.plan.projects());
    listFigures(*fuelMix_, fuelMixTable(*picture.system, picture.verdict), 0);
    listCosts(picture);
}

void GenerationPanel::listCosts(const Picture& picture) {
    std::vector<NamedCost> parts = costBreakdown(picture.verdict);
    parts.push_back({"Total", picture.verdict.cost});
    const auto amount = [parts](int row) {
        return ReportCell{QString::number(parts[row].millions, 'f', 1), parts[row].millions};
    };
    costs_->setReport(
        {{tr("All stages"),
          {},
          ReportColumn::Kind::Prose,
          [parts](int row) { return ReportCell{toQt(parts[row].name)}; }},
         {withUnit(tr("Cost"), toQt(picture.system->costUnit)),
          tr("Discounted to %1.").arg(picture.system->generation->baseYear), ReportColumn::Kind::Number, amount}},
        countOf(parts));
}

} // namespace gridwright
