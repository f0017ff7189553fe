// Choosing GOMAXPROCS, and keeping its default in step with the affinity and the control groups.
#include "sched/sched.h"

static Lock quotaLock;
static bool isChosen; // by the program or its environment
static int64_t pendingDefault;

static int64_t defaultFor(int64_t cpus) {
    if (cpus <= 2 || isSettingOff("containermaxprocs")) return cpus;
    lock(&quotaLock);
    int64_t quota = cpuQuota("/proc/self");
    unlock(&quotaLock);
    return min(min(cpus, max(quota, 2)), MAX_PROCESSORS);
}

int64_t initialProcessorLimit(void) {
    const char *setting = environmentValue("GOMAXPROCS");
    int64_t limit = parseNumber(&setting);
    isChosen = limit > 0 && !*setting;
    return isChosen ? limit : defaultFor(cpuCount);
}

void chooseProcessorLimit(int64_t limit) {
    atomicStore(&isChosen, limit > 0);
    if (limit <= 0) limit = defaultFor(countUsableCpus());
    if (limit != Processors()) setProcessors(limit);
}

static void applyPendingDefault(void) {
    if (!atomicLoad(&isChosen)) setProcessors(atomicLoad(&pendingDefault));
}

void reviewProcessorLimit(int64_t now) {
    static Closure applier = {applyPendingDefault};
    static int64_t nextReview, inherited;
    if (now < nextReview) return;
    nextReview = now + SECOND;
    int64_t cpus = countUsableCpus();
    // The monitor may come from a thread that the program has confined, so only changes count.
    if (!inherited) {
        inherited = cpus;
        return;
    }
    if (cpus != inherited) inherited = -1;
    if (atomicLoad(&isChosen) || isSettingOff("updatemaxprocs")) return;
    int64_t limit = defaultFor(cpus == inherited ? cpuCount : cpus);
    if (limit == Processors()) return;
    atomicStore(&pendingDefault, limit);
    startSystemGoroutine(&applier);
}
