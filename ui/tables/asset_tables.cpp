#include "ui/tables/asset_tables.h"

#include "engine/model/finding.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "ui/tables/plain_spec.h"

#include <QObject>

namespace gridwright {
namespace {

/// What rules call each project that may be built. Those with names come first.
QStringList candidateNames(const Case& network) {
    QStringList named;
    QStringList others;
    for (const Asset asset : projectAssets(network)) {
        if (asset.kind == ProjectKind::Corridor &&
            (network.corridors[asset.row].maxNew == 0 || projectOf(network, asset.row) != asset.row))
            continue;
        if (const std::string name = assetName(network, asset); name.empty())
            others << toQt(assetLabel(network, asset));
        else
            named << toQt(name);
    }
    return named + others;
}

} // namespace

TableSpec storageSpec() {
    TableSpec spec = plainSpec(Table::Storage, &Case::storage, QObject::tr("store"));
    spec.selected = &Selection::storage;
    spec.isRare = true;
    spec.whenEmpty =
        QObject::tr("A store, such as a battery or a reservoir, moves energy between the hours of a period.");
    spec.addRow = [](Case& network, const Selection& selection) {
        network.storage.push_back({.bus = busForNewRow(network, selection)});
    };
    return spec;
}

TableSpec projectRulesSpec() {
    TableSpec spec = plainSpec(Table::ProjectRules, &Case::rules, QObject::tr("rule"));
    spec.isRare = true;
    spec.whenEmpty = QObject::tr("A rule says that two projects exclude each other, or that one requires the other.");
    spec.addRow = [](Case& network, const Selection&) {
        const QStringList names = candidateNames(network);
        if (names.size() < 2)
            throw InputError(
                "A rule is about two projects. Give two rows of the other tables a Max. new above 0 first.");
        network.rules.push_back({.project = names[0].toStdString(), .other = names[1].toStdString()});
    };
    for (Column& column : spec.columns) {
        if (column.key == "rule")
            column.choices = toQt(namesOf<RuleKind>());
        else
            column.choicesIn = candidateNames;
    }
    return spec;
}

void showRelatedColumnsTogether(std::vector<Column>& columns) {
    const std::vector<std::vector<std::string_view>> groups{{"existing", "cost", "max_new"},
                                                            {"uprate_mw", "uprate_reactance_pu", "uprate_cost"}};
    for (const std::vector<std::string_view>& keys : groups) {
        const auto belongs = [&](const Column& column) {
            return column.inUse && std::ranges::count(keys, column.key) > 0;
        };
        std::vector<std::function<bool(const Case&)>> tests;
        for (const Column& column : columns) {
            if (belongs(column))
                tests.push_back(column.inUse);
        }
        for (Column& column : columns) {
            if (belongs(column))
                column.inUse = [tests](const Case& network) {
                    return std::ranges::any_of(tests, [&](const auto& isUsed) { return isUsed(network); });
                };
        }
    }
}

} // namespace gridwright
