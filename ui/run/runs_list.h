#pragma once

#include "ui/run/shown_plan.h"

#include <QListWidget>

namespace gridwright {

/// The study's runs, newest first. Choosing one shows it.
class RunsList : public QListWidget {
    Q_OBJECT

public:
    RunsList(Document& document, ShownPlan& shown, const RunWorker& worker);

    /// Undoable.
    void deleteCurrent();

protected:
    void paintEvent(QPaintEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    void refresh();
    void rename(int row, const QString& name);
    /// The row's place among the document's runs; nothing for the run in progress.
    std::optional<int> documentIndex(int row) const;

    Document& document_;
    ShownPlan& shown_;
    const RunWorker& worker_;
    RunList rows_;
    bool refreshing_ = false;
};

} // namespace gridwright
