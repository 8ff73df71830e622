#pragma once

#include "app/cli/verbs.h"

#include <ostream>

// --help and the man page, both from the verbs' own descriptions.
namespace gridwright::cli {

/// "solve CASE"
std::string usageOf(const Verb& verb);

void printOverview(std::ostream& out, const std::vector<Verb>& verbs);
void printHelp(std::ostream& out, const Verb& verb);
void printManPage(std::ostream& out, const std::vector<Verb>& verbs);

} // namespace gridwright::cli
