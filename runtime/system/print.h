// Output to standard error.
#ifndef GOMINIC_PRINT_H
#define GOMINIC_PRINT_H

#include "system/base.h"

// Knows %s, %d and %x. Both kinds of number take 64 bits, and %x adds "0x".
void printFormat(const char *format, ...);
void flushOutput(void);
// While `buffer` is not null, output goes there instead, as far as its capacity allows.
void captureOutput(Slice *buffer); // the caller holds the print lock
void copyOutputToCrashFile(void);  // from now on

#endif
