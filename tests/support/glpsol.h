#pragma once

#include "engine/formats/open.h"
#include "tests/support/scratch.h"

#include <QProcess>
#include <QRegularExpression>

namespace gridwright::test {

/// The optimum of the study's exported model, as "lp" or "mps", by GLPK's own program. Nothing if it finds none.
inline std::optional<double> solvedByGlpsol(const Study& study, const QString& extension) {
    const Scratch folder;
    writeStudy(study, folder.path("model." + extension));
    QProcess glpsol;
    glpsol.start("glpsol", {extension == "lp" ? "--lp" : "--freemps", folder.path("model." + extension), "-o",
                            folder.path("result")});
    if (!glpsol.waitForFinished(120'000) || glpsol.exitCode() != 0)
        qFatal("glpsol failed: %s", glpsol.readAll().constData());
    static const QRegularExpression optimum("Status: +(?:INTEGER )?OPTIMAL\\s+Objective: +cost = (\\S+)");
    const QRegularExpressionMatch match = optimum.match(readFile(folder.path("result")));
    return match.hasMatch() ? std::optional(match.captured(1).toDouble()) : std::nullopt;
}

} // namespace gridwright::test
