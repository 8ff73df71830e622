#pragma once

#include "engine/model/verdict.h"
#include "engine/transmission/problem.h"

#include <stop_token>

namespace gridwright {

/// Solves the operation LP for every stage, scenario and outage of one of the problem's plans. Nothing if stopped.
std::optional<Verdict> verify(const Problem& problem, const Plan& plan, const std::stop_token& stop = {});

/// Adds the worst outage and the first corridor to overload, as far as it gets before a stop.
void findWeakPoints(const Problem& problem, const Plan& plan, Verdict& verdict, const std::stop_token& stop = {});

} // namespace gridwright
