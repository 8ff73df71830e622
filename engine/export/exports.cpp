#include "engine/export/exports.h"

#include "engine/formats/common/files.h"
#include "engine/formats/csv/plan_csv.h"
#include "engine/formats/matpower/matpower_file.h"
#include "engine/model/portfolio.h"
#include "engine/model/text.h"
#include "engine/report/comparison_tables.h"
#include "engine/report/grid_tables.h"
#include "engine/report/plan_tables.h"
#include "engine/study/examination.h"
#include <QFileInfo>

namespace gridwright {
namespace {

ResultTable allFlows(Product product, const Subject& subject, const std::stop_token& stop) {
    const Case& network = *subject.network;
    ResultTable all;
    for (const auto& [situation, flows] : flowsOfEveryCondition(network, subject.settings, subject.plan(), stop)) {
        const ResultTable own =
            product == Product::Flows
                ? flowsTable(network, situation, flows)
                : transfersTable(network, situation, areaTransfers(network, flows.before),
                                 areaTransfers(asBuilt(network, subject.plan(), situation.stage).network, flows.after));
        all.columns = own.columns;
        all.rows.insert(all.rows.end(), own.rows.begin(), own.rows.end());
    }
    return all;
}

ResultTable tableOf(Product product, const Subject& subject, const std::stop_token& stop) {
    switch (product) {
    case Product::Schedule:
        return stagesTable(*subject.network, subject.plan(), subject.run->verdict.value_or(Verdict()));
    case Product::Flows:
    case Product::Transfers:
        return allFlows(product, subject, stop);
    case Product::Overloads: {
        const CorridorLoadings loadings =
            checkedLoadings(*subject.network, subject.settings, subject.plan(), subject.situation.stage, stop);
        return loadingsTable(*subject.network, loadings, countOf(loadings.corridors));
    }
    case Product::Curves:
        return curvesTable(subject.comparison);
    case Product::Table:
        return standingsTable(subject.comparison);
    case Product::Runs:
        return runsTable(subject.comparison);
    default:
        return plansTable(subject.comparison);
    }
}

} // namespace

void requireExportable(Product product, const Subject& subject, const QString& path) {
    if (const auto reason = whyUnavailable(product, subject))
        throw InputError(*reason);
    requireSuffix(product, path);
}

void requireSuffix(Product product, const QString& path) {
    const QStringList& suffixes = specOf(product).suffixes;
    if (!suffixes.contains(QFileInfo(path).suffix().toLower()) && !(suffixes.size() == 1 && isStream(path)))
        throw InputError(concat(path.toStdString(), ": the name does not say which format to write. End it in .",
                                suffixes.join(" or .").toStdString(), "."));
}

std::vector<std::string> writePlainProduct(Product product, const Subject& subject, const QString& path,
                                           const std::stop_token& stop) {
    if (product == Product::Matpower)
        return writeMatpower(*subject.network, subject.settings, subject.plan(), subject.situation, path, stop);
    if (product == Product::Plan) {
        writePlanCsv(*subject.network, *subject.run, path);
        return {};
    }
    const ResultTable table = tableOf(product, subject, stop);
    if (!stop.stop_requested())
        table.saveAsCsv(path);
    return {};
}

} // namespace gridwright
