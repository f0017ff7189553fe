// What package runtime/pprof needs to know about the executable's code.
#include "profile/profile.h"

// The linker defines these two, and keeps the sections between them only if they are used.
extern const uint8_t instructionTablesStart[], instructionTablesEnd[];

String instructionTables(void) {
    return (String){instructionTablesStart, instructionTablesEnd - instructionTablesStart};
}

int64_t functionSize(uintptr_t entry) { return findFunction(entry)->size; }

typedef struct {
    const uint8_t *start, *end;
} CodeRange;

CodeRange codeRange(void) { return (CodeRange){indivisibleStart, scannedDataStart}; }
