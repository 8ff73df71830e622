#pragma once

#include "engine/report/products.h"
#include "ui/common/latest_job.h"
#include "ui/export/figure.h"

#include <list>

class QMenu;

namespace gridwright {

class Workspace;
struct ResultTable;
struct Studio;

/// The export menus, and a context menu for every plot, diagram and result table of the workspace.
/// Files are written in the background.
class Exporter : public QObject {
    Q_OBJECT

public:
    Exporter(Studio& studio, Workspace& workspace);

    /// While the Compare tab is in view, these are made from its runs; otherwise from the shown run.
    void addRunExports(QMenu& menu);
    void addComparisonExports(QMenu& menu);
    /// Of the side of the plan that the plots show.
    void addSimulationExports(QMenu& menu);
    void exportCaseAsCsv();
    /// The study's question for another solver. The suffix is "lp" or "mps".
    void exportModel(const QString& suffix);
    bool isBusy() const;
    /// False if an export is still being written, and the user would rather wait for it.
    bool mayLeave() const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    using Contents = std::function<QByteArray()>;

    void addExports(QMenu& menu, std::initializer_list<Product> offered);
    Subject subjectFor(Product product) const;
    void exportProduct(Product product, const QString& suffix);
    void exportTable(const QString& what, ResultTable table);
    void addPictureActions(QMenu& menu, const std::function<QString()>& name, const std::function<Figure()>& draw);
    QString askPath(const QString& what, const QString& suffix) const;
    /// Empty if the user declines.
    QString askCsvFolder() const;
    void writeWith(const QString& path, const std::function<void(const std::stop_token&)>& writer);
    void writeCase(const QString& path);
    void write(const QString& path, const Contents& contents);
    template <class Work, class Done>
    void inBackground(Work work, Done done);
    void announceWritten(const QString& path, const std::vector<std::string>& remarks = {}) const;

    Studio& studio_;
    Workspace& workspace_;
    std::list<LatestJob> jobs_; ///< One for each export under way, since a later one must not cancel an earlier.
};

} // namespace gridwright
