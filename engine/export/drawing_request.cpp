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
    chosen.appraised = appraised;
    return chosen;
}

QByteArray drawingRequestToBytes(const DrawingRequest& request) {
    QByteArray bytes;
    QDataStream out(&bytes, QIODevice::WriteOnly);
    out << studyToJson(request.study) << QString::fromStdString(request.runName)
        << QString::fromStdString(request.campaignName) << request.plot.effort << request.plot.logEffort
        << request.plot.logValue << request.plot.wholeRange << request.situation.stage << request.situation.scenario
        << QList(request.files.begin(), request.files.end());
    // Both programs are of one build, so they lay the values out alike.
    static_assert(std::is_trivially_copyable_v<ProjectAppraisal>);
    out << QByteArray(reinterpret_cast<const char*>(request.appraised.data()),
                      std::ssize(std::as_bytes(std::span(request.appraised))));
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
    QByteArray appraised;
    QDataStream in(bytes.mid(QByteArray(requestMark).size()));
    in >> study >> runName >> campaignName >> request.plot.effort >> request.plot.logEffort >> request.plot.logValue >>
        request.plot.wholeRange >> request.situation.stage >> request.situation.scenario >> files >> appraised;
    request.study = studyFromJson(study, "the study");
    request.runName = runName.toStdString();
    request.campaignName = campaignName.toStdString();
    request.files = {files.begin(), files.end()};
    request.appraised.resize(appraised.size() / sizeof(ProjectAppraisal));
    std::copy_n(appraised.constData(), request.appraised.size() * sizeof(ProjectAppraisal),
                reinterpret_cast<char*>(request.appraised.data()));
    return request;
}

} // namespace gridwright
