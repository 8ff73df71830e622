#include "ui/common/inputs.h"

#include "engine/model/finding.h"
#include "engine/model/text.h"
#include "ui/common/text.h"

#include <QAbstractItemView>
#include <QFormLayout>
#include <QLabel>
#include <QStylePainter>
#include <QWheelEvent>

#include <cmath>

namespace gridwright {

bool TextEdit::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && !isModified()) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))
            return false;
    }
    return QLineEdit::event(event);
}

NumberEdit::NumberEdit(const Rules& rules, const QString& unit) : rules_(rules) {
    setUnit(unit);
    connect(this, &QLineEdit::editingFinished, this, &NumberEdit::takeTypedText);
}

void NumberEdit::setValue(std::optional<double> value) {
    value_ = value;
    setText(value ? editableNumber(*value) : QString());
}

void NumberEdit::follow(std::optional<double> value) {
    if (value != value_)
        setValue(value);
}

void NumberEdit::setUnit(const QString& unit) {
    unit_ = unit;
    setTextMargins(0, 0, unit.isEmpty() ? 0 : fontMetrics().horizontalAdvance(unit) + 8, 0);
    update();
}

void NumberEdit::paintEvent(QPaintEvent* event) {
    QLineEdit::paintEvent(event);
    QPainter painter(this);
    painter.setPen(palette().color(QPalette::PlaceholderText));
    painter.drawText(rect().adjusted(0, 0, -6, 0), Qt::AlignRight | Qt::AlignVCenter, unit_);
}

std::optional<double> NumberEdit::typedValue() const {
    if (rules_.mayBeEmpty && text().trimmed().isEmpty())
        return std::nullopt;
    const double value = readNumber(text());
    if (rules_.whole && value != std::round(value))
        throw InputError(concat(formatExact(value), " is not a whole number."));
    if (value < rules_.min || value > rules_.max) {
        const std::string range = rules_.max == infinity
                                      ? concat("of at least ", formatExact(rules_.min))
                                      : concat("from ", formatExact(rules_.min), " to ", formatExact(rules_.max));
        throw InputError(concat(formatExact(value), " is out of range. Type a number ", range, "."));
    }
    return value;
}

void NumberEdit::takeTypedText() {
    if (!isModified())
        return;
    try {
        setValue(typedValue());
        emit entered(value_);
    } catch (const InputError& error) {
        setValue(value_);
        emit refused(QString("%1: %2").arg(accessibleName(), toQt(error.what())));
    }
}

Choice::Choice(const QStringList& items) {
    addItems(items);
    setFocusPolicy(Qt::StrongFocus);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(8);
}

void Choice::offer(const QStringList& items, int current) {
    QStringList present;
    for (int item = 0; item < count(); ++item)
        present << itemText(item);
    if (present != items) {
        clear();
        addItems(items);
    }
    setCurrentIndex(current);
}

void Choice::showPopup() {
    view()->setMinimumWidth(view()->sizeHintForColumn(0));
    QComboBox::showPopup();
}

void Choice::paintEvent(QPaintEvent* /*event*/) {
    QStylePainter painter(this);
    QStyleOptionComboBox option;
    initStyleOption(&option);
    const QRect room = style()->subControlRect(QStyle::CC_ComboBox, &option, QStyle::SC_ComboBoxEditField, this);
    option.currentText = fontMetrics().elidedText(option.currentText, Qt::ElideRight, room.width());
    painter.drawComplexControl(QStyle::CC_ComboBox, option);
    painter.drawControl(QStyle::CE_ComboBoxLabel, option);
}

void Choice::wheelEvent(QWheelEvent* event) {
    event->ignore();
}

void addField(QFormLayout& form, const QString& name, const QString& label, QWidget* field, const QString& help) {
    field->setObjectName(name);
    field->setAccessibleName(label);
    field->setToolTip(asRichText(help));
    form.addRow(label, field);
    form.labelForField(field)->setToolTip(field->toolTip());
}

} // namespace gridwright
