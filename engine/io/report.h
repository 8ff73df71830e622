#pragma once

#include "engine/io/exports.h"
#include "engine/transmission/ac_check.h"

namespace gridwright {

/// A picture in a report: the drawn product of a subject.
struct ReportFigure {
    QString source; ///< As in <img src>.
    int width = 0;
    int height = 0;
};
using FigureMaker = std::function<ReportFigure(Product, const Subject&)>;

/// The study report on the subject's run and, if it has one, its comparison. It is one page of HTML, in the subset
/// that QTextDocument can set on paper too. `flows` and `ac` are those of the subject's situation.
QString reportHtml(const Subject& subject, const FlowComparison& flows, const AcCheck& ac, bool forBrowser,
                   const FigureMaker& makeFigure);

/// "South 46: expansion study"
QString reportTitle(const Subject& subject);

} // namespace gridwright
