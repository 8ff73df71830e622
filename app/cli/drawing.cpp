#include "app/cli/drawing.h"

#include "engine/model/text.h"

#include <QCoreApplication>
#include <QDir>
#include <QProcess>

namespace gridwright::cli {

Exit drawInStudio(const DrawingRequest& request) {
    const QString program = QDir(QCoreApplication::applicationDirPath()).filePath("gridwright");
    QProcess studio;
    studio.setProcessChannelMode(QProcess::ForwardedChannels);
    studio.start(program, {drawingFlag});
    if (!studio.waitForStarted(-1))
        throw InputError(concat("Pictures and reports are drawn by ", program.toStdString(),
                                ", which did not start. Build or install it beside gridwright-cli."));
    studio.write(drawingRequestToBytes(request));
    studio.closeWriteChannel();
    studio.waitForFinished(-1);
    if (studio.exitStatus() == QProcess::CrashExit)
        throw InputError(concat(program.toStdString(), " ended early. Check that Qt's offscreen plugin is installed."));
    return studio.exitCode() == 0 ? Exit::Done : Exit::BadInput;
}

} // namespace gridwright::cli
