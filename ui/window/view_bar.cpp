#include "ui/window/view_bar.h"

#include "ui/common/inputs.h"
#include "ui/common/text.h"

#include <QBoxLayout>
#include <QPushButton>

namespace gridwright {

ViewBar::ViewBar(Document& document, ShownPlan& shown) : document_(document), shown_(shown), back_(new QPushButton) {
    (new QHBoxLayout(this))->setContentsMargins(0, 0, 0, 2);
    back_->setObjectName("backToPlan");
    layout()->addWidget(back_);
    connect(back_, &QPushButton::clicked, this,
            [this] { shown_.variant() ? shown_.showVariant({}) : shown_.playOutage({}); });
    stage_ = addChoice("shownStage", tr("Stage shown"),
                       tr("The stage whose loads, circuits and flows are shown, and edited in the tables."));
    scenario_ = addChoice("shownScenario", tr("Scenario shown"),
                          tr("The scenario whose loads and flows are shown, and edited in the tables."));
    flows_ = addChoice("shownFlows", tr("Flows shown"), tr("The flows and loadings that the diagram draws."));
    for (const Choice* choice : {stage_, scenario_}) {
        connect(choice, &Choice::activated, this,
                [this] { document_.showCondition(stage_->currentIndex(), scenario_->currentIndex()); });
    }
    connect(flows_, &Choice::activated, this, [this](int index) { shown_.setFlowView(flowViews_[index]); });
    connect(&document, &Document::caseChanged, this, &ViewBar::refresh);
    connect(&document, &Document::conditionChanged, this, &ViewBar::refresh);
    connect(&shown, &ShownPlan::viewChanged, this, &ViewBar::refresh);
    refresh();
}

Choice* ViewBar::addChoice(const QString& name, const QString& title, const QString& help) {
    auto* choice = new Choice;
    choice->setObjectName(name);
    choice->setAccessibleName(title);
    choice->setToolTip(asRichText(help));
    choice->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    choice->setMaximumWidth(34 * fontMetrics().averageCharWidth());
    layout()->addWidget(choice);
    return choice;
}

void ViewBar::setFlowChoiceOffered(bool offered) {
    flows_->setVisible(offered);
}

void ViewBar::refresh() {
    back_->setText(shown_.variant() ? tr("Back to the whole plan") : tr("End the outage"));
    back_->setVisible(shown_.variant() || shown_.playedOutage());
    const Case& network = document_.network();
    QStringList stages;
    for (const Stage& stage : network.stages) {
        const QString name = tr("Stage %1").arg(stages.size() + 1);
        stages << (stage.year ? tr("%1 (year %2)").arg(name, editableNumber(*stage.year)) : name);
    }
    stage_->offer(stages, document_.stage());
    stage_->setVisible(stages.size() > 1);
    QStringList scenarios;
    for (const Scenario& scenario : network.scenarios)
        scenarios << tr("Scenario %1").arg(toQt(scenario.name));
    scenario_->offer(scenarios, document_.scenario());
    scenario_->setVisible(scenarios.size() > 1);

    using enum ShownPlan::FlowView;
    QStringList views;
    flowViews_.clear();
    const auto offer = [&](ShownPlan::FlowView view, const QString& text) {
        flowViews_.push_back(view);
        views << text;
    };
    const bool planned = shown_.fitsDocument() && (shown_.isLive() || shown_.variant() || shown_.run()->plan);
    offer(WithPlan, planned ? tr("Flows with the plan") : tr("Flows without a plan"));
    if (planned)
        offer(WithoutPlan, tr("Flows before the plan"));
    if (shown_.worstOutage())
        offer(WorstOutage, tr("Flows in the worst outage"));
    offer(Hidden, tr("No flows"));
    const auto current = std::ranges::find(flowViews_, shown_.flowView());
    flows_->offer(views, current == flowViews_.end() ? 0 : static_cast<int>(current - flowViews_.begin()));
}

} // namespace gridwright
