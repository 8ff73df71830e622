#pragma once

#include "engine/study/study_kind.h"

namespace gridwright {

/// Null if there is none of that name.
const Algorithm* findAlgorithm(std::string_view name, const StudyKind& kind);

/// The default for an empty name. Throws InputError if there is none of that name.
const Algorithm& algorithmNamed(std::string_view name, const StudyKind& kind);

/// Why the algorithm cannot do this study, if it cannot.
std::optional<std::string> whyUnsupported(const Algorithm& algorithm, const Settings& settings);

ProblemSize problemSize(const Case& network, const Settings& settings);

/// Every parameter's value: the given one or the default. Throws InputError for an unknown name or a bad value.
ParameterValues resolveParameters(const Algorithm& algorithm, const ParameterValues& given, ProblemSize size);

/// The request that gives the run again, without the defaults that it spells out.
RunRequest requestAsGiven(const Run& run);

} // namespace gridwright
