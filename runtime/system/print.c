// print and println, and the runtime's own messages.
#include "system/print.h"
#include "system/thread.h"

#define STANDARD_ERROR 2

static Lock outputLock;
static Thread *owner;
static int64_t depth;
static uint8_t pending[1024];
static int64_t pendingLength;
static Slice *capture;
static int64_t crashFile = -1;
static bool copiesToCrashFile;

static void writeAll(int64_t file, const uint8_t *data, int64_t length) {
    while (length > 0) {
        int64_t written = systemCall(SYS_WRITE, file, data, length);
        if (written == -EINTR) continue;
        if (written <= 0) return;
        data += written;
        length -= written;
    }
}

void flushOutput(void) {
    writeAll(STANDARD_ERROR, pending, pendingLength);
    if (copiesToCrashFile) writeAll(crashFile, pending, pendingLength);
    pendingLength = 0;
}

void printlock(void) {
    pin();
    if (atomicLoad(&owner) != self.address) {
        lock(&outputLock);
        atomicStore(&owner, self.address);
    }
    depth++;
    unpin();
}

void printunlock(void) {
    if (--depth > 0) return;
    flushOutput();
    atomicStore(&owner, NULL);
    unlock(&outputLock);
}

void captureOutput(Slice *buffer) { capture = buffer; }
void copyOutputToCrashFile(void) { copiesToCrashFile = crashFile >= 0; }
int64_t SwapCrashFile(int64_t file) { return atomicSwap(&crashFile, file); }

void printstring(const uint8_t *data, int64_t length) {
    if (capture) {
        length = min(length, capture->capacity - capture->length);
        memmove((uint8_t *)capture->data + capture->length, data, length);
        capture->length += length;
        return;
    }
    while (length > 0) {
        if (pendingLength == sizeof pending) flushOutput();
        int64_t count = min(length, sizeof pending - pendingLength);
        memmove(pending + pendingLength, data, count);
        pendingLength += count;
        data += count;
        length -= count;
    }
}

static void printText(const char *text) { printstring((const uint8_t *)text, textLength(text)); }

static void printInBase(uint64_t value, unsigned base) {
    uint8_t digits[20], *end = digits + sizeof digits, *first = end;
    do {
        *--first = "0123456789abcdef"[value % base];
    } while ((value /= base) > 0);
    printstring(first, end - first);
}

void printbool(bool value) { printText(value ? "true" : "false"); }
void printuint(uint64_t value) { printInBase(value, 10); }

void printint(int64_t value) {
    if (value < 0) printText("-");
    printuint(value < 0 ? -(uint64_t)value : (uint64_t)value);
}

void printpointer(const void *pointer) {
    printText("0x");
    printInBase((uintptr_t)pointer, 16);
}

void printslice(const void *data, int64_t length, int64_t capacity) {
    printFormat("[%d/%d]%x", length, capacity, data);
}

void printiface(const void *typeWord, const void *data) { printFormat("(%x,%x)", typeWord, data); }

void printFormat(const char *format, ...) {
    __builtin_va_list arguments;
    __builtin_va_start(arguments, format);
    printlock();
    for (; *format; format++) {
        if (*format != '%') printstring((const uint8_t *)format, 1);
        else if (*++format == 's') printText(__builtin_va_arg(arguments, const char *));
        else if (*format == 'd') printint(__builtin_va_arg(arguments, int64_t));
        else printpointer(__builtin_va_arg(arguments, void *));
    }
    printunlock();
    __builtin_va_end(arguments);
}

void (*fatalErrorReporter)(const char *message);

void fatal(const char *message) {
    fatalErrorReporter(message);
    __builtin_trap();
}
