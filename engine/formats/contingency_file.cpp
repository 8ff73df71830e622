#include "engine/formats/contingency_file.h"

#include "engine/formats/common/files.h"
#include "engine/formats/csv/csv_contingencies.h"
#include "engine/formats/matpower/matpower.h"
#include "engine/formats/psse/psse.h"
#include "engine/model/validation.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace gridwright {

ContingencyFile readContingencyFile(const QString& path, const Case& network) {
    requireNetwork(network, "A list of contingencies");
    const QByteArray bytes = asUtf8Lines(readFile(path));
    const std::string_view text(bytes.constData(), bytes.size());
    const auto options = QRegularExpression::MultilineOption | QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression script(R"(^[ \t]*(function\b.*=|(chgtab|contab)\s*=))", options);
    static const QRegularExpression con(R"(^[ \t]*(END[ \t]*(/.*)?$|(SINGLE|DOUBLE)[ \t]+\w+[ \t]+(IN|FROM)\b))",
                                        options);
    const QString suffix = QFileInfo(path).suffix().toLower();
    const QString start = suffix == "csv" || suffix == "tsv" ? QString() : QString::fromUtf8(bytes.left(1 << 16));
    if (suffix == "m" || (suffix != "con" && start.contains(script)))
        return readChangeTable(text, path.toStdString(), network);
    if (suffix == "con" || start.contains(con))
        return readPsseCon(text, path.toStdString(), network);
    return readContingencyTable(QString::fromUtf8(bytes), path.toStdString(), network);
}

void addContingencies(Case& network, const std::vector<ContingencyItem>& items, ImportNotes& notes) {
    std::set<std::string_view> labels;
    for (const ContingencyItem& item : items)
        labels.insert(item.contingency);
    std::vector<std::string> replaced = listedContingencies(network);
    std::erase_if(replaced, [&](const std::string& label) { return !labels.contains(label); });
    if (!replaced.empty())
        notes.adjusted.push_back(
            concat("The file replaces contingencies that the case already lists: ", listInWords(replaced), "."));
    std::erase_if(network.contingencies, [&](const ContingencyItem& old) { return labels.contains(old.contingency); });
    network.contingencies.insert(network.contingencies.end(), items.begin(), items.end());
}

} // namespace gridwright
