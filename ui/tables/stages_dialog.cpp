#include "ui/tables/stages_dialog.h"

#include "engine/model/text.h"
#include "engine/model/validation.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>

#include <numeric>

namespace gridwright {

StagesDialog::StagesDialog(Document& document, QWidget* parent)
    : QDialog(parent), document_(document), form_(new QFormLayout(this)), preview_(mutedLabel()), refusal_(new Notice) {
    setWindowTitle(tr("Make stages from a growth rate"));
    growth_.firstYear = document.network().stages.front().year.value_or(growth_.firstYear);
    form_->setSizeConstraint(QLayout::SetFixedSize);
    form_->addRow(
        plainLabel(tr("Load and generation grow alike at every bus. The new stages replace the present ones.")));

    const auto number = [](const NumberEdit::Rules& rules, const QString& unit, double value) {
        auto* field = new NumberEdit(rules, unit);
        field->setValue(value);
        return field;
    };
    addNumber("stage_count", tr("Stages"), number({1, limits::stages, true}, {}, growth_.stageCount),
              tr("How many times circuits can be built."),
              [this](double count) { growth_.stageCount = static_cast<int>(count); });
    addNumber("first_year", tr("First year"), number({0, 9999}, {}, growth_.firstYear),
              tr("The year of the first stage."), [this](double year) { growth_.firstYear = year; });
    addNumber("years_per_stage", tr("Time between stages"), number({0.1, 100}, tr("years"), growth_.yearsPerStage),
              tr("The years from one stage to the next."), [this](double years) { growth_.yearsPerStage = years; });
    addNumber("growth", tr("Growth"), number({-50, 100}, tr("% a year"), 100 * growth_.growthRate),
              tr("The yearly growth of every load and generator."),
              [this](double percent) { growth_.growthRate = percent / 100; });

    auto* anchor = new Choice({tr("The last stage: earlier ones are smaller"), tr("The first stage: later ones grow")});
    anchor->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    addField(*form_, "anchor", tr("The present data are"), anchor, tr("The stage that keeps the case's figures."));
    connect(anchor, &Choice::activated, this, [this](int index) {
        growth_.dataAreHorizon = index == 0;
        preview();
    });

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText(tr("Make stages"));
    connect(buttons, &QDialogButtonBox::accepted, this, &StagesDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &StagesDialog::reject);
    form_->addRow(tr("Total load"), preview_);
    form_->addRow(refusal_);
    form_->addRow(buttons);
    preview();
}

void StagesDialog::addNumber(const QString& name, const QString& label, NumberEdit* field, const QString& help,
                             const std::function<void(double)>& take) {
    addField(*form_, name, label, field, help);
    connect(field, &NumberEdit::entered, this, [this, take](std::optional<double> value) {
        take(value.value_or(0));
        preview();
    });
    connect(field, &NumberEdit::refused, refusal_, &Notice::refuse);
}

void StagesDialog::preview() {
    refusal_->dismiss();
    Case staged = document_.network();
    makeStages(staged, growth_);
    const auto totalIn = [&](int stage) {
        const std::vector<double> loadsMw = busLoadsMw(staged, staged.condition(stage, document_.scenario()));
        return tr("%1 MW in %2")
            .arg(toQt(formatNumber(std::reduce(loadsMw.begin(), loadsMw.end()), 1)),
                 editableNumber(staged.stages[stage].year.value_or(0)));
    };
    preview_->setText(growth_.stageCount == 1 ? totalIn(0)
                                              : tr("%1 to %2").arg(totalIn(0), totalIn(growth_.stageCount - 1)));
}

void StagesDialog::accept() {
    finishTyping();
    if (refusal_->holdsBack())
        return;
    document_.edit(tr("Make stages"), [this](Case& network) { makeStages(network, growth_); });
    document_.showCondition(growth_.stageCount - 1, document_.scenario());
    QDialog::accept();
}

} // namespace gridwright
