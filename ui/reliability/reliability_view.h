#pragma once

#include "engine/report/result_table.h"
#include "engine/study/reliability.h"
#include "ui/document/document.h"

#include <QWidget>

class QLabel;
class QTabWidget;

namespace gridwright {

class IntervalPlot;
class ReportTable;

/// The figures, plots and tables of a reliability study.
class ReliabilityView : public QWidget {
    Q_OBJECT

public:
    explicit ReliabilityView(Document& document);

    /// Null for none.
    void showResult(std::shared_ptr<const Reliability> result);
    /// Adds the shown result to those that stay for comparison, under the name of its network.
    void keep(const QString& name);
    void forgetKept();

private:
    enum Page { Indices, Causes, Buses, Outages, Kept, PageCount };

    QWidget* makeIndices();
    void addTable(Page page, const QString& name, const QString& title, const QString& help);
    ResultTable tableOf(Page page) const;
    void fillPage();
    void exportPage();
    Selection equipmentAt(Page page, int row) const;

    Document& document_;
    std::shared_ptr<const Reliability> result_;
    ResultTable kept_;
    QTabWidget* pages_;
    QWidget* export_;
    std::array<QLabel*, 2> figures_{}; ///< This and the next two are of the hours, and then of the energy.
    std::array<QLabel*, 2> intervals_{};
    std::array<IntervalPlot*, 2> plots_{};
    std::array<ReportTable*, PageCount> tables_{};
};

} // namespace gridwright
