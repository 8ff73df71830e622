#include "ui/compare/plan_diagrams.h"

#include "engine/study/insight.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/diagram/diagram_view.h"
#include "ui/run/run_text.h"

#include <QGridLayout>

namespace gridwright {
namespace {

class PlanView : public diagram::DiagramView {
protected:
    QString emptyText() const override { return tr("Two plans can be set side by side here."); }
};

} // namespace

PlanDiagrams::PlanDiagrams(const Document& document) : document_(document) {
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    for (int column = 0; column < countOf(sides_); ++column) {
        Side& side = sides_[column] = {new Choice, new PlanView};
        side.choice->setObjectName(column == 0 ? "leftPlan" : "rightPlan");
        side.choice->setAccessibleName(column == 0 ? tr("Left plan") : tr("Right plan"));
        side.choice->setToolTip(tr("The algorithm whose best plan is drawn on this side."));
        side.view->setObjectName(column == 0 ? "leftDiagram" : "rightDiagram");
        layout->addWidget(side.choice, 0, column);
        layout->addWidget(side.view, 1, column);
        layout->setColumnStretch(column, 1);
        connect(side.choice, &QComboBox::activated, this, [this] {
            for (Side& own : sides_)
                own.wanted = own.choice->currentText();
            refresh();
        });
    }
    sides_[0].view->linkWith(*sides_[1].view);
}

void PlanDiagrams::present(const Comparison& comparison) {
    runs_.clear();
    QStringList names;
    for (const Standing& standing : comparison.standings) {
        if (standing.bestRun->plan) {
            runs_.push_back(standing.bestRun);
            names << toQt(standing.series.name);
        }
    }
    // Until the user chooses: the best plan, and the first that differs from it.
    const auto offer = [&](Side& side, RunList::const_iterator usual) {
        const auto chosen = names.contains(side.wanted) ? names.indexOf(side.wanted) : usual - runs_.cbegin();
        side.choice->offer(names, std::min(static_cast<int>(chosen), countOf(runs_) - 1));
        side.choice->setEnabled(!names.isEmpty());
    };
    offer(sides_[0], std::ranges::find(runs_, comparison.bestRun()));
    offer(sides_[1], std::ranges::find_if(runs_, [this](const auto& run) {
              return run->plan != runs_[sides_[0].choice->currentIndex()]->plan;
          }));
    refresh();
}

void PlanDiagrams::refresh() {
    const auto runOf = [this](int side) {
        return runs_.empty() ? nullptr : runs_[sides_[side].choice->currentIndex()];
    };
    const decltype(drawn_) wanted(runOf(0), runOf(1), document_.snapshot(), document_.condition());
    if (std::exchange(drawn_, wanted) == wanted)
        return;
    for (int side = 0; side < countOf(sides_); ++side) {
        diagram::Scene scene;
        if (const std::shared_ptr<const Run> run = runOf(side); run && run->plan) {
            scene.network = document_.isOutdated(*run) ? run->network : document_.snapshot();
            scene.overlay = {.plan = std::make_shared<const Plan>(*run->plan),
                             .caption = QString("%1: %2").arg(toQt(run->name), outcomeText(*run))};
            scene.stage = std::min(document_.stage(), countOf(scene.network->stages) - 1);
            scene.scenario = std::min(document_.scenario(), countOf(scene.network->scenarios) - 1);
            scene.dispatch = run->settings.dispatch;
            scene.layers.candidates = false;
            scene.marked = builtOnlyBy(*run, *runOf(1 - side), scene.stage);
            scene.markedMeaning = tr("Only this plan builds it");
        }
        sides_[side].view->setScene(std::move(scene));
    }
}

} // namespace gridwright
