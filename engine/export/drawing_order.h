#pragma once

#include "engine/report/exports.h"

namespace gridwright {

/// With this as its only argument, the studio's program reads an order from standard input and needs no display.
inline constexpr const char* drawingFlag = "--draw";

/// What the command line asks the studio's program to draw.
struct DrawingOrder {
    Study study;
    std::string runName; ///< See chooseSubject.
    std::string campaignName;
    PlotOptions plot;
    Situation situation;
    std::vector<std::pair<Product, QString>> files;

    Subject subject() const;
};

QByteArray orderToBytes(const DrawingOrder& order);

/// Throws InputError for the order of another version.
DrawingOrder orderFromBytes(const QByteArray& bytes);

} // namespace gridwright
