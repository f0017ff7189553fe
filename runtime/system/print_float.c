// Printing floats with the fewest digits that read back exactly, by Steele and White's method.
#include "system/print.h"

#define LIMBS 36 // enough for 2^1077 times a few factors of ten

typedef struct {
    uint32_t limbs[LIMBS];
} Big;

static Big bigShifted(uint64_t value, int shift) {
    Big result = {{0}};
    __uint128_t rest = (__uint128_t)value << shift % 32;
    for (int i = shift / 32; rest > 0; i++, rest >>= 32) result.limbs[i] = rest;
    return result;
}

// Computes a*aFactor + b*bFactor, which must not be negative.
static Big combine(const Big *a, int aFactor, const Big *b, int bFactor) {
    Big result;
    int64_t carry = 0;
    for (int i = 0; i < LIMBS; i++, carry >>= 32) {
        carry += (int64_t)a->limbs[i] * aFactor + (int64_t)b->limbs[i] * bFactor;
        result.limbs[i] = carry;
    }
    return result;
}

static void timesTen(Big *a) { *a = combine(a, 10, a, 0); }

static int compare(const Big *a, const Big *b) {
    int i = LIMBS - 1;
    while (i > 0 && a->limbs[i] == b->limbs[i]) i--;
    return (a->limbs[i] > b->limbs[i]) - (a->limbs[i] < b->limbs[i]);
}

// What is left of the value is rest/unit. Anything less than below/unit under it or above/unit
// over it reads back as the same float; `slack` is 1 if the two ends do as well.
typedef struct {
    Big rest, unit, below, above;
    int slack;
} Interval;

static void shiftDigit(Interval *interval) {
    timesTen(&interval->rest);
    timesTen(&interval->below);
    timesTen(&interval->above);
}

static bool canRoundUp(const Interval *interval) {
    Big high = combine(&interval->rest, 1, &interval->above, 1);
    return compare(&high, &interval->unit) + interval->slack > 0;
}

typedef struct {
    char digits[20];
    int count, point;
} Decimal; // 0.digits × 10^point

static Decimal shortestDecimal(uint64_t mantissa, int exponent, bool isGapBelowSmaller) {
    int up = max(exponent, 0), down = max(-exponent, 0);
    Interval interval = {bigShifted(mantissa, up + 2), bigShifted(1, down + 2),
                         bigShifted(isGapBelowSmaller ? 1 : 2, up), bigShifted(2, up),
                         mantissa % 2 == 0};
    Decimal result = {{0}, 0, 0};
    for (; canRoundUp(&interval); result.point++) timesTen(&interval.unit);
    for (shiftDigit(&interval); !canRoundUp(&interval); shiftDigit(&interval)) result.point--;
    for (;; shiftDigit(&interval)) {
        char digit = '0';
        for (; compare(&interval.rest, &interval.unit) >= 0; digit++) {
            interval.rest = combine(&interval.rest, 1, &interval.unit, -1);
        }
        bool canStop = compare(&interval.below, &interval.rest) + interval.slack > 0;
        bool roundsUp = canRoundUp(&interval), isLast = canStop || roundsUp;
        if (canStop && roundsUp) {
            Big twice = combine(&interval.rest, 2, &interval.rest, 0);
            roundsUp = compare(&twice, &interval.unit) + digit % 2 > 0;
        }
        result.digits[result.count++] = digit + roundsUp;
        if (isLast) return result;
    }
}

// In the manner of %g.
static void printDecimal(Decimal decimal) {
    int64_t exponent = decimal.point - 1;
    bool isScientific = exponent < -4 || exponent >= 6;
    int point = isScientific ? 1 : decimal.point;
    for (int i = min(point - 1, 0); i < max(decimal.count, point); i++) {
        if (i == point) printFormat(".");
        printstring((const uint8_t *)(i >= 0 && i < decimal.count ? &decimal.digits[i] : "0"), 1);
    }
    if (!isScientific) return;
    int64_t size = max(exponent, -exponent);
    printFormat("e%s%s%d", exponent < 0 ? "-" : "+", size < 10 ? "0" : "", size);
}

static void printBits(uint64_t bits, int fractionBits, int exponentBits, bool showsPlus) {
    uint64_t fraction = bits & ((1ul << fractionBits) - 1);
    int highest = (1 << exponentBits) - 1, biased = bits >> fractionBits & highest;
    bool isNaN = biased == highest && fraction, isInfinite = biased == highest && !fraction;
    if (bits >> (fractionBits + exponentBits) && !isNaN) printFormat("-");
    else if (showsPlus || isInfinite) printFormat("+");
    if (biased == highest || (biased == 0 && fraction == 0)) {
        printFormat(isNaN ? "NaN" : isInfinite ? "Inf" : "0");
        return;
    }
    uint64_t mantissa = fraction | (uint64_t)(biased > 0) << fractionBits;
    int exponent = max(biased, 1) - highest / 2 - fractionBits;
    printDecimal(shortestDecimal(mantissa, exponent, fraction == 0 && biased > 1));
}

static void printSingle(float value, bool showsPlus) {
    printBits(*(uint32_t *)&value, 23, 8, showsPlus);
}
static void printDouble(double value, bool showsPlus) {
    printBits(*(uint64_t *)&value, 52, 11, showsPlus);
}

void printfloat32(float value) { printSingle(value, false); }
void printfloat64(double value) { printDouble(value, false); }

void printcomplex64(float real, float imaginary) {
    printFormat("(");
    printSingle(real, false);
    printSingle(imaginary, true);
    printFormat("i)");
}

void printcomplex128(double real, double imaginary) {
    printFormat("(");
    printDouble(real, false);
    printDouble(imaginary, true);
    printFormat("i)");
}
