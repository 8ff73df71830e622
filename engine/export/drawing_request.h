#pragma once

#include "engine/report/products.h"

namespace gridwright {

/// With this as its only argument, the studio's program reads a request from standard input and needs no display.
inline constexpr const char* drawingFlag = "--draw";

/// What the command line asks the studio's program to draw.
struct DrawingRequest {
    Study study;
    std::string runName; ///< See chooseSubject.
    std::string campaignName;
    PlotOptions plot;
    Situation situation;
    std::vector<std::pair<Product, QString>> files;
    std::vector<ProjectAppraisal> appraised; ///< See Subject.

    Subject subject() const;
};

QByteArray drawingRequestToBytes(const DrawingRequest& request);

/// Throws InputError for the request of another version.
DrawingRequest drawingRequestFromBytes(const QByteArray& bytes);

} // namespace gridwright
