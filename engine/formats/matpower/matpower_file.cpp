#include "engine/formats/matpower/matpower_file.h"

#include "engine/formats/common/files.h"
#include "engine/model/portfolio.h"
#include "engine/study/project_list.h"

#include <QFileInfo>

namespace gridwright {

std::vector<std::string> writeMatpower(const Case& network, const Settings& settings, const Plan& plan,
                                       const Situation& situation, const QString& path, const std::stop_token& stop) {
    const AsBuilt built = asBuilt(network, plan, situation.stage);
    const bool areCircuits = buildsOnlyCircuits(network, plan);
    const MatpowerFile file = toMatpower(areCircuits ? network : built.network, settings, built.circuits, situation,
                                         QFileInfo(path).completeBaseName().toStdString(), stop);
    if (!stop.stop_requested())
        writeFile(path, QByteArray::fromStdString(file.text));
    return file.remarks;
}

} // namespace gridwright
