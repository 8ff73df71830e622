#include "ui/window/exporter.h"

#include "engine/export/exports.h"
#include "engine/formats/common/files.h"
#include "engine/formats/open.h"
#include "ui/common/report_table.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/compare/compare_panel.h"
#include "ui/compare/comparison_plots.h"
#include "ui/diagram/diagram_editor.h"
#include "ui/diagram/diagram_panel.h"
#include "ui/export/drawn_products.h"
#include "ui/run/result_panel.h"
#include "ui/simulation/simulation_panel.h"
#include "ui/simulation/simulation_plot.h"
#include "ui/window/workspace.h"

#include <QClipboard>
#include <QContextMenuEvent>
#include <QFileDialog>
#include <QMenu>

namespace gridwright {
namespace {

constexpr std::initializer_list<Product> comparisonProducts{Product::Table, Product::Runs, Product::Plans,
                                                            Product::BoxPlot, Product::TimeToTarget};

constexpr std::array planProducts{Product::Plan,      Product::Schedule, Product::Flows,  Product::Overloads,
                                  Product::Transfers, Product::Matpower, Product::Diagram};

template <class Widget>
Widget* enclosing(QWidget* widget) {
    while (widget && !dynamic_cast<Widget*>(widget))
        widget = widget->parentWidget();
    return dynamic_cast<Widget*>(widget);
}

Figure figureForPaper(QCustomPlot& plot) {
    auto* compared = dynamic_cast<ComparisonPlot*>(&plot);
    if (!compared && !dynamic_cast<SimulationPlot*>(&plot))
        return plotFigure(plot, plot.size().expandedTo({720, 360}));
    plot.setPalette(paperPalette());
    Figure figure = plotFigure(plot, compared ? compared->paperSize() : plot.size().expandedTo({720, 360}));
    plot.setPalette({});
    return figure;
}

} // namespace

Exporter::Exporter(Studio& studio, Workspace& workspace) : QObject(&workspace), studio_(studio), workspace_(workspace) {
    workspace.installEventFilter(this);
    QMenu& menu = workspace.compare->exportMenu();
    addExports(menu, {Product::Report, Product::Convergence, Product::Curves});
    addComparisonExports(menu);
    connect(workspace.result->exportAction(), &QAction::triggered, this,
            [this] { exportProduct(Product::Plan, "csv"); });
    addRunExports(workspace.result->exportMenu());
    const SimulationPanel* simulation = workspace.simulation;
    addPictureActions(
        simulation->exportMenu(), [simulation] { return simulation->plot().accessibleName(); },
        [simulation] { return figureForPaper(simulation->plot()); });
    simulation->exportMenu().addSeparator();
    addSimulationExports(simulation->exportMenu());
}

void Exporter::addRunExports(QMenu& menu) {
    addExports(menu, {Product::Report});
    menu.addAction(workspace_.result->exportAction());
    addExports(menu, {Product::Schedule, Product::Flows, Product::Overloads, Product::Transfers, Product::Matpower,
                      Product::Curves, Product::Diagram, Product::Convergence});
}

void Exporter::addComparisonExports(QMenu& menu) {
    addExports(menu, comparisonProducts);
}

void Exporter::addExports(QMenu& menu, std::initializer_list<Product> offered) {
    menu.setToolTipsVisible(true);
    for (const Product product : offered) {
        const ProductSpec& spec = specOf(product);
        QMenu* formats = spec.suffixes.size() > 2 ? menu.addMenu(spec.title) : nullptr;
        QList<QAction*> entries;
        for (const QString& suffix : spec.suffixes) {
            const QString format = product == Product::Matpower ? tr("an .m file") : suffix.toUpper();
            const QString text = formats ? format + "…" : tr("%1 as %2…").arg(spec.title, format);
            QAction* action =
                (formats ? formats : &menu)->addAction(text, this, [=, this] { exportProduct(product, suffix); });
            entries << (formats ? formats->menuAction() : action);
        }
        connect(&menu, &QMenu::aboutToShow, this, [this, product, entries] {
            const std::optional<std::string> obstacle = whyUnavailable(product, subjectFor(product));
            const StudyKind* kind = specOf(product).onlyFor;
            for (QAction* entry : entries) {
                entry->setVisible(!kind || kind == &studio_.document.kind());
                entry->setEnabled(!obstacle);
                entry->setToolTip(asRichText(toQt(obstacle.value_or(specOf(product).help))));
            }
        });
    }
}

Subject Exporter::subjectFor(Product product) const {
    const Document& document = studio_.document;
    std::shared_ptr<const Run> run = studio_.shown.isPending() ? nullptr : studio_.shown.run();
    const bool ofShownRun = std::ranges::count(planProducts, product) > 0 ||
                            (!workspace_.compare->isVisible() && std::ranges::count(comparisonProducts, product) == 0);
    Comparison comparison;
    if (!ofShownRun) {
        comparison = workspace_.compare->comparison();
        run = comparison.leader ? comparison.bestRun() : comparison.reference;
    } else if (run) {
        comparison = compare({{run->name, {run}}}, document.runs());
    }
    Subject subject = subjectOf(document.study(), run, std::move(comparison));
    if (!ofShownRun)
        subject.plot = workspace_.compare->plotOptions();
    if (!run || !document.isOutdated(*run))
        subject.situation.scenario = document.scenario();
    return subject;
}

QString Exporter::askPath(const QString& what, const QString& suffix) const {
    const QString name = (toQt(studio_.document.network().name) + ' ' + what.toLower()).trimmed();
    return askSavePath(workspace_.window(), tr("Export: %1").arg(what), name, tr("%1 files").arg(suffix.toUpper()),
                       suffix);
}

void Exporter::exportProduct(Product product, const QString& suffix) {
    const Subject subject = subjectFor(product);
    const QString path = askPath(specOf(product).title, suffix);
    if (path.isEmpty())
        return;
    announce(&workspace_, tr("Writing %1…").arg(path));
    if (product == Product::Diagram && kindOf(*subject.network).hasNetwork())
        return write(path, [scene = workspace_.diagram->editor().scene(), suffix] {
            return diagramFigure(scene).toFile(suffix);
        });
    if (specOf(product).isDrawn())
        return inBackground(
            [=](const std::stop_token& stop) { return prepareDrawing(product, subject, stop); },
            [=, this](const DrawingInputs& inputs) { write(path, composeProduct(product, subject, inputs, suffix)); });
    inBackground([=](const std::stop_token& stop) { return writePlainProduct(product, subject, path, stop); },
                 [=, this](const std::vector<std::string>& remarks) { announceWritten(path, remarks); });
}

QString Exporter::askCsvFolder() const {
    QWidget* window = workspace_.window();
    QString folder = QFileDialog::getExistingDirectory(window, tr("Choose a folder for the CSV files"), lastFolder());
    if (folder.isEmpty() || QDir(folder).entryList({"*.csv"}).isEmpty() ||
        askUser(window, tr("This folder already holds CSV files."), tr("Replace those that have the same names?"),
                QMessageBox::Yes | QMessageBox::Cancel) == QMessageBox::Yes)
        return folder;
    return {};
}

void Exporter::exportCaseAsCsv() {
    finishTyping();
    if (const QString folder = askCsvFolder(); !folder.isEmpty())
        writeCase(folder);
}

void Exporter::exportModel(const QString& suffix) {
    finishTyping();
    if (const QString path = askPath(tr("Optimisation model"), suffix); !path.isEmpty())
        writeCase(path);
}

void Exporter::writeCase(const QString& path) {
    announce(&workspace_, tr("Writing %1…").arg(path));
    inBackground([study = studio_.document.study(), path](const std::stop_token&) { return writeStudy(study, path); },
                 [=, this](const std::vector<std::string>& remarks) { announceWritten(path, remarks); });
}

template <class Work, class Done>
void Exporter::inBackground(Work work, Done done) {
    const auto idle = std::ranges::find_if_not(jobs_, &LatestJob::busy);
    LatestJob& job = idle == jobs_.end() ? jobs_.emplace_back() : *idle;
    job.start(std::move(work), std::move(done), [this](const QString& message) {
        announce(&workspace_, {});
        tellUser(workspace_.window(), QMessageBox::Critical, tr("The export failed."), message);
    });
}

void Exporter::write(const QString& path, const Contents& contents) {
    writeWith(path, [path, contents](const std::stop_token&) { writeFile(path, contents()); });
}

void Exporter::writeWith(const QString& path, const std::function<void(const std::stop_token&)>& writer) {
    announce(&workspace_, tr("Writing %1…").arg(path));
    inBackground(
        [path, writer](const std::stop_token& stop) {
            writer(stop);
            return QString(path);
        },
        [this](const QString& written) { announceWritten(written); });
}

void Exporter::announceWritten(const QString& path, const std::vector<std::string>& remarks) const {
    announce(&workspace_, (QStringList(tr("Exported to %1").arg(path)) + toQt(remarks)).join(" · "));
}

bool Exporter::mayLeave() const {
    return !isBusy() || askUser(workspace_.window(), tr("An export is still being written."),
                                tr("To let it finish, cancel and quit when the status bar says that it is done."),
                                QMessageBox::Discard | QMessageBox::Cancel) == QMessageBox::Discard;
}

bool Exporter::isBusy() const {
    return std::ranges::any_of(jobs_, &LatestJob::busy);
}

void Exporter::addPictureActions(QMenu& menu, const std::function<QString()>& name,
                                 const std::function<Figure()>& draw) {
    menu.addAction(tr("&Copy as a picture"), this,
                   [draw] { QGuiApplication::clipboard()->setImage(draw().toImage()); });
    for (const QString& suffix : specOf(Product::Diagram).suffixes) {
        menu.addAction(tr("Export as %1…").arg(suffix.toUpper()), this, [=, this] {
            if (const QString path = askPath(name(), suffix); !path.isEmpty())
                write(path, [figure = draw(), suffix] { return figure.toFile(suffix); });
        });
    }
}

bool Exporter::eventFilter(QObject* /*watched*/, QEvent* event) {
    // It arrives here from any widget that has no context menu of its own.
    if (event->type() != QEvent::ContextMenu)
        return false;
    const auto* request = static_cast<QContextMenuEvent*>(event);
    QWidget* clicked = workspace_.childAt(request->pos());
    auto menu = std::make_unique<QMenu>(&workspace_);
    if (auto* plot = enclosing<QCustomPlot>(clicked))
        addPictureActions(
            *menu, [plot] { return plot->accessibleName(); }, [plot] { return figureForPaper(*plot); });
    else if (auto* view = enclosing<diagram::DiagramView>(clicked))
        addPictureActions(
            *menu, [] { return tr("Diagram"); }, [view] { return diagramFigure(view->scene()); });
    else if (auto* table = enclosing<ReportTable>(clicked))
        menu->addAction(tr("&Copy the table"), table, [table] { table->copyRows(true); });
    else
        return false;
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu.release()->popup(request->globalPos());
    event->accept();
    return true;
}

} // namespace gridwright
