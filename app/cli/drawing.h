#pragma once

#include "app/cli/verbs.h"
#include "engine/export/drawing_request.h"

namespace gridwright::cli {

/// The studio's program draws, so that this one starts without the graphics libraries and runs where there are none.
Exit drawInStudio(const DrawingRequest& request);

} // namespace gridwright::cli
