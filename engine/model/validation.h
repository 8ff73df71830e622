#pragma once

#include "engine/model/finding.h"
#include "engine/model/limits.h"
#include "engine/model/settings.h"

#include <functional>

namespace gridwright {

/// Faults in the data, whatever the study.
std::vector<Finding> validateCase(const Case& network);

/// Settings that are out of range or do not suit the case.
std::vector<Finding> validateSettings(const Case& network, const Settings& settings);

/// The two above call these for a generation case.
std::vector<Finding> validateGenerationCase(const Case& system);
std::vector<Finding> validateGenerationSettings(const Settings& settings);

/// Adds an error about the setting of that key, unless the condition holds.
struct SettingRule {
    std::vector<Finding>& findings;

    void operator()(bool holds, const char* key, std::string message) const {
        Place place{.table = Table::Settings, .key = key};
        if (!holds)
            findings.push_back({Severity::Error, std::move(place), std::move(message)});
    }
};

/// The message for a case whose rows times conditions exceed limits::values.
std::string tooManyConditionValues();

/// Throws an InputError if `task`, such as "A power flow", is asked of a generation case.
void requireNetwork(const Case& network, std::string_view task);

bool hasErrors(const std::vector<Finding>& findings);

/// Throws an InputError that lists the first errors, if there are any. `locate` words a place for the start of a line.
void throwIfErrors(const std::vector<Finding>& findings, const std::function<std::string(const Place&)>& locate = {});

} // namespace gridwright
