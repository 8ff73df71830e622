#pragma once

#include "engine/report/products.h"

namespace gridwright {

/// Throws InputError unless the path has one of the product's suffixes.
void requireSuffix(Product product, const QString& path);

/// The same, and the subject must have what the product needs.
void requireExportable(Product product, const Subject& subject, const QString& path);

/// Writes a product that is not drawn. It blocks. Atomic; throws InputError. After a stop it writes nothing.
/// Returns what the format could not hold.
std::vector<std::string> writePlainProduct(Product product, const Subject& subject, const QString& path,
                                           const std::stop_token& stop = {});

} // namespace gridwright
