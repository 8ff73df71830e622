#include "ui/compare/runs_tree.h"

#include "engine/model/text.h"
#include "engine/study/comparison.h"
#include "engine/study/insight.h"
#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/run_text.h"

#include <QInputDialog>
#include <QScopedValueRollback>

namespace gridwright {
namespace {

void keepFirstChildren(QTreeWidgetItem& parent, int count) {
    while (parent.childCount() > count)
        delete parent.takeChild(count);
}

} // namespace

RunsTree::RunsTree(Document& document, const CampaignWorker& worker) : document_(document), worker_(worker) {
    setObjectName("compared");
    setAccessibleName(tr("Runs to compare"));
    setHeaderHidden(true);
    setUniformRowHeights(true);
    setIndentation(fontMetrics().height() - 2);
    setExpandsOnDoubleClick(false);
    addActions();
    connect(this, &QTreeWidget::itemChanged, this, &RunsTree::takeTicks);
    connect(this, &QTreeWidget::itemExpanded, this, &RunsTree::refresh);
    connect(this, &QTreeWidget::itemSelectionChanged, this, &RunsTree::refreshActions);
    connect(this, &QTreeWidget::itemActivated, show_, &QAction::trigger);
    connect(&document, &Document::wasReset, this, [this] {
        unticked_.clear();
        const RunList& runs = document_.runs();
        if (const auto campaigns = campaignsOf(runs); !campaigns.empty())
            tickOnly(*runsOf(*campaigns.back(), runs).front());
    });
}

void RunsTree::addActions() {
    setContextMenuPolicy(Qt::ActionsContextMenu);
    const auto add = [this](const QString& name, const QString& text, const QString& help, const auto& act) {
        QAction* action = addAction(text, this, act);
        action->setObjectName(name);
        action->setToolTip(help);
        return action;
    };
    show_ = add("showCompared", tr("&Show its plan"), {}, [this] {
        const Comparison own = compare(seriesOf(currentRow()->runs));
        emit showRequested(own.leader ? own.bestRun() : own.reference);
    });
    repeat_ = add(
        "repeatCompared", tr("Re&peat"), tr("Run it again on the present data, with its settings and seeds"), [this] {
            emit repeatRequested(RunList(currentRow()->runs).front(), currentRow()->kind == Row::Kind::Campaign);
        });
    rename_ = add("renameCompared", tr("&Rename…"), tr("Rename it (F2)"), &RunsTree::renameCurrent);
    rename_->setShortcut(Qt::Key_F2);
    rename_->setShortcutContext(Qt::WidgetShortcut);
    delete_ = add("deleteCompared", tr("&Delete"), tr("Delete it from the study; Undo brings it back"),
                  &RunsTree::deleteCurrent);
    refreshActions();
}

RunsTree::Key RunsTree::keyOf(const std::shared_ptr<const Run>& run) {
    return run->campaign ? Key(run->campaign, run->campaign->configurationOf(run->task)) : Key(run, 0);
}

RunList RunsTree::tickedRuns() const {
    RunList ticked;
    std::ranges::copy_if(document_.runs(), std::back_inserter(ticked),
                         [this](const auto& run) { return !unticked_.contains(keyOf(run)); });
    return ticked;
}

void RunsTree::tickOnly(const Run& sample) {
    for (const auto& run : document_.runs()) {
        if (run->campaign == sample.campaign || (run->request.algorithm.empty() && sameQuestion(*run, sample)))
            unticked_.erase(keyOf(run));
        else
            unticked_.insert(keyOf(run));
    }
    emit ticksChanged();
}

/// Items are used again, so that selection and scrolling survive while runs arrive.
QTreeWidgetItem* RunsTree::addRow(QTreeWidgetItem* parent, int place, Row row, const QString& text) {
    QTreeWidgetItem* item = place < parent->childCount() ? parent->child(place) : new QTreeWidgetItem(parent);
    const Run& sample = *row.runs.front();
    const bool isRun = row.kind == Row::Kind::Run;
    const bool outdated = document_.isOutdated(sample);
    QStringList story{text, isRun ? methodText(sample) : toQt(settingsInWords(*sample.network, sample.settings))};
    story << (isRun ? toQt(sample.notes) : QStringList(toQt(sample.campaign->budgetInWords())));
    if (outdated)
        story << tr("Outdated: the data have changed since.");
    item->setText(0, text);
    item->setToolTip(0, asRichText(story.join('\n')));
    item->setData(0, Qt::ForegroundRole, outdated ? toneColor(Tone::Caution) : QVariant());
    item->setFlags(item->flags().setFlag(Qt::ItemIsAutoTristate, row.kind == Row::Kind::Campaign));
    item->setChildIndicatorPolicy(isRun ? QTreeWidgetItem::DontShowIndicator : QTreeWidgetItem::ShowIndicator);
    if (isRun)
        keepFirstChildren(*item, 0);
    if (row.kind == Row::Kind::Configuration || !sample.campaign)
        item->setCheckState(0, unticked_.contains(row.key) ? Qt::Unchecked : Qt::Checked);
    rows_[item] = std::move(row);
    return item;
}

void RunsTree::addCampaign(int place, const std::shared_ptr<const Campaign>& campaign) {
    const RunList runs = runsOf(*campaign, document_.runs());
    QTreeWidgetItem* top =
        addRow(invisibleRootItem(), place, {Row::Kind::Campaign, {campaign, -1}, runs}, toQt(campaign->name));
    if (top->childCount() == 0)
        top->setExpanded(true);
    int configurations = 0;
    for (const Series& series : seriesOf(runs)) {
        QTreeWidgetItem* item =
            addRow(top, configurations++, {Row::Kind::Configuration, keyOf(series.runs.front()), series.runs},
                   toQt(series.name));
        const int shown = item->isExpanded() ? countOf(series.runs) : 0;
        for (int index = 0; index < shown; ++index) {
            const std::shared_ptr<const Run>& run = series.runs[index];
            const bool renamed = run->name != campaign->runName(run->task);
            addRow(item, index, {Row::Kind::Run, {}, {run}},
                   QString("%1: %2").arg(renamed ? toQt(run->name) : tr("Seed %1").arg(run->request.seed),
                                         outcomeText(*run)));
        }
        keepFirstChildren(*item, shown);
    }
    keepFirstChildren(*top, configurations);
}

void RunsTree::refresh() {
    if (refreshing_)
        return;
    const QScopedValueRollback guard(refreshing_, true);
    rows_.clear();
    int place = 0;
    std::set<const Campaign*> listed;
    for (const auto& run : document_.runs()) {
        if (!run->campaign)
            addRow(invisibleRootItem(), place++, {Row::Kind::Run, keyOf(run), {run}},
                   QString("%1: %2").arg(toQt(run->name), outcomeText(*run)));
        else if (listed.insert(run->campaign.get()).second)
            addCampaign(place++, run->campaign);
    }
    keepFirstChildren(*invisibleRootItem(), place);
    refreshActions();
}

void RunsTree::takeTicks() {
    if (refreshing_)
        return;
    for (const auto& [item, row] : rows_) {
        if (item->checkState(0) == Qt::Unchecked)
            unticked_.insert(row.key);
        else
            unticked_.erase(row.key);
    }
    emit ticksChanged();
}

const RunsTree::Row* RunsTree::currentRow() const {
    const auto found = rows_.find(selectedItems().value(0));
    return found == rows_.end() ? nullptr : &found->second;
}

void RunsTree::refreshActions() {
    const Row* row = currentRow();
    const bool settled = row && !(worker_.isRunning() && row->runs.front()->campaign == worker_.campaign());
    show_->setEnabled(row != nullptr);
    repeat_->setEnabled(row && row->kind != Row::Kind::Configuration && !worker_.isRunning());
    rename_->setEnabled(settled && row->kind != Row::Kind::Configuration);
    delete_->setEnabled(settled);
}

void RunsTree::replace(const QString& text, const RunList& runs,
                       const std::function<std::shared_ptr<const Run>(const Run&)>& replacement) {
    const std::set<std::shared_ptr<const Run>> chosen(runs.begin(), runs.end());
    RunReplacements replacements;
    for (int index = 0; index < countOf(document_.runs()); ++index) {
        const std::shared_ptr<const Run>& run = document_.runs()[index];
        if (!chosen.contains(run))
            continue;
        const std::shared_ptr<const Run>& next = replacements[index] = replacement(*run);
        if (next && unticked_.contains(keyOf(run)))
            unticked_.insert(keyOf(next));
    }
    if (!replacements.empty())
        document_.replaceRuns(text, replacements);
}

void RunsTree::renameCurrent() {
    const Row row = *currentRow();
    const Run& sample = *row.runs.front();
    const bool whole = row.kind == Row::Kind::Campaign;
    const std::string old = whole ? sample.campaign->name : sample.name;
    const std::string name =
        QInputDialog::getText(this, tr("Rename"), tr("Name"), QLineEdit::Normal, toQt(old)).trimmed().toStdString();
    if (name.empty() || name == old)
        return;
    const auto campaign = whole ? std::make_shared<Campaign>(*sample.campaign) : nullptr;
    if (whole)
        campaign->name = name;
    replace(whole ? tr("Rename comparison") : tr("Rename run"), row.runs, [&](const Run& run) {
        auto renamed = std::make_shared<Run>(run);
        if (whole)
            renamed->campaign = campaign;
        else
            renamed->name = name;
        return renamed;
    });
}

void RunsTree::deleteCurrent() {
    if (!delete_->isEnabled())
        return;
    const RunList runs = currentRow()->runs;
    clearSelection();
    replace(tr("Delete %1").arg(toQt(countInWords(countOf(runs), "run"))), runs, [](const Run&) { return nullptr; });
}

void RunsTree::paintEvent(QPaintEvent* event) {
    QTreeWidget::paintEvent(event);
    if (topLevelItemCount() == 0)
        paintPlaceholder(*viewport(), tr("Runs are listed here. Those with a tick are compared."));
}

} // namespace gridwright
