#pragma once

// Loops over dense vectors. Their results do not depend on the processor's width.
namespace gridwright {

/// target += factor · source
void addScaled(double* target, const double* source, double factor, int count);
double dotProduct(const double* a, const double* b, int count);

} // namespace gridwright
