#pragma once

#include "ui/document/case_review.h"

#include <QTabWidget>

namespace gridwright {

class CaseForm;
class RulesForm;
class TablePage;

/// The case as tables, one tab each, and its own properties.
class TablesPanel : public QTabWidget {
    Q_OBJECT

public:
    TablesPanel(Document& document, const CaseReview& review);

    void showPlace(const Place& place);
    /// What the diagram shows of that row; nothing if it shows none, or the row has gone.
    Selection equipmentAt(const Place& place) const;
    /// Turns to the table, and brings out its tab if that was out of sight.
    void showTable(Table table);
    /// Turns to the table that holds the document's selection, unless the present one does.
    void showSelection();
    void deleteSelected();
    void askForStages();

protected:
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    void labelTabs();
    void offerTabs();
    /// A rare table stays in sight once it has been, until another study is opened.
    void revealRareTabs();

    Document& document_;
    const CaseReview& review_;
    std::vector<TablePage*> pages_;
    RulesForm* rules_;
    CaseForm* form_;
};

} // namespace gridwright
