#pragma once

#include "engine/formats/common/json_node.h"
#include "engine/formats/common/json_text.h"
#include "engine/model/hours.h"

namespace gridwright {

/// Each column of numbers is one text, in which 24*0 stands for 24 zeros: a tenth of the time and memory of a list.
Json hoursToJson(const Hours& hours);
Hours hoursFromJson(const JsonNode& node);

/// The memory that they will take, in numbers. It is known before they are read.
double valuesInHours(const JsonNode& node);

} // namespace gridwright
