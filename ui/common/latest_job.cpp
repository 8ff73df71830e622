#include "ui/common/latest_job.h"

#ifdef Q_OS_LINUX
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace gridwright {

void LatestJob::giveWayToWindow() {
#ifdef Q_OS_LINUX
    // Linux ignores Qt's priorities but for "idle", at which a busy machine would starve the job. Each thread has a
    // niceness of its own, though, and this much more leaves it a quarter of the window's share.
    constexpr int nicer = 6;
    setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()),
                getpriority(PRIO_PROCESS, static_cast<id_t>(getpid())) + nicer);
#else
    QThread::currentThread()->setPriority(QThread::LowPriority);
#endif
}

} // namespace gridwright
