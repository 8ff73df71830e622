#include "ui/tables/generation_tables.h"

#include "engine/model/generation_fields.h"
#include "engine/model/text.h"
#include "ui/common/inputs.h"
#include "ui/common/text.h"
#include "ui/common/widgets.h"
#include "ui/tables/plain_spec.h"

#include <QDate>
#include <QFormLayout>

namespace gridwright {
namespace {

/// "Plant 3", with the first number from the row's own that is free.
template <class Row>
std::string freeName(const std::vector<Row>& rows, const char* stem) {
    for (int number = countOf(rows) + 1;; ++number) {
        if (std::string name = concat(stem, " ", number); std::ranges::count(rows, name, &Row::name) == 0)
            return name;
    }
}

UnitData typicalUnit(const Case& system, std::string name) {
    return {std::move(name), system.fuels.empty() ? "" : system.fuels.front().name, 100, 0.05, 0.04, 1.5};
}

void addPlant(Case& system) {
    system.plants.push_back({typicalUnit(system, freeName(system.plants, "Plant"))});
}

void addPlantType(Case& system) {
    system.plantTypes.push_back({typicalUnit(system, freeName(system.plantTypes, "Candidate")), 3, 800, 25});
}

/// A stage later, with 3 % more load a year.
void addDemand(Case& system) {
    const GenerationRules rules = system.generation.value_or(GenerationRules());
    const Demand last = system.demand.empty() ? Demand{rules.baseYear, 250} : system.demand.back();
    const int years = std::clamp(rules.stageYears, 1, 100);
    system.demand.push_back({std::min(last.year, 9999) + years, std::round(last.peakMw * std::pow(1.03, years))});
}

/// The first press spells out the straight line; later ones halve the last segment.
void addLoadPoint(Case& system) {
    std::vector<LoadPoint>& curve = system.loadCurve;
    if (curve.size() < 2) {
        curve = {{0, 1}, {1, system.generation.value_or(GenerationRules()).baseLoadFraction}};
        return;
    }
    const LoadPoint before = curve[curve.size() - 2];
    const LoadPoint end = curve.back();
    curve.insert(curve.end() - 1, {(before.duration + end.duration) / 2, (before.loadFraction + end.loadFraction) / 2});
}

template <class Row>
TableSpec specWith(Table table, std::vector<Row> Case::*rows, const QString& rowName, void (*add)(Case&)) {
    TableSpec spec = plainSpec(table, rows, rowName);
    spec.kind = &generationKind();
    spec.addRow = [add](Case& system, const Selection&) { add(system); };
    for (Column& column : spec.columns)
        column.summed = column.key == "units";
    return spec;
}

/// Renaming a fuel renames it in the plants and candidates too.
TableSpec fuelsSpec() {
    TableSpec spec = specWith(Table::Fuels, &Case::fuels, QObject::tr("fuel"),
                              [](Case& system) { system.fuels.push_back({freeName(system.fuels, "fuel")}); });
    spec.columns.front().write = [write = spec.columns.front().write](Case& system, RowAt at, const QString& typed) {
        const std::string before = system.fuels[at.row].name;
        write(system, at, typed);
        const std::string after = system.fuels[at.row].name;
        // Where either name has another row, the units are that row's.
        if (std::ranges::count(system.fuels, before, &Fuel::name) > 0 ||
            std::ranges::count(system.fuels, after, &Fuel::name) > 1)
            return;
        const auto rename = [&](UnitData& unit) { unit.fuel = unit.fuel == before ? after : unit.fuel; };
        std::ranges::for_each(system.plants, rename);
        std::ranges::for_each(system.plantTypes, rename);
    };
    return spec;
}

using RuleField = Field<GenerationRules>;

std::optional<double> readRule(const GenerationRules& rules, const RuleField& field) {
    if (const auto* whole = std::get_if<int GenerationRules::*>(&field.member))
        return rules.**whole;
    if (const auto* real = std::get_if<double GenerationRules::*>(&field.member))
        return rules.**real;
    return rules.*std::get<std::optional<double> GenerationRules::*>(field.member);
}

void writeRule(GenerationRules& rules, const RuleField& field, std::optional<double> value) {
    if (const auto* whole = std::get_if<int GenerationRules::*>(&field.member))
        rules.** whole = static_cast<int>(value.value_or(0));
    else if (const auto* real = std::get_if<double GenerationRules::*>(&field.member))
        rules.** real = value.value_or(0);
    else
        rules.*std::get<std::optional<double> GenerationRules::*>(field.member) = value;
}

QString ruleName(std::string_view key) {
    return "rule " + toQt(key);
}

} // namespace

std::vector<TableSpec> generationTableSpecs() {
    TableSpec demand = specWith(Table::Demand, &Case::demand, QObject::tr("stage"), addDemand);
    TableSpec curve = specWith(Table::LoadCurve, &Case::loadCurve, QObject::tr("point"), addLoadPoint);
    curve.moveLastRow = nullptr;
    curve.whenEmpty = QObject::tr(
        "Without points, the load falls in a straight line from the peak to the base load that Settings gives.");
    return {specWith(Table::Plants, &Case::plants, QObject::tr("plant"), addPlant),
            specWith(Table::Candidates, &Case::plantTypes, QObject::tr("candidate"), addPlantType), demand, fuelsSpec(),
            curve};
}

Case starterGenerationCase() {
    Case system{.costUnit = "M$"};
    system.generation = {.baseYear = QDate::currentDate().year(), .stageYears = 5, .reserveMax = 1};
    system.fuels = {{"gas"}};
    addPlant(system);
    system.plants.front().units = 3;
    addPlantType(system);
    for (int stage = 0; stage < 3; ++stage)
        addDemand(system);
    return system;
}

RulesForm::RulesForm(Document& document, const CaseReview& review) {
    auto* form = new QFormLayout(this);
    form->setVerticalSpacing(4);
    auto* fault = new Notice;
    fault->setObjectName("ruleFault");
    for (const RuleField& field : fieldsOf<GenerationRules>()) {
        const bool whole = std::holds_alternative<int GenerationRules::*>(field.member);
        auto* edit = new NumberEdit({-1e9, 1e9, whole, isOptional(field)}, toQt(field.unit));
        edit->setFixedWidth(20 * fontMetrics().averageCharWidth());
        edit->setPlaceholderText(isOptional(field) ? tr("automatic") : QString());
        auto* row = new QHBoxLayout;
        row->setSpacing(10);
        row->addWidget(edit);
        row->addWidget(mutedLabel(toQt(field.help)), 1);
        edit->setObjectName(ruleName(field.key));
        edit->setAccessibleName(toQt(field.title));
        edit->setToolTip(asRichText(toQt(field.help)));
        form->addRow(toQt(field.title), row);
        connect(edit, &NumberEdit::entered, this, [&document, &field](std::optional<double> value) {
            document.edit(tr("Change %1").arg(toQt(field.title).toLower()), [&](Case& system) {
                if (system.generation)
                    writeRule(*system.generation, field, value);
            });
        });
        connect(edit, &NumberEdit::refused, fault, [fault](const QString& reason) { fault->say(reason); });
        const auto refresh = [&document, &field, edit] {
            edit->setValue(readRule(document.network().generation.value_or(GenerationRules()), field));
        };
        connect(&document, &Document::wasReset, edit, refresh);
        connect(&document, &Document::caseChanged, edit, refresh);
    }
    form->addRow(fault);
    connect(&review, &CaseReview::changed, fault, [&review, fault] {
        const auto found = std::ranges::find(review.findings(), Table::Rules,
                                             [](const Finding& finding) { return finding.place.table; });
        if (found == review.findings().end())
            fault->dismiss();
        else
            fault->say(toQt(found->message), toneOf(found->severity));
    });
}

void RulesForm::showField(std::string_view key) {
    if (auto* field = findChild<QWidget*>(ruleName(key)))
        field->setFocus();
}

} // namespace gridwright
