#pragma once

#include "tests/support/cases.h"

#include <QStringList>

namespace gridwright::oracle {

/// What exact arithmetic makes of a study.
enum class Need { Nothing, Circuits, NoPlan };

/// The product's answers on one study that are not plainly right, each in a line.
struct Trial {
    Need need = Need::Nothing;
    QStringList wrong;
    QStringList excused; ///< They would be right if ratings and tolerance differed by a hair.
    QStringList unknown;
    bool hasPartialPlan = true; ///< From both exact and auto.
};

struct FurtherQuestions {
    bool explanations = false;       ///< Whether drivers and partial plans are examined.
    const char* heuristic = nullptr; ///< It need not find a plan, but what it says must be true.
};

/// Sets `solve`, with exact and auto, and `check`, on the optimum and on plans drawn by the seed, against ExactCheck.
Trial tryStudy(const test::RandomStudy& study, std::uint64_t seed, const FurtherQuestions& further = {});

} // namespace gridwright::oracle
