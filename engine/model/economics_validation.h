#pragma once

#include "engine/model/finding.h"

namespace gridwright {

/// Errors in prices, running costs, probabilities and the years of stages. Part of validateCase.
std::vector<Finding> validateEconomics(const Case& network);

/// What matters to the total cost alone: a cost unit that is not understood, and prices that look wrong. Part of
/// validateSettings under that objective.
std::vector<Finding> reviewEconomics(const Case& network);

} // namespace gridwright
