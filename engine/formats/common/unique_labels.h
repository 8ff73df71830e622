#pragma once

#include "engine/model/text.h"

#include <map>

namespace gridwright {

/// Hands out each label once: "T1", then "T1 #2".
class UniqueLabels {
public:
    std::string take(const std::string& wanted) {
        std::string label = wanted;
        for (int& copies = copies_[wanted]; copies_[label] > 0;)
            label = concat(wanted, " #", ++copies);
        copies_[label] = 1;
        return label;
    }

private:
    std::map<std::string, int> copies_;
};

} // namespace gridwright
