typedef struct { int a, b; } Pair;
typedef struct { float x, y; } Point;
typedef struct { double x; int n; float y; } Mixed;
typedef struct { float v[3]; } Vector;
typedef struct { unsigned char rgb[3]; } Colour;
typedef struct { long a, b; } Wide;
typedef struct { long a, b, c; } Triple;
typedef struct { long items[12]; const long *extra; } Big;
typedef struct { const unsigned char *data; long length, capacity; } Bytes;

static long order;
__attribute__((constructor)) static void late(void) { order = order * 10 + 2; }
__attribute__((constructor(200))) static void early(int count) { order = order * 10 + count; }
long constructed(void) { return order; }

long ones(unsigned long x) { return __builtin_popcountl(x); }
long mulmod(unsigned long a, unsigned long b, unsigned long m) { return (unsigned __int128)a * b % m; }

Pair swapPair(Pair p) { return (Pair){p.b, p.a}; }
Point swapPoint(const Point p) { return (Point){p.y, p.x}; }
Mixed scaleMixed(Mixed m, int by) { return (Mixed){m.x * by, m.n * by, m.y * by}; }
Vector turnVector(Vector v) { return (Vector){{v.v[1], v.v[2], v.v[0]}}; }
Colour turnColour(Colour c) { return (Colour){{c.rgb[1], c.rgb[2], c.rgb[0]}}; }
Triple turnTriple(long add, Triple t, double more) { return (Triple){t.b + add, t.c + more, t.a}; }
Big turnBig(Big b) { b.items[0] = b.items[11] + *b.extra; return b; }
_Complex float square(_Complex float z) { return z * z; }
long lastByte(Bytes b) { return b.data[b.length - 1]; }
typedef struct { double a; long b; } Two;
Two two(void) { return (Two){1.5, 2}; }

// One register is left for w, so it goes on the stack and f takes the register.
long crowded(long a, long b, long c, long d, long e, Wide w, long f, signed char g) {
    return a + b + c + d + e + w.a * 10 + w.b * 100 + f * 1000 + g * 10000;
}
double crowdedFloats(double a, double b, double c, double d, double e, double f, double g,
                     Vector v, double h, float i, long n) {
    return a + b + c + d + e + f + g + v.v[2] * 10 + h * 100 + i * 1000 + n * 10000;
}

// These take the same Go values apart, or by pointer.
long pairAsScalars(int a, int b) { return a * 10 + b; }
long tripleAsScalars(long a, long b, long c, Pair p) { return a * 100 + b * 10 + c + p.b * 1000; }
Wide bigByPointer(const Big *b) { return (Wide){b->items[11], *b->extra}; }
void resultsByPointer(const unsigned char *data, long length, long capacity, Triple *results) {
    *results = (Triple){data[0], length, capacity};
}
