#include "engine/study/registry.h"

#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <algorithm>
#include <cmath>

namespace gridwright {

// Each is defined in its own file under engine/search.
Algorithm autoAlgorithm(), exactAlgorithm(), vgsAlgorithm(), egaAlgorithm(), cbgaAlgorithm(), gaAlgorithm(),
    dicaAlgorithm(), dpsoAlgorithm(), adpsoAlgorithm();
Algorithm generationAutoAlgorithm(), dpAlgorithm(), tunnelDpAlgorithm(), icaAlgorithm();

std::span<const Algorithm> algorithms(StudyKind kind) {
    static const std::vector<Algorithm> forTransmission{autoAlgorithm(), exactAlgorithm(), vgsAlgorithm(),
                                                        egaAlgorithm(),  cbgaAlgorithm(),  gaAlgorithm(),
                                                        dicaAlgorithm(), dpsoAlgorithm(),  adpsoAlgorithm()};
    static const std::vector<Algorithm> forGeneration{generationAutoAlgorithm(), dpAlgorithm(), tunnelDpAlgorithm(),
                                                      icaAlgorithm(), gaAlgorithm()};
    return kind == StudyKind::Generation ? forGeneration : forTransmission;
}

const Algorithm* findAlgorithm(std::string_view name, StudyKind kind) {
    const auto found = std::ranges::find(algorithms(kind), name, &Algorithm::name);
    return found == algorithms(kind).end() ? nullptr : &*found;
}

const Algorithm& algorithmNamed(std::string_view name, StudyKind kind) {
    if (const Algorithm* algorithm = name.empty() ? &algorithms(kind).front() : findAlgorithm(name, kind))
        return *algorithm;
    std::vector<std::string> names;
    std::ranges::transform(algorithms(kind), std::back_inserter(names), &Algorithm::name);
    throw InputError(concat("There is no algorithm \"", name, "\" for a ",
                            kind == StudyKind::Generation ? "generation" : "transmission", " case. The choices are ",
                            listInWords(names, 20), "."));
}

std::optional<std::string> whyUnsupported(const Algorithm& algorithm, const Settings& settings) {
    if (settings.objective == Objective::Adequacy && !algorithm.whyNotAdequacy.empty())
        return algorithm.whyNotAdequacy;
    return std::nullopt;
}

ProblemSize problemSize(const Case& network, const Settings& settings) {
    if (network.generation)
        return {countOf(network.plantTypes), countOf(network.demand)};
    const auto isCandidate = [](const Corridor& corridor) { return corridor.inService && corridor.maxNew > 0; };
    return {static_cast<int>(std::ranges::count_if(network.corridors, isCandidate)),
            settings.onlyStage ? 1 : countOf(network.stages)};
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
    const Algorithm* algorithm = findAlgorithm(request.algorithm, run.network->kind());
    if (!algorithm)
        return request;
    const ParameterValues usual = resolveParameters(*algorithm, {}, problemSize(*run.network, run.settings));
    std::erase_if(request.parameters, [&](const auto& given) { return std::ranges::count(usual, given) > 0; });
    if (request.timeLimitSeconds == algorithm->defaultTimeLimitSeconds)
        request.timeLimitSeconds.reset();
    return request;
}

} // namespace gridwright
