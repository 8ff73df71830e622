#include "engine/formats/matpower/matpower_file.h"

#include "engine/formats/common/files.h"
#include "engine/model/portfolio.h"
#include "engine/study/project_list.h"

#include <QFileInfo>

namespace gridwright {

std::vector<std::string> writeMatpower(const Case& network, const Settings& settings, const Plan& plan,
                                       const Situation& situation, const QString& path, const std::stop_token& stop) {
    const std::optional<AsBuilt> built =
        buildsOnlyCircuits(network, plan) ? std::nullopt : std::optional(asBuilt(network, plan, situation.stage));
    const MatpowerFile file = toMatpower(built ? built->network : network, settings, built ? built->circuits : plan,
                                         situation, QFileInfo(path).completeBaseName().toStdString(), stop);
    if (!stop.stop_requested())
        writeFile(path, QByteArray::fromStdString(file.text));
    return file.remarks;
}

} // namespace gridwright
