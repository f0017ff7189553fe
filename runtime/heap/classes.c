// Size classes. They are gc's, so that `cap` grows as Go programmers expect.
#include "heap/heap.h"

#define MIN_SPAN_PAGES 4

const uint16_t classSizes[SIZE_CLASSES] = {INLINE_CLASS_SIZES,
                                           288,
                                           320,
                                           352,
                                           384,
                                           416,
                                           448,
                                           480,
                                           512,
                                           576,
                                           640,
                                           704,
                                           768,
                                           896,
                                           1024,
                                           1152,
                                           1280,
                                           1408,
                                           1536,
                                           1792,
                                           2048,
                                           2304,
                                           2688,
                                           3072,
                                           3200,
                                           3456,
                                           4096,
                                           4864,
                                           5376,
                                           6144,
                                           6528,
                                           6784,
                                           6912,
                                           8192,
                                           9472,
                                           9728,
                                           10240,
                                           10880,
                                           12288,
                                           13568,
                                           14336,
                                           16384,
                                           18432,
                                           19072,
                                           20480,
                                           21760,
                                           24576,
                                           27264,
                                           28672,
                                           32768};

uint8_t classOfWords[MAX_SMALL_SIZE / 8 + 1];

void initializeSizeClasses(void) {
    int words = 0;
    for (int sizeClass = 0; sizeClass < SIZE_CLASSES; sizeClass++) {
        while (words * 8 <= classSizes[sizeClass]) classOfWords[words++] = sizeClass;
    }
}

// The shortest span that wastes at most a sixteenth. None exceeds 128 KB, up to which the
// multiplication in `objectIndex` is exact.
int64_t pagesOfClass(int sizeClass) {
    uint32_t bytes = MIN_SPAN_PAGES * PAGE_SIZE;
    while (bytes % classSizes[sizeClass] > bytes / 16) bytes += PAGE_SIZE;
    return bytes / PAGE_SIZE;
}

uint64_t roundupsize(uint64_t size, bool hasPointers) { return roundUpSize(size, hasPointers); }
