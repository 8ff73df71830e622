#pragma once

#include "engine/study/simulation.h"

#include <QString>

// A simulation as CSV files. Each has all the simulated stages and scenarios.
namespace gridwright {

enum class SimulationFile {
    Summary,
    Years,
    Fuels,
    Generators,
    Buses,
    Corridors,
    Links,
    Storage,
    Hours,
    Prices,
    Flows,
    LinkFlows,
    Outputs,
    Unserved,
    StorageOutputs,
    StorageLevels
};

struct SimulationFileSpec {
    SimulationFile file;
    const char* option; ///< On the command line. With ".csv", it is the name in a folder.
    const char* title;
    const char* help;

    /// Whether the simulation must have kept its hourly values.
    bool needsHourlyValues() const { return file >= SimulationFile::Prices; }
    /// False for the files on links or on storage in a case that has none.
    bool suits(const Case& network) const;
    QString fileName() const { return QString(option) + ".csv"; }
};

/// In the order of SimulationFile.
std::span<const SimulationFileSpec> simulationFiles();

/// It blocks. Atomic; throws InputError. After a stop, the file is left as it was.
void writeSimulationFile(SimulationFile file, const Simulation& simulation, const QString& path,
                         const std::stop_token& stop = {});

/// Makes the folder, and writes every file that the simulation has values for. No name is that of a case's table.
void writeSimulationFolder(const Simulation& simulation, const QString& folder, const std::stop_token& stop = {});

} // namespace gridwright
