#pragma once

#include "engine/report/products.h"
#include "engine/study/examination.h"
#include "ui/export/figure.h"

// A figure or report is made in three steps, of which only the short middle one needs the GUI thread.
namespace gridwright {

struct DrawingInputs {
    PlanExamination findings;
    Figure diagram;
    std::vector<Figure> maps; ///< One for each of the findings' maps.
};

/// Computes the flows and draws the diagram, where the product needs them.
/// Throws InputError.
DrawingInputs prepareDrawing(Product product, const Subject& subject, const std::stop_token& stop = {});

/// Draws the plots, on the GUI thread. The function that it returns gives the file's contents, on any thread.
std::function<QByteArray()> composeProduct(Product product, const Subject& subject, const DrawingInputs& inputs,
                                           const QString& suffix);

/// The studio's program as `gridwright-cli export` starts it. It returns the exit status.
int drawForCommandLine(int argc, char** argv);

} // namespace gridwright
