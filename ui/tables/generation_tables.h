#pragma once

#include "ui/document/case_review.h"
#include "ui/tables/table_spec.h"

#include <QWidget>

namespace gridwright {

std::vector<TableSpec> generationTableSpecs();

/// A case with a little of everything, to be typed over.
Case starterGenerationCase();

/// The settings of a generation case. Each field's object name is "rule " and its key.
class RulesForm : public QWidget {
    Q_OBJECT

public:
    RulesForm(Document& document, const CaseReview& review);

    void showField(std::string_view key);
};

} // namespace gridwright
