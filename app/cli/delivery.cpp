#include "app/cli/delivery.h"

#include "engine/formats/common/files.h"

#include <csignal>
#include <poll.h>
#include <unistd.h>

namespace gridwright::cli {
namespace {

/// A handler that does nothing, so that SIG_IGN still means that the program was started under nohup.
void outliveHangUp() {
    if (std::signal(SIGHUP, [](int /*signal*/) {}) == SIG_IGN)
        std::signal(SIGHUP, SIG_IGN);
}

void endIfOutputIsAbandoned(int number) {
    if (outputIsAbandoned()) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

} // namespace

bool outputIsAbandoned() {
    pollfd output{.fd = STDOUT_FILENO};
    return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

void outliveReaders(bool hasFilesToWrite) {
    std::signal(SIGPIPE, hasFilesToWrite ? SIG_IGN : endIfOutputIsAbandoned);
    if (hasFilesToWrite)
        outliveHangUp();
}

Exit saveThenPrint(std::vector<OutputFile> files, const std::function<Exit()>& print) {
    // A search has had handlers of its own.
    if (!files.empty())
        outliveReaders(true);
    // A pipe may wait for its reader for ever, so it comes last.
    std::stable_partition(files.begin(), files.end(), [](const OutputFile& file) { return !isStream(file.path); });
    std::vector<std::string> warnings;
    std::string failures;
    const auto attempt = [&](const auto& step) {
        try {
            step();
        } catch (const std::exception& error) {
            failures += concat(failures.empty() ? "" : "\n", error.what());
        }
    };
    for (const OutputFile& file : files)
        attempt([&] { std::ranges::copy(file.write(file.path), std::back_inserter(warnings)); });
    Exit exit = Exit::BadInput;
    attempt([&] { exit = print(); });
    std::ranges::for_each(warnings, warn);
    if (!failures.empty())
        throw InputError(failures);
    return exit;
}

} // namespace gridwright::cli
