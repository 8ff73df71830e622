#pragma once

#include "engine/prepare/cost_table.h"

#include <QWidget>

class QLineEdit;
class QTableWidget;

namespace gridwright {

class Notice;

/// The cost table by voltage. It takes no entry that would make the table invalid.
class CostEditor : public QWidget {
    Q_OBJECT

public:
    explicit CostEditor(CostTable costs);

    const CostTable& costs() const { return costs_; }

signals:
    void changed();

protected:
    /// Enter ends an entry here, and must not also close the dialog.
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// `change` may throw InputError, which is shown.
    void tryChange(const std::function<void(CostTable&)>& change);
    void showCosts();
    void load();
    void save();

    CostTable costs_;
    QTableWidget* table_;
    QLineEdit* unit_;
    Notice* notice_;
};

} // namespace gridwright
