// Clocks, and ways for a thread to wait.
#include "system/system.h"

enum { CLOCK_REALTIME, CLOCK_MONOTONIC };
enum { SHT_DYNSYM = 11 };

typedef struct {
    uint8_t identity[24];
    uint64_t entry, segmentsOffset, sectionsOffset;
    uint32_t flags;
    uint16_t size, segmentSize, segmentCount, sectionSize, sectionCount;
} ElfHeader;

typedef struct {
    uint32_t name, type;
    uint64_t flags, address, offset, size;
    uint32_t link, info;
    uint64_t alignment, entrySize;
} ElfSection;

typedef struct {
    uint32_t name;
    uint16_t info, section;
    uint64_t address, size;
} ElfSymbol;

static int readClockBySystemCall(int clock, Timespec *time) {
    return systemCall(SYS_CLOCK_GETTIME, clock, time);
}

static int (*readClock)(int clock, Timespec *time) = readClockBySystemCall;

// Finds clock_gettime in the library that the kernel maps into each process.
void findClock(const uint8_t *vdso) {
    if (!vdso) return;
    const ElfHeader *header = (const ElfHeader *)vdso;
    const ElfSection *sections = (const ElfSection *)(vdso + header->sectionsOffset);
    for (const ElfSection *table = sections; table < sections + header->sectionCount; table++) {
        if (table->type != SHT_DYNSYM) continue;
        const char *names = (const char *)vdso + sections[table->link].offset;
        const ElfSymbol *symbols = (const ElfSymbol *)(vdso + table->offset);
        for (uint64_t i = 0; i < table->size / sizeof(ElfSymbol); i++) {
            const char *rest = afterPrefix(names + symbols[i].name, "__vdso_clock_gettime");
            if (!rest || *rest) continue;
            const ElfSection *code = &sections[symbols[i].section];
            readClock = (void *)(vdso + code->offset + (symbols[i].address - code->address));
        }
    }
}

int64_t Nanotime(void) {
    Timespec now;
    readClock(CLOCK_MONOTONIC, &now);
    return now.seconds * SECOND + now.nanoseconds;
}

Timespec Walltime(void) {
    Timespec now;
    readClock(CLOCK_REALTIME, &now);
    return now;
}

static Timespec toTimespec(int64_t nanoseconds) {
    return (Timespec){nanoseconds / SECOND, nanoseconds % SECOND};
}

void sleepThread(int64_t nanoseconds) {
    Timespec duration = toTimespec(nanoseconds);
    systemCall(SYS_NANOSLEEP, &duration, NULL);
}

void spinUntil(int64_t deadline) {
    do {
        for (int i = 0; i < 8; i++) __builtin_ia32_pause();
    } while (Nanotime() < deadline);
}

void futexWait(uint32_t *word, uint32_t expected, int64_t timeout) {
    Timespec duration = toTimespec(timeout);
    systemCall(SYS_FUTEX, word, FUTEX_WAIT_PRIVATE, expected, timeout == NEVER ? NULL : &duration);
}

void futexWake(uint32_t *word) { systemCall(SYS_FUTEX, word, FUTEX_WAKE_PRIVATE, INT32_MAX); }
