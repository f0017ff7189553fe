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

// The last one counts. Returns -1 when there is none.
static int64_t findSetting(const char *variable, const char *name) {
    const char *list = environmentValue(variable);
    int64_t number = -1;
    for (const char *item = list; *item; item++) {
        const char *value = item == list || item[-1] == ',' ? valueIfNamed(item, name) : NULL;
        if (value) number = parseNumber(&value);
    }
    return number;
}

int64_t debugSetting(const char *variable, const char *name) {
    return max(findSetting(variable, name), 0);
}

bool isSettingOff(const char *name) { return findSetting("GODEBUG", name) == 0; }
