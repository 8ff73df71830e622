#include "ui/run/runs_list.h"

#include "engine/study/wording.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/run/run_text.h"

#include <QContextMenuEvent>
#include <QMenu>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyledItemDelegate>

namespace gridwright {
namespace {

enum RunRole { OutcomeRole = Qt::UserRole, MethodRole, MarkRole, MarkToneRole };

/// The name with a mark such as "outdated", the outcome, and the method in one or two lines.
class RunDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const auto lines = static_cast<int>(methodLines(option, index).size());
        return {0, (2 + lines) * option.fontMetrics.height() + 12};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        painter->save();
        if (option.state & QStyle::State_Selected) {
            painter->fillRect(option.rect, toneWash(Tone::Accent));
            const int bar = option.state & QStyle::State_HasFocus ? 5 : 2;
            painter->fillRect(option.rect.adjusted(0, 0, bar - option.rect.width(), 0), toneColor(Tone::Accent));
        }
        QRect line(option.rect.left() + 10, option.rect.top() + 6, option.rect.width() - 16,
                   option.fontMetrics.height());
        const auto write = [&](const QVariant& text, const QColor& color, int width) {
            painter->setPen(color);
            painter->drawText(line, 0, painter->fontMetrics().elidedText(text.toString(), Qt::ElideRight, width));
            line.translate(0, line.height());
        };
        const QString mark = index.data(MarkRole).toString();
        painter->setPen(toneColor(static_cast<Tone>(index.data(MarkToneRole).toInt())));
        painter->drawText(line, Qt::AlignRight, mark);
        const QColor ink = option.palette.color(QPalette::Text);
        QFont bold = option.font;
        bold.setBold(true);
        painter->setFont(bold);
        write(index.data(), ink, line.width() - option.fontMetrics.horizontalAdvance(mark + ' '));
        painter->setFont(option.font);
        write(index.data(OutcomeRole), ink, line.width());
        for (const QString& text : methodLines(option, index))
            write(text, toneColor(Tone::Muted), line.width());
        painter->restore();
    }

private:
    /// Broken after the last comma that fits the list's width.
    static QStringList methodLines(const QStyleOptionViewItem& option, const QModelIndex& index) {
        const int room = static_cast<const QListWidget*>(option.widget)->viewport()->width() - 16;
        const QString whole = index.data(MethodRole).toString();
        QString first = whole;
        while (option.fontMetrics.horizontalAdvance(first) > room && first.contains(", "))
            first.truncate(first.lastIndexOf(", ") + 1);
        QStringList lines(first);
        if (first != whole)
            lines << whole.mid(first.size() + 1);
        return lines;
    }
};

} // namespace

RunsList::RunsList(Document& document, ShownPlan& shown, const RunWorker& worker)
    : document_(document), shown_(shown), worker_(worker) {
    setObjectName("runs");
    setAccessibleName(tr("Runs"));
    setItemDelegate(new RunDelegate(this));
    setResizeMode(Adjust);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(&document, &Document::runsChanged, this, &RunsList::refresh);
    connect(&document, &Document::caseChanged, this, [this](Document::Change change) {
        if (change.electrical)
            refresh();
    });
    connect(&shown, &ShownPlan::runChanged, this, &RunsList::refresh);
    for (const auto changed : {&WhatIfRun::renewed, &WhatIfRun::checked})
        connect(&shown.whatIf(), changed, this, &RunsList::refresh);
    connect(&worker, &RunWorker::stateChanged, this, &RunsList::refresh);
    connect(this, &QListWidget::itemSelectionChanged, this, [this] {
        if (!refreshing_ && !selectedItems().isEmpty())
            shown_.showRun(rows_[row(selectedItems().front())]);
    });
    connect(this, &QListWidget::itemChanged, this, [this](const QListWidgetItem* changed) {
        if (!refreshing_)
            rename(row(changed), changed->text().trimmed());
    });
}

void RunsList::refresh() {
    const QScopedValueRollback guard(refreshing_, true);
    rows_.assign(document_.runs().rbegin(), document_.runs().rend());
    const std::shared_ptr<const Run> whatIf = shown_.whatIf().run();
    if (whatIf && (shown_.isWhatIf() || !document_.whatIf().empty()))
        rows_.insert(rows_.begin(), whatIf);
    if (worker_.isRunning())
        rows_.insert(rows_.begin(), worker_.live());
    // Rows come and go at the top, so that the others keep their items, and any name being typed.
    while (count() > countOf(rows_))
        delete takeItem(0);
    while (count() < countOf(rows_))
        insertItem(0, QString());
    for (int row = 0; row < count(); ++row) {
        const Run& run = *rows_[row];
        // The many runs of a comparison are listed under Compare.
        setRowHidden(row, run.campaign && rows_[row] != shown_.run());
        if (isRowHidden(row))
            continue;
        const bool live = rows_[row] == worker_.live();
        const bool outdated = document_.isOutdated(run);
        const QString mark = outdated ? tr("outdated") : run.status == Status::Optimal ? tr("optimal") : QString();
        const QString outcome = live ? tr("Running…") : outcomeText(run);
        QStringList story{toQt(run.name), outcome, methodText(run)};
        if (!live && !run.plan)
            story << toQt(statusInWords(run));
        if (outdated)
            story << outdatedText(run, document_.network());
        QListWidgetItem& entry = *item(row);
        entry.setText(toQt(run.name));
        entry.setFlags(entry.flags().setFlag(Qt::ItemIsEditable, !live && rows_[row] != whatIf));
        entry.setData(OutcomeRole, outcome);
        entry.setData(MethodRole, methodText(run));
        entry.setData(MarkRole, mark);
        entry.setData(MarkToneRole, static_cast<int>(outdated ? Tone::Caution : Tone::Good));
        entry.setData(Qt::AccessibleTextRole, story.join('\n'));
        entry.setToolTip(asRichText(story.join('\n')));
    }
    const auto shownRow = static_cast<int>(std::ranges::find(rows_, shown_.run()) - rows_.begin());
    setCurrentRow(shownRow, QItemSelectionModel::ClearAndSelect);
}

std::optional<int> RunsList::documentIndex(int row) const {
    if (row < 0 || !item(row)->isSelected() || row < countOf(rows_) - countOf(document_.runs()))
        return std::nullopt;
    return countOf(rows_) - 1 - row;
}

void RunsList::rename(int row, const QString& name) {
    const std::optional<int> index = documentIndex(row);
    if (!index || name.isEmpty() || name == toQt(rows_[row]->name))
        return refresh();
    auto renamed = std::make_shared<Run>(*rows_[row]);
    renamed->name = name.toStdString();
    document_.replaceRun(tr("Rename run"), *index, renamed);
}

void RunsList::deleteCurrent() {
    if (const std::optional<int> index = documentIndex(currentRow()))
        document_.replaceRun(tr("Delete run"), *index, nullptr);
    else if (shown_.isWhatIf())
        document_.setWhatIf(tr("Delete the what-if plan"), {});
}

void RunsList::contextMenuEvent(QContextMenuEvent* event) {
    if (!documentIndex(currentRow()))
        return;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("&Rename"), Qt::Key_F2, this, [this] { editItem(currentItem()); });
    const std::shared_ptr<const Run> run = rows_[currentRow()];
    menu->addAction(tr("&Use its settings"), this, [this, run] { document_.useSettingsOf(*run); });
    QAction* restore = menu->addAction(tr("&Go back to its data"), this, [this, run] {
        document_.edit(tr("Go back to a run's data"), [&](Case& network) { network = *run->network; });
    });
    restore->setEnabled(document_.isOutdated(*run));
    menu->addAction(tr("&Delete"), QKeySequence::Delete, this, &RunsList::deleteCurrent);
    menu->popup(event->globalPos());
}

void RunsList::paintEvent(QPaintEvent* event) {
    QListWidget::paintEvent(event);
    if (count() == 0)
        paintPlaceholder(*viewport(), tr("Each run is kept here, and saved with the study."));
}

} // namespace gridwright
