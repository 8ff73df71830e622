#include "engine/formats/plan_content.h"

#include "engine/model/finding.h"
#include "engine/model/limits.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"

#include <QRegularExpression>

#include <map>
#include <set>

namespace gridwright {
namespace {

/// As people write it: without spaces, and with any dash.
QString plainSpelling(QString text) {
    static const QRegularExpression dashes("[‐-―−]");
    return text.replace(dashes, "-").simplified().remove(' ');
}

/// Each way to name an option, with the options that it fits.
std::map<QString, std::vector<int>> optionSpellings(const Case& network) {
    std::map<QString, std::vector<int>> spellings;
    for (int type = 0; type < countOf(network.plantTypes); ++type)
        spellings[plainSpelling(QString::fromStdString(network.plantTypes[type].name))].push_back(type);
    for (int row = 0; row < countOf(network.corridors); ++row) {
        const std::string& from = network.buses[network.corridors[row].from].label;
        const std::string& to = network.buses[network.corridors[row].to].label;
        const int project = projectOf(network, row);
        std::set<std::string> names{concat(from, "-", to), concat(to, "-", from)};
        if (project == row)
            names.insert(projectLabel(network, row));
        for (const std::string& name : names) {
            spellings[plainSpelling(QString::fromStdString(name))].push_back(project);
            spellings[plainSpelling(QString::fromStdString(concat(name, "#", row + 1)))].push_back(project);
        }
    }
    return spellings;
}

int chooseOption(const Case& network, std::vector<int> fitting, const std::string& item) {
    if (!network.generation && std::ranges::any_of(fitting, [&](int row) { return network.corridors[row].maxNew > 0; }))
        std::erase_if(fitting, [&](int row) { return network.corridors[row].maxNew == 0; });
    if (fitting.size() == 1)
        return fitting.front();
    std::vector<std::string> labels;
    std::ranges::transform(fitting, std::back_inserter(labels), [&](int row) { return optionLabel(network, row); });
    throw InputError(concat("“", item, "” is ambiguous. Write one of ", listInWords(labels), "."));
}

} // namespace

ResultColumn optionColumn(const Case& network) {
    return network.generation ? ResultColumn{"plant", "Plant", "", false}
                              : ResultColumn{"corridor", "Corridor", "", false};
}

std::string optionLabel(const Case& network, int option) {
    if (network.generation)
        return network.plantTypes[option].name;
    if (!network.corridors[option].transformer.empty()) {
        const std::string label = projectLabel(network, option);
        int alike = 0;
        for (int row = 0; row < countOf(network.corridors); ++row)
            alike += !network.corridors[row].transformer.empty() && projectLabel(network, row) == label ? 1 : 0;
        return concat(label, alike == 1 ? "" : concat("#", option + 1));
    }
    const auto ends = [](const Corridor& corridor) { return std::minmax(corridor.from, corridor.to); };
    const bool alone = std::ranges::count(network.corridors, ends(network.corridors[option]), ends) == 1;
    return concat(network.corridorLabel(option), alone ? "" : concat("#", option + 1));
}

std::vector<int> projectsNamed(const Case& network, const std::string& text) {
    return optionSpellings(network)[plainSpelling(QString::fromStdString(text))];
}

std::string stageSuffix(const Case& network, int stage) {
    if (network.generation)
        return concat(", ", network.demand[stage].year);
    return network.stages.size() > 1 ? concat(", stage ", stage + 1) : "";
}

std::string planAsText(const Case& network, const Plan& plan) {
    QStringList stages;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        QStringList items;
        for (int option = 0; option < plan.options(); ++option) {
            if (const int count = plan.at(stage, option); count > 0)
                items << QString::fromStdString(
                    concat(optionLabel(network, option), count > 1 ? concat("=", count) : ""));
        }
        if (!items.isEmpty())
            stages << (plan.stages() > 1 ? QString("stage %1: ").arg(stage + 1) : "") + items.join(", ");
    }
    return stages.join("; ").toStdString();
}

Plan planFromText(const Case& network, const std::string& text) {
    static const QRegularExpression separator("[,;\\n]");
    static const QRegularExpression opening(R"(^stage(\d+):)", QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression counted(R"(^(.+)[=×x*](\d+)$)");
    const auto spellings = optionSpellings(network);
    Plan plan = network.generation ? Plan(countOf(network.demand), countOf(network.plantTypes))
                                   : Plan(countOf(network.stages), countOf(network.corridors));
    const int most = network.generation ? limits::unitsInStage : limits::circuitsInCorridor;
    int stage = plan.stages() == 1 ? 1 : 0;
    for (const QString& written : QString::fromStdString(text).split(separator)) {
        const std::string item = written.trimmed().left(60).toStdString();
        QString name = plainSpelling(written);
        if (const QRegularExpressionMatch match = opening.match(name); match.hasMatch()) {
            stage = match.captured(1).toInt();
            if (stage < 1 || stage > plan.stages())
                throw InputError(concat("“", item, "”: the case has ", countInWords(plan.stages(), "stage"), "."));
            name.remove(0, match.capturedLength());
        }
        if (name.isEmpty())
            continue;
        double count = 1;
        if (const QRegularExpressionMatch match = counted.match(name); match.hasMatch() && !spellings.contains(name)) {
            count = match.captured(2).toDouble();
            name = match.captured(1);
        }
        const auto found = spellings.find(name);
        if (found == spellings.end())
            throw InputError(concat("“", item, "” names no ", optionColumn(network).key, " of this case."));
        if (stage == 0)
            throw InputError(concat("The case has ", plan.stages(), " stages. Write “stage 1:” before “", item, "”."));
        int& built = plan.at(stage - 1, chooseOption(network, found->second, item));
        if (built + count > most)
            throw InputError(concat("“", item, "”: at most ", most, " can be added at once."));
        built += static_cast<int>(count);
    }
    return plan;
}

std::string planTextHelp(const Case& network) {
    if (!network.plantTypes.empty())
        return concat(
            "Name the candidates of each stage, with = and the number of units if there are several: “stage 1: ",
            network.plantTypes.front().name, "=3, ", network.plantTypes.back().name,
            "; stage 2: ", network.plantTypes.front().name, "”.");
    return concat("Name each corridor by its buses, with = and the number of new circuits if there are several: ",
                  network.stages.size() > 1 ? "“stage 1: 2-6=4, 3-5; stage 2: 4-6=2”." : "“2-6=4, 3-5, 4-6=2”.");
}

std::vector<int> builtOnlyBy(const Run& run, const Run& other, int stage) {
    const auto builtBy = [stage](const Run& own) {
        std::map<std::string, Addition> built;
        for (const Addition& addition : own.plan.value_or(Plan()).additions()) {
            if (addition.stage <= stage) {
                Addition& sum = built[optionLabel(*own.network, addition.option)];
                sum = {stage, addition.option, sum.count + addition.count};
            }
        }
        return built;
    };
    auto theirs = builtBy(other);
    std::vector<int> options;
    for (const auto& [label, sum] : builtBy(run)) {
        if (sum.count > theirs[label].count)
            options.push_back(sum.option);
    }
    std::ranges::sort(options);
    return options;
}

} // namespace gridwright
