#pragma once

#include "engine/model/fields.h"
#include <string_view>
#include <vector>

namespace gridwright {

/// Keys of columns, as in Field::key.
using Keys = std::vector<std::string_view>;

template <class Row>
Keys keysOf(Keys others = {}) {
    for (const Field<Row>& field : fieldsOf<Row>())
        others.push_back(field.key);
    return others;
}

} // namespace gridwright
