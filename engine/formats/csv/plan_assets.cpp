#include "engine/formats/csv/plan_assets.h"

#include "engine/model/names.h"

namespace gridwright {

ProjectKind kindOfPlanRow(const CsvTable& file, int row) {
    const std::string word = QString::fromStdString(file.text(row, "kind")).toLower().toStdString();
    const std::optional<ProjectKind> kind = fromName<ProjectKind>(word);
    // Beside the buses, the kind has always been a remark.
    if (!kind && !word.empty() && !fromName<CorridorKind>(word) && file.text(row, "to").empty())
        file.fail(row, "kind", unknownNameMessage<ProjectKind>(file.text(row, "kind")));
    return kind.value_or(ProjectKind::Corridor);
}

std::pair<int, std::optional<int>> busesOfAsset(const Case& network, Asset asset) {
    std::pair<int, std::optional<int>> buses;
    visitRow(network, asset, [&](const auto& own) {
        if constexpr (requires { own.bus; })
            buses = {own.bus, std::nullopt};
        else
            buses = {own.from, own.to};
    });
    return buses;
}

Asset assetOfPlanRow(const Case& network, const BusLabels& labels, const CsvTable& file, int row) {
    const ProjectKind kind = kindOfPlanRow(file, row);
    std::vector<Asset> candidates = projectAssets(network);
    std::erase_if(candidates, [&](Asset own) { return own.kind != kind; });
    if (candidates.empty())
        file.fail(row, "kind",
                  concat("the case has no candidate ", nameOf(kind), ". Correct the kind, or remove the row."));
    const auto fitting = [&](auto fits) {
        std::vector<Asset> found;
        std::ranges::copy_if(candidates, std::back_inserter(found), fits);
        return found;
    };
    const std::string name = file.text(row, "name");
    const std::vector<Asset> named = fitting([&](Asset own) {
        return !name.empty() && (assetName(network, own) == name || assetLabel(network, own) == name);
    });
    if (named.size() == 1)
        return named.front();
    if (!file.text(row, "row").empty()) {
        const Asset asset{kind, file.integer(row, "row") - 1};
        if (kind == ProjectKind::Corridor && (asset.row < 0 || asset.row >= countOf(candidates)))
            file.fail(row, "row",
                      concat("there is no corridor ", asset.row + 1, ": the case has ", candidates.size(),
                             ", counted from 1."));
        if (std::ranges::count(candidates, asset) == 0)
            file.fail(row, "row",
                      concat("the case has no candidate ", nameOf(kind), " in row ", asset.row + 1,
                             ". Correct the row, or give it ",
                             kind == ProjectKind::Uprating ? "uprate_mw." : "a max_new above 0."));
        return asset;
    }
    const std::optional<int> from = labels.find(file.text(row, "from"));
    const std::optional<int> to = labels.find(file.text(row, "to"));
    const std::vector<Asset> placed = fitting([&](Asset own) {
        const auto [first, second] = busesOfAsset(network, own);
        return ((first == from && second == to) || (from && first == to && second == from)) &&
               (name.empty() || std::ranges::count(named, own) > 0);
    });
    if (placed.size() == 1)
        return placed.front();
    std::vector<std::string> known;
    std::ranges::transform(candidates, std::back_inserter(known), [&](Asset own) { return assetLabel(network, own); });
    file.fail(row, name.empty() ? "kind" : "name",
              concat("this does not tell which ", nameOf(kind), " is meant. Give its row, or one of the names ",
                     listInWords(known), "."));
}

} // namespace gridwright
