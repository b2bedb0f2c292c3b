/* A machine runs a linear circuit: in binary limbs for exact terms, in decimal limbs for text, in words for residues.
 *
 * It knows no mathematics. linear_circuits.py makes the program, compiled_runs.py drives it, and
 * docs/architecture.md gives the reasons why no limb can overflow.
 */
#ifndef MACHINE_H
#define MACHINE_H

#include "../kernel.h"

_Static_assert((INT64_C(-8) >> 1) == -4, "a right shift must keep the sign");

#if defined(__GNUC__)
typedef uint64_t Vector __attribute__((vector_size(32), aligned(8), may_alias));
#else
typedef uint64_t Vector;
#endif

enum { CHUNK = 16 };                /* limbs that are added at once; every size is a multiple of it */
enum { LANES = sizeof(Vector) / 8 };
enum { UNIT, SOURCE };              /* the first two series: the constant 1, and the terms fed in */
enum { BINARY, DECIMAL, RESIDUES }; /* number systems */
enum { WORK_PER_CALL = 1 << 25 };   /* limb additions between returns to Python, which hears Ctrl-C */
#define TEN_TO_12 INT64_C(1000000000000)
#define TEN_TO_16 INT64_C(10000000000000000)

/* A term is the sum of limb[i] * base^i. Limbs have signs, and carries are put off while `bound` allows. */
typedef struct {
    size_t size;
    uint64_t bound; /* no limb is larger than this in size */
} Slot;

typedef struct Series Series;

typedef struct {
    Series *series;
    int64_t delay, from, until; /* it adds something for from <= n < until */
    int64_t coefficient;
    uint64_t scaled; /* for residues, floor(coefficient * 2^64 / modulus) */
    size_t cursor;   /* the slot that it reads next */
} Operand;

struct Series {
    int64_t start, stop; /* the terms that are computed */
    Operand *operands;
    size_t count;
    size_t slots, cursor, stride; /* a ring of `slots` terms, `stride` limbs apart */
    Slot *slot;
    int64_t *limbs;
    void *allocation;
    uint64_t limit; /* the largest bound that all its readers can take */
};

typedef struct {
    const int64_t *limbs;
    size_t size;
    int64_t coefficient;
} Reading;

typedef struct {
    int system, width; /* bits or digits of a limb */
    int64_t base;
    uint64_t modulus, carried_bound;
    size_t count, position; /* the number of series, and the next one to compute for the term n */
    Series *series, *output;
    Operand *operands;
    Reading *readings;
    int64_t n, *scratch;
    size_t scratch_size;
    bool busy;
} Machine;

/* One call of run(): what it may read and write, and why it stopped. */
typedef struct {
    int64_t end, source_first;
    const unsigned char *source;
    const int64_t *source_ends; /* NULL where each term is one int64 */
    size_t source_count;
    unsigned char *out;
    size_t room, used;
    int64_t *ends;
    size_t done;
    const char *middle, *between; /* text after an index, and between terms; NULL for none */
    size_t allowance, wanted_memory, wanted_room, work;
    bool failed;
} Call;

INLINE size_t whole_chunks(size_t limbs) { return (limbs + CHUNK - 1) / CHUNK * CHUNK; }

/* room.c */
bool reserve_scratch(Machine *m, Call *call, size_t size);
bool widen(Machine *m, Call *call, Series *s, size_t size);

#endif
