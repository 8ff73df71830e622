#include "engine/formats/plan_text.h"

#include "engine/model/finding.h"
#include "engine/model/names.h"
#include "engine/model/projects.h"
#include "engine/model/text.h"
#include "engine/model/what_if.h"
#include "engine/study/study_kind.h"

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

/// Each way to name a project, with the projects that it fits.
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
    const std::vector<Asset> assets = projectAssets(network);
    std::map<QString, std::vector<int>> others;
    for (int project = 0; project < countOf(assets); ++project) {
        const Asset asset = assets[project];
        if (asset.kind == ProjectKind::Corridor && projectOf(network, project) != project)
            continue;
        const std::string label = assetLabel(network, asset);
        const std::string kind = nameOf(asset.kind);
        std::set<QString> names;
        for (const std::string& name : {assetName(network, asset), label, concat(label, "#", asset.row + 1),
                                        concat(kind, asset.row + 1), concat(kind, ":", asset.row + 1)})
            names.insert(plainSpelling(QString::fromStdString(name)));
        names.erase(QString());
        for (const QString& name : names)
            others[name].push_back(project);
    }
    // A corridor's buses beat a name that reads the same.
    spellings.merge(others);
    return spellings;
}

int chooseOption(const Case& network, std::vector<int> fitting, const std::string& item) {
    const StudyKind& kind = kindOf(network);
    const auto isCandidate = [&](int project) { return kind.isCandidate(network, project); };
    if (std::ranges::any_of(fitting, isCandidate))
        std::erase_if(fitting, std::not_fn(isCandidate));
    if (fitting.size() == 1)
        return fitting.front();
    std::vector<std::string> labels;
    std::ranges::transform(fitting, std::back_inserter(labels), kind.projectLabels(network));
    throw InputError(concat("“", item, "” is ambiguous. Write one of ", listInWords(labels), "."));
}

} // namespace

std::vector<int> corridorsSpelt(const Case& network, const std::string& text) {
    std::vector<int> projects = optionSpellings(network)[plainSpelling(QString::fromStdString(text))];
    std::erase_if(projects, [&](int project) { return project >= countOf(network.corridors); });
    return projects;
}

std::string planAsText(const Case& network, const Plan& plan) {
    const ProjectLabels labelOf = kindOf(network).projectLabels(network);
    QStringList stages;
    for (int stage = 0; stage < plan.stages(); ++stage) {
        QStringList items;
        for (int project = 0; project < plan.projects(); ++project) {
            if (const int count = plan.at(stage, project); count > 0)
                items << QString::fromStdString(concat(labelOf(project), count > 1 ? concat("=", count) : ""));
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
    const StudyKind& kind = kindOf(network);
    Plan plan = network.generation ? kind.emptyPlan(network) : planWith(network, {});
    const int most = kind.mostAddedAtOnce();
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
            throw InputError(concat("“", item, "” names no ", kind.projectNoun(), " of this case."));
        if (stage == 0)
            throw InputError(concat("The case has ", plan.stages(), " stages. Write “stage 1:” before “", item, "”."));
        int& built = plan.at(stage - 1, chooseOption(network, found->second, item));
        if (built + count > most)
            throw InputError(concat("“", item, "”: at most ", most, " can be added at once."));
        built += static_cast<int>(count);
    }
    return plan;
}

} // namespace gridwright
