/* The parts of a complex number, which NumPy needs and the C library of Wine 8 lacks. */
#define EXPORTED __declspec(dllexport)

typedef struct {
    float real, imaginary;
} Short;
typedef struct {
    double real, imaginary; /* on Windows, a long double is a double */
} Long;

EXPORTED float crealf(Short z) { return z.real; }
EXPORTED float cimagf(Short z) { return z.imaginary; }
EXPORTED double creal(Long z) { return z.real; }
EXPORTED double cimag(Long z) { return z.imaginary; }
EXPORTED double creall(Long z) { return z.real; }
EXPORTED double cimagl(Long z) { return z.imaginary; }
