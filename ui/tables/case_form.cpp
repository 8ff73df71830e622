#include "ui/tables/case_form.h"

#include "engine/model/economics.h"
#include "engine/model/prices.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"

#include <QFormLayout>
#include <QPlainTextEdit>

namespace gridwright {

CaseForm::CaseForm(Document& document)
    : document_(document), form_(new QFormLayout(this)), description_(new QPlainTextEdit), refusal_(new Notice) {
    addText("name", tr("Name"), &Case::name, tr("What the case is called in the title bar and in results."));
    addDescription();
    addText("credit", tr("Source"), &Case::credit, tr("Where the data come from."));
    addText("cost_unit", tr("Cost unit"), &Case::costUnit,
            tr("The unit of every cost, such as M$. Changing it converts nothing."));
    addPrices();
    addMoneyFields();
    form_->addRow(refusal_);

    connect(this, &CaseForm::refreshNeeded, refusal_, &Notice::dismiss);
    connect(&document, &Document::wasReset, this, &CaseForm::refreshNeeded);
    connect(&document, &Document::caseChanged, this, &CaseForm::refreshNeeded);
    connect(&document, &Document::settingsChanged, this, &CaseForm::refreshNeeded);
    emit refreshNeeded();
}

void CaseForm::addText(const QString& key, const QString& label, std::string Case::*member, const QString& help) {
    auto* field = new TextEdit;
    addField(*form_, key, label, field, help);
    connect(field, &QLineEdit::editingFinished, this, [this, field, label, member] {
        if (field->isModified()) {
            field->setModified(false);
            document_.edit(tr("Change %1").arg(label.toLower()),
                           [&](Case& network) { network.*member = field->text().trimmed().toStdString(); });
        }
    });
    connect(this, &CaseForm::refreshNeeded, field, [this, field, member] {
        if (field->isModified())
            return;
        field->setText(toQt(document_.network().*member));
        field->setCursorPosition(0);
    });
}

void CaseForm::addDescription() {
    description_->setTabChangesFocus(true);
    description_->installEventFilter(this);
    addField(*form_, "description", tr("Description"), description_, tr("Notes that are saved with the case."));
    connect(this, &CaseForm::refreshNeeded, this, [this] {
        if (!description_->document()->isModified())
            description_->setPlainText(toQt(document_.network().description));
    });
}

void CaseForm::addMoneyFields() {
    auto* rate = new NumberEdit({.min = 0, .max = 99}, tr("% a year"));
    addField(*form_, "discount_rate", tr("Discount rate"), rate,
             tr("Makes investment in later stages count for less. A stage's own discount factor overrides it."));
    connect(rate, &NumberEdit::entered, this, [this](std::optional<double> percent) {
        document_.edit(tr("Change discount rate"),
                       [&](Case& network) { network.discountRate = percent.value_or(0) / 100; });
    });

    auto* convention = new Choice({tr("Declining: (1 − rate) ^ years"), tr("Compound: 1 / (1 + rate) ^ years")});
    addField(*form_, "discounting", tr("Discounting"), convention,
             tr("How the rate gives a stage's discount factor. Years count from the first stage."));
    connect(convention, &Choice::activated, this, [this](int index) {
        document_.edit(tr("Change discounting"),
                       [&](Case& network) { network.discounting = static_cast<Discounting>(index); });
    });

    auto* base = new NumberEdit({.min = 0.001}, "MVA");
    addField(*form_, "base_mva", tr("Power base"), base,
             tr("The base of the per-unit impedances. Changing it converts nothing."));
    connect(base, &NumberEdit::entered, this, [this](std::optional<double> baseMva) {
        document_.edit(tr("Change power base"), [&](Case& network) { network.baseMva = baseMva.value_or(0); });
    });

    for (NumberEdit* field : {rate, base})
        connect(field, &NumberEdit::refused, this, [this](const QString& reason) { refusal_->say(reason); });
    for (const char* key : {"cost_unit", "discount_rate", "discounting", "base_mva"})
        findChild<QWidget*>(key)->setMaximumWidth(44 * fontMetrics().averageCharWidth());
    connect(this, &CaseForm::refreshNeeded, this, [this, rate, convention, base] {
        rate->follow(100 * document_.network().discountRate);
        convention->setCurrentIndex(static_cast<int>(document_.network().discounting));
        base->follow(document_.network().baseMva);
        for (QWidget* field : QWidgetList{rate, convention, base})
            form_->setRowVisible(field, document_.kind().hasNetwork());
    });
}

void CaseForm::addPrices() {
    const auto add = [this](const CasePrice& price, const QString& label, const QString& per, const QString& help) {
        const bool inPerCent = per.isEmpty();
        const double scale = inPerCent ? 100 : 1;
        auto* field = new NumberEdit({.min = 0, .max = inPerCent ? 100 : infinity}, tr("% a year"));
        field->setMaximumWidth(44 * fontMetrics().averageCharWidth());
        addField(*form_, toQt(price.key), label, field, help);
        connect(field, &NumberEdit::refused, this, [this](const QString& reason) { refusal_->say(reason); });
        connect(field, &NumberEdit::entered, this, [this, price, scale](std::optional<double> value) {
            document_.edit(tr("Change %1").arg(toQt(price.title)),
                           [&](Case& network) { network.*price.member = value.value_or(0) / scale; });
        });
        connect(this, &CaseForm::refreshNeeded, field, [this, field, price, scale, per] {
            const Case& network = document_.network();
            field->follow(scale * network.*price.member);
            if (const QString currency = toQt(currencyOf(network)); !per.isEmpty())
                field->setUnit(currency.isEmpty() ? tr("per %1").arg(per) : currency + '/' + per);
            const bool isWanted =
                document_.settings().objective == Objective::TotalCost ||
                std::ranges::any_of(casePrices, [&](const auto& own) { return isStated(network, own); });
            form_->setRowVisible(field, isWanted && document_.kind().hasNetwork());
        });
    };
    add(casePrices[0], tr("Annual charge"), {},
        tr("The share of an investment that is charged in each year that it stands, for interest, repayment and "
           "upkeep."));
    add(casePrices[1], tr("Unserved energy"), "MWh", tr("What each MWh of demand that is not served costs."));
    add(casePrices[2], tr("CO2 price"), "t", tr("What each tonne of CO2 adds to the running costs."));
}

bool CaseForm::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::FocusOut && description_->document()->isModified()) {
        description_->document()->setModified(false);
        document_.edit(tr("Change description"),
                       [this](Case& network) { network.description = description_->toPlainText().toStdString(); });
    }
    return QWidget::eventFilter(watched, event);
}

} // namespace gridwright
