#pragma once

#include <functional>
#include <map>
#include <string>

namespace gridwright {

/// What defaults scale with.
struct ProblemSize {
    int projects = 0; ///< Corridors that can take a circuit.
    int stages = 1;
};

struct ParameterSpec {
    enum class Type { Integer, Real, Switch };

    std::string name; ///< As in --set.
    std::string title;
    Type type = Type::Integer;
    double min = 0;
    double max = 0;
    std::function<double(ProblemSize)> defaultFor;
    std::string help;
};

/// For a default that does not scale.
inline std::function<double(ProblemSize)> always(double value) {
    return [value](ProblemSize) { return value; };
}

/// By ParameterSpec::name. A switch is 0 or 1.
using ParameterValues = std::map<std::string, double, std::less<>>;

} // namespace gridwright
