#pragma once

#include "engine/report/html_writer.h"
#include "engine/report/products.h"
#include "engine/study/examination.h"

namespace gridwright {

/// Draws a product of a subject.
using FigureMaker = std::function<HtmlWriter::Picture(Product, const Subject&)>;
/// Draws the map at that place of the findings' list.
using MapMaker = std::function<HtmlWriter::Picture(int)>;
/// Draws the duration curves of the prices in the findings' costs.
using PriceFigureMaker = std::function<HtmlWriter::Picture()>;

/// The study report on the subject's run and, if it has one, its comparison. A study without a network has no findings.
QString reportHtml(const Subject& subject, const PlanExamination& findings, bool forBrowser,
                   const FigureMaker& makeFigure, const MapMaker& makeMap, const PriceFigureMaker& drawPrices);

/// "South 46: expansion study"
QString reportTitle(const Subject& subject);

} // namespace gridwright
