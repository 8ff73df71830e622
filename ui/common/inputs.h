#pragma once

#include "engine/model/basics.h"

#include <QComboBox>
#include <QLineEdit>

#include <optional>

class QFormLayout;

namespace gridwright {

/// Leaves Undo and Redo to the document, unless there is typing to take back.
class TextEdit : public QLineEdit {
protected:
    bool event(QEvent* event) override;
};

/// A field for one number, with its unit at the right. What it cannot take it refuses, and shows the old value again.
class NumberEdit : public TextEdit {
    Q_OBJECT

public:
    struct Rules {
        double min = -infinity;
        double max = infinity;
        bool whole = false;
        bool mayBeEmpty = false;
    };

    NumberEdit(const Rules& rules, const QString& unit);

    std::optional<double> value() const { return value_; }
    void setValue(std::optional<double> value);
    /// Like setValue, but leaves any typing alone if the value is the same.
    void follow(std::optional<double> value);
    void setUnit(const QString& unit);

signals:
    /// The user gave a new value; nothing if the field was emptied.
    void entered(std::optional<double> value);
    void refused(const QString& reason);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<double> typedValue() const;
    void takeTypedText();

    Rules rules_;
    QString unit_;
    std::optional<double> value_;
};

/// A combo box that fits a narrow panel, and that scrolling past it does not change.
class Choice : public QComboBox {
    Q_OBJECT

public:
    explicit Choice(const QStringList& items = {});
    /// Replaces the items if they differ, and picks one. It never emits activated.
    void offer(const QStringList& items, int current);
    void showPopup() override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
};

/// Adds a row whose label and field both explain themselves in a tooltip. `name` is the field's object name.
void addField(QFormLayout& form, const QString& name, const QString& label, QWidget* field, const QString& help);

} // namespace gridwright
