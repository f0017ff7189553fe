// Linux's system calls and constants on x86-64, as far as the runtime uses them.
#ifndef GOMINIC_LINUX_H
#define GOMINIC_LINUX_H

#include "system/base.h"

enum {
    SYS_READ = 0, SYS_WRITE = 1, SYS_OPEN = 2, SYS_CLOSE = 3, SYS_POLL = 7, SYS_MMAP = 9,
    SYS_MUNMAP = 11, SYS_RT_SIGACTION = 13, SYS_RT_SIGPROCMASK = 14, SYS_SCHED_YIELD = 24,
    SYS_MREMAP = 25, SYS_MADVISE = 28, SYS_NANOSLEEP = 35, SYS_GETPID = 39, SYS_WAIT4 = 61,
    SYS_GETRLIMIT = 97, SYS_SIGALTSTACK = 131, SYS_ARCH_PRCTL = 158, SYS_GETTID = 186,
    SYS_FUTEX = 202, SYS_SCHED_GETAFFINITY = 204, SYS_CLOCK_GETTIME = 228, SYS_EXIT_GROUP = 231,
    SYS_TGKILL = 234, SYS_CLONE = 56, SYS_CLONE3 = 435, SYS_EPOLL_WAIT = 232, SYS_EPOLL_CTL = 233,
    SYS_EPOLL_CREATE1 = 291, SYS_SCHED_SETAFFINITY = 203, SYS_GETCPU = 309, SYS_PRCTL = 157,
};
enum { EINTR = 4, EAGAIN = 11 };
enum { FUTEX_WAIT_PRIVATE = 128, FUTEX_WAKE_PRIVATE = 129 };
enum {
    SIGHUP = 1, SIGINT, SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGUSR1,
    SIGSEGV, SIGUSR2, SIGPIPE, SIGALRM, SIGTERM, SIGSTKFLT, SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP,
    SIGTTIN, SIGTTOU, SIGURG, SIGXCPU, SIGXFSZ, SIGVTALRM, SIGPROF, SIGWINCH, SIGIO, SIGPWR, SIGSYS,
    SIGNAL_LIMIT = 65,
};
enum { SIG_UNBLOCK = 1, SIG_SETMASK = 2 };
enum { MAP_NORESERVE = 0x4000, MAP_FIXED_NOREPLACE = 0x100000 };
enum { MADV_DONTNEED = 4, MADV_HUGEPAGE = 14, MADV_NOHUGEPAGE = 15 };
#define HUGE_PAGE (2 * MB)

typedef struct { int64_t seconds, nanoseconds; } Timespec;

INLINE int64_t systemCall6(int64_t number, int64_t a1, int64_t a2, int64_t a3, int64_t a4,
                           int64_t a5, int64_t a6) {
    register int64_t r10 __asm__("r10") = a4, r8 __asm__("r8") = a5, r9 __asm__("r9") = a6;
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(a1), "S"(a2), "d"(a3), "r"(r10), "r"(r8), "r"(r9)
                     : "rcx", "r11", "memory");
    return number;
}

// In entry.S. `argument` is also what CLONE_SETTLS uses. Returns the new id or a negated errno.
int64_t cloneAndCall(int64_t flags, void *stackTop, void (*entry)(void *), void *argument);

// Takes the number and up to four integers or pointers. A failure is a negated errno.
#define systemCall(...) SYSTEM_CALL_PADDED(__VA_ARGS__, 0, 0, 0, 0, 0)
#define SYSTEM_CALL_PADDED(number, a1, a2, a3, a4, ...) \
    systemCall6(number, (int64_t)(a1), (int64_t)(a2), (int64_t)(a3), (int64_t)(a4), 0, 0)

#endif
