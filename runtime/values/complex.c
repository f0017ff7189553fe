// Complex division by Smith's method, with the infinities and zeros that C's Annex G asks for.
#include "system/base.h"

// ±1 for an infinity, and ±0 for anything else.
static double directionOf(double x) { return __builtin_copysign(__builtin_isinf(x) ? 1 : 0, x); }

static Complex divideBySmith(double a, double b, double c, double d) {
    if (__builtin_fabs(c) >= __builtin_fabs(d)) {
        double ratio = d / c, scale = c + ratio * d;
        return (Complex){(a + b * ratio) / scale, (b - a * ratio) / scale};
    }
    double ratio = c / d, scale = d + ratio * c;
    return (Complex){(a * ratio + b) / scale, (b * ratio - a) / scale};
}

static Complex timesConjugate(double scale, double a, double b, double c, double d) {
    return (Complex){scale * (a * c + b * d), scale * (b * c - a * d)};
}

void complex128div(Complex *result, double a, double b, double c, double d) {
    *result = divideBySmith(a, b, c, d);
    if (!__builtin_isnan(result->real) || !__builtin_isnan(result->imaginary)) return;
    bool isDividendFinite = __builtin_isfinite(a) && __builtin_isfinite(b);
    bool isDivisorFinite = __builtin_isfinite(c) && __builtin_isfinite(d);
    if (c == 0 && d == 0 && !(__builtin_isnan(a) && __builtin_isnan(b))) {
        double infinity = __builtin_copysign(__builtin_inf(), c);
        *result = (Complex){infinity * a, infinity * b};
    } else if ((__builtin_isinf(a) || __builtin_isinf(b)) && isDivisorFinite) {
        *result = timesConjugate(__builtin_inf(), directionOf(a), directionOf(b), c, d);
    } else if ((__builtin_isinf(c) || __builtin_isinf(d)) && isDividendFinite) {
        *result = timesConjugate(0, a, b, directionOf(c), directionOf(d));
    }
}
