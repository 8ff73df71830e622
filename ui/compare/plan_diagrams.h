#pragma once

#include "engine/study/comparison.h"
#include "ui/document/document.h"

#include <QWidget>

#include <array>

namespace gridwright {

class Choice;
namespace diagram {
class DiagramView;
}

/// The best plans of two series on diagrams that zoom and pan as one. Each marks what only its own plan builds.
class PlanDiagrams : public QWidget {
    Q_OBJECT

public:
    explicit PlanDiagrams(const Document& document);

    void present(const Comparison& comparison);

private:
    struct Side {
        Choice* choice = nullptr;
        diagram::DiagramView* view = nullptr;
        QString wanted; ///< The series that the user chose, if any.
    };

    void refresh();

    const Document& document_;
    std::array<Side, 2> sides_;
    RunList runs_; ///< By item of the choices.
    std::tuple<std::shared_ptr<const Run>, std::shared_ptr<const Run>, std::shared_ptr<const Case>, int> drawn_;
};

} // namespace gridwright
