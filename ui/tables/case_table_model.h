#pragma once

#include "ui/document/case_review.h"
#include "ui/tables/cell_edits.h"

#include <QAbstractTableModel>

#include <map>

namespace gridwright {

/// One table of the document's case. Its edits are the document's, and so can be undone.
class CaseTableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    CaseTableModel(Document& document, const CaseReview& review, TableSpec spec);

    const TableSpec& spec() const { return spec_; }
    /// -1 if there is none.
    int columnOf(std::string_view key) const;
    /// What its editor offers. Empty for free text.
    QStringList choicesIn(int column) const;
    bool hasFindingsIn(int column) const;
    /// What results call the row; empty if its cells say that.
    QString labelOf(int row) const;
    /// Whether the document's filter of areas, zones and voltages applies here, and whether it lets the row show.
    bool isLimitedToPart() const;
    bool isInPart(int row) const;
    /// Text that, typed in, gives the same value.
    QString exactText(int row, int column) const;
    std::optional<double> numberAt(int row, int column) const;
    double sumOf(const std::vector<int>& rows, int column) const;
    /// The same, with the MW of each row counted for all its units that stand.
    double totalOf(const std::vector<int>& rows, int column) const;

    /// Empty if there is nothing to paste, or it is refused. Any question opens over `view`.
    TextBlock blockToPaste(QWidget* view);

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

    // Each is one undo step, or is refused as a whole.
    bool addRow(int place);
    bool deleteRows(const std::vector<int>& rows);
    bool editCells(const QString& undoText, const std::vector<CellEdit>& edits);
    bool paste(const TextBlock& block, const PasteTarget& target);
    bool tryEdit(const QString& text, const std::function<void(Case&)>& change);

signals:
    void refused(const QString& reason);

private:
    void followDocument();
    void markFindings();
    QVariant valueFor(const QModelIndex& index, int role) const;

    Document& document_;
    const CaseReview& review_;
    TableSpec spec_;
    /// What the views were last told of, so that rows stay valid until the model has announced a change.
    std::shared_ptr<const Case> network_;
    int condition_ = 0;
    std::map<std::pair<int, int>, Finding> marks_; ///< By row and column.
};

} // namespace gridwright
