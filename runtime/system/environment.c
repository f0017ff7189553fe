// The process's arguments and environment, and the little text handling that they need.
#include "system/system.h"

static char **processArguments, **processEnvironment;

void rememberProcessStrings(char **arguments, char **environment) {
    processArguments = arguments;
    processEnvironment = environment;
}

const char *processString(bool ofEnvironment, int64_t index) {
    return (ofEnvironment ? processEnvironment : processArguments)[index];
}

int64_t textLength(const char *text) {
    int64_t length = 0;
    while (text[length]) length++;
    return length;
}

const char *afterPrefix(const char *text, const char *prefix) {
    while (*prefix) {
        if (*text++ != *prefix++) return NULL;
    }
    return text;
}

static const char *valueIfNamed(const char *assignment, const char *name) {
    const char *rest = afterPrefix(assignment, name);
    return rest && *rest == '=' ? rest + 1 : NULL;
}

const char *environmentValue(const char *name) {
    for (char **entry = processEnvironment; *entry; entry++) {
        const char *value = valueIfNamed(*entry, name);
        if (value) return value;
    }
    return "";
}

int64_t parseNumber(const char **text) {
    int64_t number = -1;
    for (; **text >= '0' && **text <= '9'; ++*text) {
        number =
            number > INT64_MAX / 10 ? INT64_MAX : saturatingAdd(max(number, 0) * 10, **text - '0');
    }
    return number;
}

// Each link supplies these, from src/driver/build-info.ts.
extern const char builtGoVersion[], builtGoroot[], builtInfo[], builtGodebug[];

const char *recordedGoVersion(void) { return builtGoVersion; }
const char *recordedGoroot(void) { return builtGoroot; }
const char *recordedBuildInfo(void) { return builtInfo; }
const char *recordedGodebug(void) { return builtGodebug; }

static const char *godebug; // NULL until first read or set

void setGodebug(const char *text) { __atomic_store_n(&godebug, text, __ATOMIC_RELEASE); }

const char *currentGodebug(void) {
    const char *text = __atomic_load_n(&godebug, __ATOMIC_ACQUIRE);
    if (text) return text;
    const char *initial = environmentValue("GODEBUG");
    return __atomic_compare_exchange_n(&godebug, &text, initial, false, __ATOMIC_ACQ_REL,
                                       __ATOMIC_ACQUIRE)
               ? initial
               : text;
}

// The last one counts. Returns `number` when there is none.
static int64_t findInList(const char *list, const char *name, int64_t number) {
    for (const char *item = list; *item; item++) {
        const char *value = item == list || item[-1] == ',' ? valueIfNamed(item, name) : NULL;
        if (value) number = parseNumber(&value);
    }
    return number;
}

static int64_t findSetting(const char *variable, const char *name) {
    if (!afterPrefix(variable, "GODEBUG")) return findInList(environmentValue(variable), name, -1);
    return findInList(currentGodebug(), name, findInList(builtGodebug, name, -1));
}

int64_t debugSetting(const char *variable, const char *name) {
    return max(findSetting(variable, name), 0);
}

bool isSettingOff(const char *name) { return findSetting("GODEBUG", name) == 0; }
