#include "engine/export/drawing_order.h"

#include "engine/formats/study/study_file.h"
#include "engine/model/finding.h"

#include <QDataStream>
#include <QIODevice>

namespace gridwright {
namespace {

constexpr const char* orderMark = "Gridwright " GRIDWRIGHT_VERSION "\n";

} // namespace

Subject DrawingOrder::subject() const {
    Subject chosen = chooseSubject(study, runName, campaignName);
    chosen.situation = situation;
    chosen.plot = plot;
    return chosen;
}

QByteArray orderToBytes(const DrawingOrder& order) {
    QByteArray bytes;
    QDataStream out(&bytes, QIODevice::WriteOnly);
    out << studyToJson(order.study) << QString::fromStdString(order.runName)
        << QString::fromStdString(order.campaignName) << order.plot.effort << order.plot.logEffort
        << order.plot.logValue << order.plot.wholeRange << order.situation.stage << order.situation.scenario
        << QList(order.files.begin(), order.files.end());
    return orderMark + bytes;
}

DrawingOrder orderFromBytes(const QByteArray& bytes) {
    if (!bytes.startsWith(orderMark))
        throw InputError("Only `gridwright-cli export` of the same version can ask the studio to draw.");
    DrawingOrder order;
    QByteArray study;
    QString runName;
    QString campaignName;
    QList<std::pair<Product, QString>> files;
    QDataStream in(bytes.mid(QByteArray(orderMark).size()));
    in >> study >> runName >> campaignName >> order.plot.effort >> order.plot.logEffort >> order.plot.logValue >>
        order.plot.wholeRange >> order.situation.stage >> order.situation.scenario >> files;
    order.study = studyFromJson(study, "the study");
    order.runName = runName.toStdString();
    order.campaignName = campaignName.toStdString();
    order.files = {files.begin(), files.end()};
    return order;
}

} // namespace gridwright
