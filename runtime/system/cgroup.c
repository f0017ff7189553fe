// How much processor time the process's control groups allow it, under cgroup v1 or v2.
#include "system/system.h"

enum { READ_ONLY_CLOSE_ON_EXEC = 0x80000 };
#define PATH_CAPACITY 4096

// Reads a file a field at a time, since a line of mountinfo can be of any length.
typedef struct {
    int64_t file, at, length;
    char ending; // of the last field; 0 at the end of the file
    char buffer[512];
} Reader;

static bool openFile(Reader *reader, const char *directory, int64_t length, const char *name) {
    static char path[PATH_CAPACITY + 32];
    memmove(path, directory, length);
    memmove(path + length, name, textLength(name) + 1);
    reader->file = systemCall(SYS_OPEN, path, READ_ONLY_CLOSE_ON_EXEC);
    reader->at = reader->length = 0;
    reader->ending = '\n';
    return reader->file >= 0;
}

static char nextByte(Reader *reader) {
    if (reader->at >= reader->length) {
        reader->at = 0;
        reader->length = systemCall(SYS_READ, reader->file, reader->buffer, sizeof reader->buffer);
    }
    return reader->length > 0 ? reader->buffer[reader->at++] : 0;
}

// Reads up to the separator or the end of the line. What does not fit is lost.
static void readField(Reader *reader, char separator, char *field, int64_t capacity) {
    int64_t length = 0;
    for (char byte; (byte = reader->ending = nextByte(reader)) && byte != separator;) {
        if (byte == '\n') break;
        if (length < capacity - 1) field[length++] = byte;
    }
    field[length] = 0;
}

static void finishLine(Reader *reader) {
    while (reader->ending && reader->ending != '\n') reader->ending = nextByte(reader);
}

static bool isText(const char *text, const char *expected) {
    const char *rest = afterPrefix(text, expected);
    return rest && !*rest;
}

static bool listsCpu(const char *list) {
    for (const char *item = list; *item; item++) {
        const char *rest = item == list || item[-1] == ',' ? afterPrefix(item, "cpu") : NULL;
        if (rest && (!*rest || *rest == ',')) return true;
    }
    return false;
}

// In mountinfo a space, tab, newline or backslash is written as three octal digits.
static void unescape(char *text) {
    char *to = text;
    for (const char *from = text; *from; to++) {
        bool isEscape = *from == '\\' && from[1] && from[2] && from[3];
        *to = isEscape ? (from[1] & 7) << 6 | (from[2] & 7) << 3 | (from[3] & 7) : *from;
        from += isEscape ? 4 : 1;
    }
    *to = 0;
}

// Finds the group that has the cpu controller, and returns its hierarchy's version, or 0.
static int findGroup(const char *process, char *group) {
    Reader reader;
    if (!openFile(&reader, process, textLength(process), "/cgroup")) return 0;
    int version = 0;
    for (char id[16], controllers[256]; reader.ending && version != 1; finishLine(&reader)) {
        readField(&reader, ':', id, sizeof id);
        readField(&reader, ':', controllers, sizeof controllers);
        if (!listsCpu(controllers) && !isText(id, "0")) continue;
        readField(&reader, '\n', group, PATH_CAPACITY);
        version = *controllers ? 1 : 2;
    }
    systemCall(SYS_CLOSE, reader.file);
    return version;
}

// Finds the group's directory, and returns the length of the mount point that it starts with.
static int64_t findDirectory(const char *process, const char *group, int version, char *directory) {
    static char root[PATH_CAPACITY];
    Reader reader;
    if (!openFile(&reader, process, textLength(process), "/mountinfo")) return 0;
    int64_t mountLength = 0;
    for (char field[256]; reader.ending && !mountLength; finishLine(&reader)) {
        for (int i = 0; i < 4; i++) readField(&reader, ' ', root, sizeof root);
        readField(&reader, ' ', directory, PATH_CAPACITY);
        do readField(&reader, ' ', field, sizeof field);
        while (reader.ending == ' ' && !isText(field, "-"));
        readField(&reader, ' ', field, sizeof field);
        if (!isText(field, version == 1 ? "cgroup" : "cgroup2")) continue;
        for (int i = 0; i < 2; i++) readField(&reader, ' ', field, sizeof field);
        if (version == 1 && !listsCpu(field)) continue;
        unescape(root);
        unescape(directory);
        const char *below = isText(root, "/") ? group : afterPrefix(group, root);
        if (!below || (*below && *below != '/') || afterPrefix(below, "/../")) continue;
        if (textLength(directory) + textLength(below) >= PATH_CAPACITY) continue;
        mountLength = textLength(directory);
        memmove(directory + mountLength, below, textLength(below) + 1);
    }
    systemCall(SYS_CLOSE, reader.file);
    return mountLength;
}

// The file's field of that index as a number, or -1.
static int64_t readNumber(const char *directory, int64_t length, const char *name, int index) {
    Reader reader;
    if (!openFile(&reader, directory, length, name)) return -1;
    char field[32];
    for (int i = 0; i <= index; i++) readField(&reader, ' ', field, sizeof field);
    systemCall(SYS_CLOSE, reader.file);
    const char *text = field;
    return parseNumber(&text);
}

int64_t cpuQuota(const char *process) {
    static char group[PATH_CAPACITY], directory[PATH_CAPACITY];
    static int version;
    static int64_t mountLength = -1;
    if (mountLength < 0) {
        version = findGroup(process, group);
        mountLength = version ? findDirectory(process, group, version, directory) : 0;
    }
    int64_t least = INT64_MAX;
    for (int64_t length = textLength(directory); mountLength && length >= mountLength; length--) {
        if (directory[length] && directory[length] != '/') continue;
        bool isV1 = version == 1;
        int64_t quota = readNumber(directory, length, isV1 ? "/cpu.cfs_quota_us" : "/cpu.max", 0);
        if (quota <= 0) continue;
        int64_t period =
            readNumber(directory, length, isV1 ? "/cpu.cfs_period_us" : "/cpu.max", !isV1);
        if (period > 0) least = min(least, (quota - 1) / period + 1);
    }
    return least;
}
