#include "engine/export/drawing_request.h"

#include "engine/formats/study/study_file.h"
#include "engine/model/finding.h"

#include <QDataStream>
#include <QIODevice>

namespace gridwright {
namespace {

constexpr const char* requestMark = "Gridwright " GRIDWRIGHT_VERSION "\n";

} // namespace

Subject DrawingRequest::subject() const {
    Subject chosen = chooseSubject(study, runName, campaignName);
    chosen.situation = situation;
    chosen.plot = plot;
    return chosen;
}

QByteArray drawingRequestToBytes(const DrawingRequest& request) {
    QByteArray bytes;
    QDataStream out(&bytes, QIODevice::WriteOnly);
    out << studyToJson(request.study) << QString::fromStdString(request.runName)
        << QString::fromStdString(request.campaignName) << request.plot.effort << request.plot.logEffort
        << request.plot.logValue << request.plot.wholeRange << request.situation.stage << request.situation.scenario
        << QList(request.files.begin(), request.files.end());
    return requestMark + bytes;
}

DrawingRequest drawingRequestFromBytes(const QByteArray& bytes) {
    if (!bytes.startsWith(requestMark))
        throw InputError("Only `gridwright-cli export` of the same version can ask the studio to draw.");
    DrawingRequest request;
    QByteArray study;
    QString runName;
    QString campaignName;
    QList<std::pair<Product, QString>> files;
    QDataStream in(bytes.mid(QByteArray(requestMark).size()));
    in >> study >> runName >> campaignName >> request.plot.effort >> request.plot.logEffort >> request.plot.logValue >>
        request.plot.wholeRange >> request.situation.stage >> request.situation.scenario >> files;
    request.study = studyFromJson(study, "the study");
    request.runName = runName.toStdString();
    request.campaignName = campaignName.toStdString();
    request.files = {files.begin(), files.end()};
    return request;
}

} // namespace gridwright
