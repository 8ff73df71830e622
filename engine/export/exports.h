#pragma once

#include "engine/report/products.h"

namespace gridwright {

/// Throws InputError unless the product can be made, and the path has one of its suffixes.
void requireExportable(Product product, const Subject& subject, const QString& path);

/// Writes a product that is not drawn. It blocks. Atomic; throws InputError. After a stop it writes nothing.
/// Returns what the format could not hold.
std::vector<std::string> writePlainProduct(Product product, const Subject& subject, const QString& path,
                                           const std::stop_token& stop = {});

} // namespace gridwright
