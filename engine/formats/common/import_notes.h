#pragma once

#include <string>
#include <vector>

namespace gridwright {

/// What became of a file in reading it, as whole sentences. Nothing that changes flows goes unmentioned.
struct ImportNotes {
    std::vector<std::string> read;
    std::vector<std::string> adjusted;
    std::vector<std::string> leftOut;

    /// What was adjusted, then what was left out.
    std::vector<std::string> warnings() const {
        std::vector<std::string> all = adjusted;
        all.insert(all.end(), leftOut.begin(), leftOut.end());
        return all;
    }
};

} // namespace gridwright
