// Memory from the kernel, for the runtime's own use.
#include "system/print.h"
#include "system/thread.h"

enum { READ_WRITE = 3, PRIVATE_ANONYMOUS = 0x22, MREMAP_MAYMOVE = 1 };
#define CHUNK (256 * KB)

int64_t bytesAllocatedForever;

void *tryMapMemory(uintptr_t address, int64_t size, int flags) {
    int64_t result =
        systemCall6(SYS_MMAP, address, size, READ_WRITE, PRIVATE_ANONYMOUS | flags, -1, 0);
    if (result < 0) return NULL;
    if (address && (uintptr_t)result != address) { // an old kernel takes the address as a hint
        systemCall(SYS_MUNMAP, result, size);
        return NULL;
    }
    return (void *)result;
}

void outOfMemory(int64_t size) {
    printFormat("runtime: out of memory: cannot allocate %d-byte block\n", size);
    fatal("out of memory");
}

void *mapMemory(int64_t size) {
    void *memory = tryMapMemory(0, size, 0);
    if (!memory) outOfMemory(size);
    return memory;
}

void releaseMemory(void *start, int64_t size) {
    // Locked pages cannot be released, but callers count on the zeros.
    if (systemCall(SYS_MADVISE, start, size, MADV_DONTNEED) < 0) memclr(start, size);
}

void *allocateForever(int64_t size) {
    static Lock chunkLock;
    static uintptr_t next, limit;
    lock(&chunkLock);
    next = alignUp(next, size % 64 == 0 ? 64 : 16);
    if (next + size > limit) {
        int64_t chunkSize = alignUp(max(size, CHUNK), SYSTEM_PAGE);
        next = (uintptr_t)mapMemory(chunkSize);
        limit = next + chunkSize;
        bytesAllocatedForever += chunkSize;
    }
    void *memory = (void *)next;
    next += size;
    unlock(&chunkLock);
    return memory;
}

void *growList(void *items, int64_t *capacity, int64_t itemSize) {
    if (!items) {
        *capacity = SYSTEM_PAGE;
        return mapMemory(*capacity * itemSize);
    }
    int64_t size = *capacity * itemSize;
    int64_t result = systemCall(SYS_MREMAP, items, size, 2 * size, MREMAP_MAYMOVE);
    if (result < 0) outOfMemory(2 * size);
    *capacity *= 2;
    return (void *)result;
}
