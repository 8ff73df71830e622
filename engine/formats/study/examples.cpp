#include "engine/formats/study/examples.h"

#include "engine/formats/common/files.h"
#include "engine/formats/study/study_file.h"
#include "engine/model/finding.h"
#include "engine/model/text.h"

#include <QDir>
#include <QRegularExpression>

namespace gridwright {

QStringList exampleNames() {
    QStringList names;
    for (const QFileInfo& file : QDir(":/cases").entryInfoList(QDir::Files))
        names.push_back(file.completeBaseName());
    // A name carries its system's size: garver6, south46. The generation cases come last.
    const auto rank = [](const QString& name) {
        static const QRegularExpression digits("[0-9]+");
        return std::tuple(name.startsWith("generation"), digits.match(name).captured().toInt(), name);
    };
    std::ranges::sort(names, {}, rank);
    return names;
}

Study loadExample(const QString& name) {
    if (!exampleNames().contains(name))
        throw InputError(concat(name.toStdString(), ": there is no such file, folder or example. The examples are ",
                                exampleNames().join(", ").toStdString(), "."));
    return studyFromJson(readFile(":/cases/" + name + ".gridwright"), name);
}

} // namespace gridwright
