#include "ui/diagram/bus_finder.h"

#include "ui/common/text.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>
#include <QVBoxLayout>

namespace gridwright::diagram {
namespace {

/// Without case or accents, so that "sao" finds São Paulo.
QString searchable(const QString& text) {
    QString plain = text.trimmed().normalized(QString::NormalizationForm_KD).toCaseFolded();
    return plain.removeIf([](QChar letter) { return letter.isMark(); });
}

} // namespace

BusFinder::BusFinder(DiagramEditor& editor) : QLineEdit(&editor), editor_(editor) {
    setObjectName("busFinder");
    setPlaceholderText(tr("Bus label or name"));
    setAccessibleName(placeholderText());
    setToolTip(tr("Type part of a label or name to go to that bus."));
    setFixedWidth(14 * fontMetrics().height());
    auto* corner = new QVBoxLayout(&editor);
    corner->setContentsMargins(6, 24, 6, 6);
    corner->addWidget(this, 0, Qt::AlignTop | Qt::AlignRight);
    hide();

    setCompleter(new QCompleter(&titles_, this));
    completer()->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    connect(this, &QLineEdit::textEdited, this, &BusFinder::offerMatches);
    connect(completer(), qOverload<const QModelIndex&>(&QCompleter::activated), this,
            [this](const QModelIndex& index) { goTo(index.row()); });
}

void BusFinder::open() {
    clear();
    offerMatches();
    show();
    setFocus();
}

void BusFinder::offerMatches() {
    const QString wanted = searchable(text());
    std::vector<std::pair<int, const Bus*>> matches;
    for (const Bus& bus : editor_.document().network().buses) {
        const QString label = searchable(toQt(bus.label));
        const QString name = searchable(toQt(bus.name));
        const std::array tests{label == wanted,         name == wanted,         label.startsWith(wanted),
                               name.startsWith(wanted), label.contains(wanted), name.contains(wanted)};
        if (const auto passed = std::ranges::find(tests, true); passed != tests.end() && !wanted.isEmpty())
            matches.emplace_back(passed - tests.begin(), &bus);
    }
    std::ranges::sort(matches);
    matches.resize(std::min(countOf(matches), 50));
    labels_.clear();
    QStringList titles;
    for (const auto& [rank, bus] : matches) {
        labels_.push_back(bus->label);
        titles.append(toQt(bus->label + "  " + bus->name).trimmed());
    }
    titles_.setStringList(titles);
    editor_.say(labels_.empty() && !wanted.isEmpty() ? tr("No bus has that label or name.") : QString());
}

void BusFinder::goTo(int match) {
    if (match >= countOf(labels_) || isHidden())
        return;
    completer()->popup()->hide();
    editor_.setFocus();
    hide();
    if (const std::optional<int> bus = editor_.document().network().findBus(labels_[match]))
        editor_.goToBus(*bus);
}

void BusFinder::keyPressEvent(QKeyEvent* event) {
    const QAbstractItemView& list = *completer()->popup();
    if (event->key() == Qt::Key_Escape) {
        completer()->popup()->hide();
        editor_.setFocus();
        hide();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        goTo(list.isVisible() ? std::max(0, list.currentIndex().row()) : 0);
    } else {
        QLineEdit::keyPressEvent(event);
        // The diagram must not take keys that the box has no use for; the list of matches may.
        if (!list.isVisible())
            event->accept();
    }
}

void BusFinder::focusOutEvent(QFocusEvent* event) {
    QLineEdit::focusOutEvent(event);
    if (event->reason() != Qt::PopupFocusReason && event->reason() != Qt::ActiveWindowFocusReason)
        hide();
}

} // namespace gridwright::diagram
