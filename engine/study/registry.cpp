#include "engine/study/registry.h"

#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

const Algorithm* findAlgorithm(std::string_view name, const StudyKind& kind) {
    const std::span<const Algorithm> all = kind.algorithms();
    const auto found = std::ranges::find(all, name, &Algorithm::name);
    return found == all.end() ? nullptr : &*found;
}

const Algorithm& algorithmNamed(std::string_view name, const StudyKind& kind) {
    if (const Algorithm* algorithm = name.empty() ? &kind.algorithms().front() : findAlgorithm(name, kind))
        return *algorithm;
    std::vector<std::string> names;
    std::ranges::transform(kind.algorithms(), std::back_inserter(names), &Algorithm::name);
    throw InputError(concat("There is no algorithm \"", name, "\" for a ", kind.name(), " case. The choices are ",
                            listInWords(names, 20), "."));
}

std::optional<std::string> whyUnsupported(const Algorithm& algorithm, const Settings& settings) {
    if (settings.objective == Objective::Adequacy && !algorithm.whyNotAdequacy.empty())
        return algorithm.whyNotAdequacy;
    if (settings.objective == Objective::TotalCost && !algorithm.whyNotTotalCost.empty())
        return algorithm.whyNotTotalCost;
    return std::nullopt;
}

ProblemSize problemSize(const Case& network, const Settings& settings) {
    return kindOf(network).problemSize(network, settings);
}

ParameterValues resolveParameters(const Algorithm& algorithm, const ParameterValues& given, ProblemSize size) {
    ParameterValues values;
    std::vector<std::string> names;
    for (const ParameterSpec& spec : algorithm.parameters) {
        const auto found = given.find(spec.name);
        const double value = found == given.end() ? spec.defaultFor(size) : found->second;
        const bool whole = spec.type != ParameterSpec::Type::Real;
        if (!(value >= spec.min && value <= spec.max) || (whole && value != std::floor(value)))
            throw InputError(concat("The parameter ", spec.name, " of ", algorithm.name, " cannot be ",
                                    formatExact(value), ". Give a ", whole ? "whole " : "", "number from ", spec.min,
                                    " to ", spec.max, "."));
        values[spec.name] = value;
        names.push_back(spec.name);
    }
    for (const auto& [name, value] : given) {
        if (!values.contains(name))
            throw InputError(concat("The algorithm ", algorithm.name, " has no parameter \"", name, "\". It has ",
                                    names.empty() ? "none" : listInWords(names, 20), "."));
    }
    return values;
}

RunRequest requestAsGiven(const Run& run) {
    RunRequest request = run.request;
    const Algorithm* algorithm = findAlgorithm(request.algorithm, kindOf(*run.network));
    if (!algorithm)
        return request;
    const ParameterValues usual = resolveParameters(*algorithm, {}, problemSize(*run.network, run.settings));
    std::erase_if(request.parameters, [&](const auto& given) { return std::ranges::count(usual, given) > 0; });
    if (request.timeLimitSeconds == algorithm->defaultTimeLimitSeconds)
        request.timeLimitSeconds.reset();
    return request;
}

} // namespace gridwright
