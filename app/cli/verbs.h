#pragma once

#include "app/cli/arguments.h"

namespace gridwright::cli {

enum class Exit { Done = 0, NoFeasiblePlan = 1, BadInput = 2 };

struct Verb {
    const char* name;
    QStringList operands;
    const char* summary;
    std::vector<Option> options;
    Exit (*run)(const Arguments&);
    bool alwaysWrites = false; ///< It writes files even without --output or --csv.
};

Verb listVerb();
Verb solveVerb();
Verb checkVerb();
Verb simulateVerb();
Verb appraiseVerb();
Verb reliabilityVerb();
Verb flowVerb();
Verb convertVerb();
Verb compareVerb();
Verb mergeVerb();
Verb exportVerb();
Verb prepareVerb();

/// `words` are those after the program's name.
Exit run(const QStringList& words);

inline constexpr Option jsonOption{"json", "", "Print one JSON object instead of text."};

inline std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

} // namespace gridwright::cli
