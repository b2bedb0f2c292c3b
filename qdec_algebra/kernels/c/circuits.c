/* Runs a linear circuit: in binary limbs for exact terms, in decimal limbs for text, in words for residues.
 *
 * It knows no mathematics. circuits.py makes the program, compiled.py drives it, and docs/architecture.md
 * gives the reasons why no limb can overflow.
 */
#include "kernel.h"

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

static char four_digits[10000][4];

/* ---- Memory ---- */

static size_t whole_chunks(size_t limbs) { return (limbs + CHUNK - 1) / CHUNK * CHUNK; }

static bool reserve_scratch(Machine *m, Call *call, size_t size)
{
    if (size <= m->scratch_size)
        return true;
    int64_t *larger = realloc(m->scratch, 2 * size * sizeof(int64_t));
    if (!larger) {
        call->failed = true;
        return false;
    }
    m->scratch = larger;
    m->scratch_size = 2 * size;
    return true;
}

/* Make each slot hold `size` limbs. The stride anticipates growth in proportion to time, up to eightfold. */
static bool widen(Machine *m, Call *call, Series *s, size_t size)
{
    if (size <= s->stride)
        return true;
    uint64_t sixty_fourths = (uint64_t)(s->stop - s->start) / ((uint64_t)(m->n - s->start) / 64 + 1);
    while (sixty_fourths > 8 * 64) /* the last step is the largest, so the old ring is small beside the new */
        sixty_fourths /= 8;
    size_t stride = whole_chunks(size + size / 32);
    size_t anticipated = whole_chunks((size - CHUNK) * (size_t)(sixty_fourths + 2) / 64 + CHUNK);
    if (s->stride && anticipated > stride)
        stride = anticipated;
    stride |= CHUNK; /* an odd number of chunks spreads the slots over the cache */
    if (stride > (SIZE_MAX / 2 / sizeof(int64_t)) / s->slots) {
        call->failed = true;
        return false;
    }
    size_t bytes = s->slots * stride * sizeof(int64_t) + 64;
    if (bytes > call->allowance) {
        call->wanted_memory = bytes;
        return false;
    }
    void *allocation = malloc(bytes);
    if (!allocation) {
        call->failed = true;
        return false;
    }
    call->allowance -= bytes;
    prefer_huge_pages(allocation, bytes);
    int64_t *limbs = (int64_t *)(((uintptr_t)allocation + 63) & ~(uintptr_t)63);
    for (size_t k = 0; s->stride && k < s->slots; k++)
        memcpy(limbs + k * stride, s->limbs + k * s->stride, s->slot[k].size * sizeof(int64_t));
    free(s->allocation);
    s->allocation = allocation;
    s->limbs = limbs;
    s->stride = stride;
    return true;
}

/* ---- Limbs. Sums are taken without signs, modulo 2^64; the bounds show that the true ones fit. ---- */

#define AT(limbs, i) (*(Vector *)((limbs) + (i) * LANES))
#define EACH_VECTOR(i) for (int i = 0; i < CHUNK / LANES; i++)

INLINE void add_up(int64_t *restrict sum, const Reading *readings, size_t count, size_t size)
{
    for (size_t at = 0; at < size; at += CHUNK) {
        Vector total[CHUNK / LANES] = {0};
        for (const Reading *r = readings; r < readings + count; r++) {
            if (at >= r->size)
                continue;
            const int64_t *limbs = r->limbs + at;
            if (r->coefficient == 1)
                EACH_VECTOR(i) total[i] += AT(limbs, i);
            else if (r->coefficient == -1)
                EACH_VECTOR(i) total[i] -= AT(limbs, i);
            else if (r->coefficient == 2)
                EACH_VECTOR(i) total[i] += AT(limbs, i) << 1;
            else if (r->coefficient == -2)
                EACH_VECTOR(i) total[i] -= AT(limbs, i) << 1;
            else
                EACH_VECTOR(i) total[i] += AT(limbs, i) * (uint64_t)r->coefficient;
        }
        EACH_VECTOR(i) AT(sum + at, i) = total[i];
    }
}

/* Each limb keeps its remainder in [-base/2, base/2) and takes the quotient of the one below, so no carry
 * runs on. in[-1] must be 0. The bias makes the shifts unsigned, which every vector unit has. */
INLINE void carry_binary(int64_t *restrict out, const int64_t *restrict in, size_t size, int bits)
{
    const uint64_t half = UINT64_C(1) << (bits - 1), bias = (UINT64_C(1) << 63) + half;
    const uint64_t unbias = half + (UINT64_C(1) << (63 - bits));
    for (size_t at = 0; at < size; at += LANES) {
        Vector kept = (AT(in + at, 0) + bias) & (2 * half - 1);
        Vector taken = (AT(in + at - 1, 0) + bias) >> bits;
        AT(out + at, 0) = kept + taken - unbias;
    }
}

INLINE void carry_decimal(int64_t *restrict out, const int64_t *restrict in, size_t size, int64_t base)
{
    const int64_t lift = INT64_MAX / base;
    const uint64_t bias = (uint64_t)(lift * base) + (uint64_t)base / 2;
    int64_t taken = 0;
    for (size_t i = 0; i < size; i++) {
        int64_t quotient = (int64_t)(((uint64_t)in[i] + bias) / (uint64_t)base) - lift;
        out[i] = in[i] - quotient * base + taken;
        taken = quotient;
    }
}

/* Carry the `size` limbs at `in`, which has a limb before it and a chunk after it to spare. */
INLINE size_t carry(const Machine *m, int64_t *restrict out, int64_t *restrict in, size_t size)
{
    in[-1] = 0;
    if (in[size - 1] >= m->base / 2 || in[size - 1] < -m->base / 2) {
        memset(in + size, 0, CHUNK * sizeof(int64_t));
        size += CHUNK;
    }
    if (m->system == BINARY)
        carry_binary(out, in, size, m->width);
    else if (m->width == 16)
        carry_decimal(out, in, size, TEN_TO_16);
    else
        carry_decimal(out, in, size, TEN_TO_12);
    for (; size; size -= CHUNK) {
        int64_t any = 0;
        for (int i = 0; i < CHUNK; i++)
            any |= out[size - CHUNK + i];
        if (any)
            break;
    }
    return size;
}

/* ---- Terms in and out ---- */

static int64_t small_source(const Call *call, int64_t n)
{
    int64_t value = 0;
    if (n >= call->source_first && (uint64_t)(n - call->source_first) < call->source_count)
        memcpy(&value, call->source + (size_t)(n - call->source_first) * sizeof value, sizeof value);
    return value;
}

/* Put the term n of the unit or the source in the scratch limbs, and return its size; SIZE_MAX on failure. */
static size_t load(Machine *m, Call *call, bool is_unit)
{
    size_t length = 0;
    const unsigned char *bytes = call->source;
    uint64_t k = (uint64_t)(m->n - call->source_first);
    if (!is_unit && call->source_ends && k < call->source_count) {
        size_t first = k ? (size_t)call->source_ends[k - 1] : 0;
        bytes += first;
        length = (size_t)call->source_ends[k] - first;
    }
    size_t width = (size_t)m->width / 8, size = whole_chunks(length / width + 2);
    if (!reserve_scratch(m, call, size + 2 * CHUNK))
        return SIZE_MAX;
    int64_t *limbs = m->scratch + CHUNK;
    memset(limbs, 0, size * sizeof(int64_t));
    if (is_unit || !call->source_ends) {
        int64_t value = is_unit ? 1 : small_source(call, m->n);
        limbs[0] = value % m->base;
        limbs[1] = value / m->base;
        return size;
    }
    /* Two's complement, lowest byte first. */
    for (size_t at = 0, i = 0; at < length; i++)
        for (size_t b = 0; b < width && at < length; b++, at++)
            limbs[i] += (int64_t)bytes[at] << (8 * b);
    if (length && bytes[length - 1] >> 7)
        limbs[length / width] -= INT64_C(1) << (8 * (length % width));
    return size;
}

INLINE void put_word(unsigned char *out, uint64_t word)
{
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(out, &word, 8);
#else
    for (int b = 0; b < 8; b++)
        out[b] = (unsigned char)(word >> (8 * b));
#endif
}

INLINE size_t put_binary(unsigned char *out, const int64_t *limbs, size_t size, int bits)
{
    size_t length = 0;
    int64_t value = 0;
    while (size && !limbs[size - 1])
        size--;
    for (size_t i = 0; i < size; i++) {
        value += limbs[i];
        put_word(out + length, (uint64_t)value);
        length += (size_t)bits / 8;
        value >>= bits;
    }
    /* The last carry has the sign, and is below 2^(63 - 40) + 1 in size. */
    put_word(out + length, (uint64_t)value);
    return length + 4;
}

static size_t put_number(unsigned char *out, uint64_t value)
{
    char digits[20];
    size_t length = 0;
    do
        digits[sizeof digits - ++length] = (char)('0' + value % 10);
    while (value /= 10);
    memcpy(out, digits + sizeof digits - length, length);
    return length;
}

/* The limbs must be freshly carried: then the highest one that is not 0 outweighs all the rest. */
INLINE size_t put_decimal(unsigned char *out, int64_t *limbs, size_t size, int digits, int64_t base)
{
    unsigned char *at = out;
    while (size && !limbs[size - 1])
        size--;
    if (!size)
        return put_number(out, 0);
    if (limbs[size - 1] < 0) {
        *at++ = '-';
        for (size_t i = 0; i < size; i++)
            limbs[i] = -limbs[i];
    }
    int64_t borrow = 0;
    for (size_t i = 0; i < size; i++) {
        int64_t value = limbs[i] + borrow;
        borrow = value >> 63;
        limbs[i] = value + (base & borrow);
    }
    if (!limbs[size - 1])
        size--;
    at += put_number(at, (uint64_t)limbs[--size]);
    for (; size--; at += digits) {
        uint32_t high = (uint32_t)((uint64_t)limbs[size] / 100000000);
        uint32_t low = (uint32_t)((uint64_t)limbs[size] - high * UINT64_C(100000000));
        if (digits == 16)
            memcpy(at, four_digits[high / 10000], 4);
        memcpy(at + digits - 12, four_digits[high % 10000], 4);
        memcpy(at + digits - 8, four_digits[low / 10000], 4);
        memcpy(at + digits - 4, four_digits[low % 10000], 4);
    }
    return (size_t)(at - out);
}

static void put_text(Call *call, const char *text)
{
    for (; *text; text++)
        call->out[call->used++] = (unsigned char)*text;
}

/* Check that a term of that many bytes fits, and write the text that stands before it. */
static bool open_term(const Machine *m, Call *call, size_t bytes)
{
    bytes += 64; /* an index, and the two texts, which are at most 16 bytes each */
    if (bytes > call->room - call->used) {
        call->wanted_room = bytes;
        return false;
    }
    if (call->between && m->n)
        put_text(call, call->between);
    if (call->middle) {
        call->used += put_number(call->out + call->used, (uint64_t)m->n);
        put_text(call, call->middle);
    }
    return true;
}

INLINE bool emit(Machine *m, Call *call)
{
    const Series *s = m->output;
    size_t size = 0, last = (s->cursor ? s->cursor : s->slots) - 1;
    const int64_t *limbs = NULL;
    if (m->n >= s->start && m->n < s->stop) {
        size = s->slot[last].size;
        limbs = size ? s->limbs + last * s->stride : NULL;
    }
    if (!open_term(m, call, m->system == BINARY ? size * 7 : (size + CHUNK) * 16))
        return false;
    unsigned char *out = call->out + call->used;
    call->work += 4 * size + CHUNK;
    if (m->system == BINARY) {
        call->used += m->width == 56 ? put_binary(out, limbs, size, 56) : put_binary(out, limbs, size, m->width);
        return true;
    }
    int64_t *carried = m->scratch; /* step() has carried the output, and has made this much room */
    if (size)
        memcpy(carried, limbs, size * sizeof(int64_t));
    if (m->width == 16)
        call->used += put_decimal(out, carried, size, 16, TEN_TO_16);
    else
        call->used += put_decimal(out, carried, size, 12, TEN_TO_12);
    return true;
}

/* ---- Running in limbs ---- */

/* Compute the term n of one series. Nothing has changed if it returns false, so it can be tried again. */
INLINE bool step(Machine *m, Call *call, Series *s)
{
    const int64_t n = m->n;
    const bool is_given = s < m->series + 2;
    size_t size = 0, count = 0;
    uint64_t bound = 0;
    for (const Operand *o = s->operands; o < s->operands + s->count; o++) {
        if (n < o->from || n >= o->until)
            continue;
        const Slot *slot = &o->series->slot[o->cursor];
        if (slot->size > size)
            size = slot->size;
        bound += slot->bound * (uint64_t)llabs(o->coefficient);
    }
    if (is_given && (size = load(m, call, s == m->series + UNIT)) == SIZE_MAX)
        return false;
    const bool carries = is_given || bound > s->limit || (s == m->output && m->system == DECIMAL);
    if (!widen(m, call, s, size + CHUNK) || !reserve_scratch(m, call, size + 2 * CHUNK))
        return false;
    for (Operand *o = s->operands; o < s->operands + s->count; o++) {
        if (n < o->from || n >= o->until)
            continue;
        const Series *from = o->series;
        m->readings[count++] = (Reading){from->limbs + o->cursor * from->stride, from->slot[o->cursor].size, o->coefficient};
        if (++o->cursor == from->slots)
            o->cursor = 0;
    }
    int64_t *limbs = s->limbs + s->cursor * s->stride, *sum = carries ? m->scratch + CHUNK : limbs;
    if (!is_given)
        add_up(sum, m->readings, count, size);
    call->work += (count + 1) * (size + CHUNK);
    if (carries && size) {
        size = carry(m, limbs, sum, size);
        bound = m->carried_bound;
    }
    s->slot[s->cursor] = (Slot){size, size ? bound : 0};
    if (++s->cursor == s->slots)
        s->cursor = 0;
    return true;
}

INLINE void run_limbs(Machine *m, Call *call)
{
    while (m->n < call->end && call->work < WORK_PER_CALL) {
        for (; m->position < m->count; m->position++) {
            Series *s = &m->series[m->position];
            if (m->n >= s->start && m->n < s->stop && !step(m, call, s))
                return;
        }
        if (!emit(m, call))
            return;
        call->ends[call->done++] = (int64_t)call->used;
        m->position = 0;
        m->n++;
    }
}

static void run_limbs_portable(Machine *m, Call *call) { run_limbs(m, call); }
#ifdef HAS_AVX2
AVX2 static void run_limbs_avx2(Machine *m, Call *call) { run_limbs(m, call); }
#endif

/* ---- Running in residues. The modulus is below 2^63, so a sum of two fits a word. ---- */

static void run_residues(Machine *m, Call *call)
{
    const uint64_t modulus = m->modulus;
    while (m->n < call->end && call->work < WORK_PER_CALL && open_term(m, call, 20)) {
        const int64_t n = m->n;
        uint64_t total = 0;
        m->series[UNIT].limbs[(size_t)n & (m->series[UNIT].slots - 1)] = n == 0;
        m->series[SOURCE].limbs[(size_t)n & (m->series[SOURCE].slots - 1)] = small_source(call, n);
        for (Series *s = m->series + 2; s < m->series + m->count; s++) {
            total = 0;
            /* A ring is longer than its longest delay, so a term before the first reads as the 0 it began with. */
            for (const Operand *o = s->operands; o < s->operands + s->count; o++) {
                uint64_t value = (uint64_t)o->series->limbs[(size_t)(n - o->delay) & (o->series->slots - 1)];
                if (o->coefficient == -1)
                    value = modulus - value;
                else if (o->coefficient != 1) /* Shoup's product is below twice the modulus */
                    value = reduced(value * (uint64_t)o->coefficient - high_word(value, o->scaled) * modulus, modulus);
                total = reduced(total + value, modulus);
            }
            s->limbs[(size_t)n & (s->slots - 1)] = (int64_t)total;
            call->work += 4 * s->count + 4;
        }
        total = (uint64_t)m->output->limbs[(size_t)n & (m->output->slots - 1)];
        if (call->between) {
            call->used += put_number(call->out + call->used, total);
        } else {
            memcpy(call->out + call->used, &total, sizeof total);
            call->used += sizeof total;
        }
        call->ends[call->done++] = (int64_t)call->used;
        m->n++;
    }
}

/* ---- Making a machine ---- */

static void destroy(Machine *m)
{
    for (size_t k = 0; m->series && k < m->count; k++) {
        free(m->series[k].slot);
        free(m->series[k].allocation);
    }
    free(m->series);
    free(m->operands);
    free(m->readings);
    free(m->scratch);
    free(m);
}

static void destroy_capsule(PyObject *capsule) { destroy(PyCapsule_GetPointer(capsule, "machine")); }

/* Read the words: each series as (start, stop, operands), then each operand as (series, delay, coefficient,
 * scaled). Return a complaint, or NULL. */
static const char *wire(Machine *m, const int64_t *words, size_t operands)
{
    const int64_t *operand_words = words + 3 * m->count;
    size_t taken = 0;
    for (size_t k = 0; k < m->count; k++, words += 3) {
        if (words[0] < 0 || words[1] < words[0] || words[1] > INT64_MAX / 2)
            return "a series has no valid range";
        if ((uint64_t)words[2] > operands - taken || (k <= SOURCE && words[2]))
            return "a series has a wrong number of operands";
        m->series[k] = (Series){.start = words[0], .stop = words[1], .operands = m->operands + taken,
                                .count = (size_t)words[2], .slots = 1, .limit = (uint64_t)(INT64_MAX - m->base)};
        taken += (size_t)words[2];
    }
    for (size_t k = 0; k < m->count; k++) {
        Series *s = &m->series[k];
        uint64_t weight = 0;
        for (Operand *o = s->operands; o < s->operands + s->count; o++, operand_words += 4) {
            int64_t index = operand_words[0], delay = operand_words[1], coefficient = operand_words[2];
            if ((uint64_t)index >= (delay ? m->count : k) || delay < 0 || delay > INT64_MAX / 2)
                return "an operand reads a term that is not there yet";
            Series *from = &m->series[index];
            if (from->start + delay < s->start)
                return "a series starts after one of its operands";
            *o = (Operand){from, delay, from->start + delay, from->stop + delay, coefficient, (uint64_t)operand_words[3], 0};
            if ((uint64_t)delay >= from->slots)
                from->slots = (size_t)delay + 1;
            if (m->system != RESIDUES && (coefficient < -INT32_MAX || coefficient > INT32_MAX))
                return "a coefficient is too large for a limb";
            weight += m->system == RESIDUES ? 0 : (uint64_t)llabs(coefficient);
        }
        /* So every sum stays within INT64_MAX - base, which leaves room for a carry. */
        for (Operand *o = s->operands; weight && o < s->operands + s->count; o++) {
            if ((uint64_t)(INT64_MAX - m->base) / weight < o->series->limit)
                o->series->limit = (uint64_t)(INT64_MAX - m->base) / weight;
            if (o->series->limit < m->carried_bound)
                return "a sum could overflow a limb";
        }
    }
    return NULL;
}

static bool make_rings(Machine *m)
{
    for (Series *s = m->series; s < m->series + m->count; s++) {
        if (m->system == RESIDUES) {
            size_t slots = 1;
            while (slots < s->slots)
                slots *= 2;
            s->slots = slots;
            if (!(s->limbs = s->allocation = calloc(slots, sizeof(int64_t))))
                return false;
            continue;
        }
        if (s->slots > (uint64_t)(s->stop - s->start) + 1)
            s->slots = (size_t)(s->stop - s->start) + 1;
        if (!(s->slot = calloc(s->slots, sizeof(Slot))))
            return false;
    }
    return true;
}

static const char *choose_base(Machine *m)
{
    if (m->system == RESIDUES)
        return m->modulus >= 2 && m->modulus <= INT64_MAX ? NULL : "the modulus must be from 2 to 2^63 - 1";
    if (m->system == BINARY && (m->width == 40 || m->width == 48 || m->width == 56))
        m->base = INT64_C(1) << m->width;
    else if (m->system == DECIMAL && (m->width == 12 || m->width == 16))
        m->base = m->width == 12 ? TEN_TO_12 : TEN_TO_16;
    else
        return "there is no such limb";
    m->carried_bound = (uint64_t)(m->base / 2 + INT64_MAX / m->base + 1);
    return NULL;
}

PyObject *create(PyObject *module, PyObject *arguments)
{
    Py_buffer program;
    Py_ssize_t count, output;
    int system, width;
    unsigned long long modulus;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "y*nniiK", &program, &count, &output, &system, &width, &modulus))
        return NULL;
    size_t words = (size_t)program.len / sizeof(int64_t);
    const char *complaint = "the program is cut short";
    bool is_made = false;
    Machine *m = NULL;
    if (count >= 2 && (size_t)count <= words / 3 && output >= 0 && output < count) {
        size_t operands = (words - 3 * (size_t)count) / 4;
        complaint = NULL;
        if ((m = calloc(1, sizeof(Machine)))) {
            *m = (Machine){.system = system, .width = width, .modulus = modulus, .count = (size_t)count};
            m->series = calloc(m->count, sizeof(Series));
            m->operands = calloc(operands + 1, sizeof(Operand));
            m->readings = calloc(operands + 1, sizeof(Reading));
        }
        if (m && m->series && m->operands && m->readings) {
            m->output = m->series + output;
            if (!(complaint = choose_base(m)) && !(complaint = wire(m, program.buf, operands)))
                is_made = make_rings(m);
        }
    }
    PyBuffer_Release(&program);
    PyObject *capsule = is_made ? PyCapsule_New(m, "machine", destroy_capsule) : NULL;
    if (capsule)
        return capsule;
    if (m)
        destroy(m);
    return complaint ? PyErr_Format(PyExc_ValueError, "%s", complaint) : PyErr_NoMemory();
}

/* ---- The calls that Python makes ---- */

static const char *check_call(const Machine *m, const Call *call, size_t source_bytes, size_t most_terms)
{
    if (m->busy)
        return "the machine is already running";
    if (call->end < m->n || (uint64_t)(call->end - m->n) > most_terms || call->source_first < 0)
        return "the range of terms is not valid";
    if ((call->middle && strlen(call->middle) > 16) || (call->between && strlen(call->between) > 16))
        return "a separator is too long";
    if (call->source_ends && m->system != BINARY)
        return "only binary limbs take long terms";
    for (size_t k = 0; call->source_ends && k < call->source_count; k++)
        if (call->source_ends[k] < (k ? call->source_ends[k - 1] : 0) || (uint64_t)call->source_ends[k] > source_bytes)
            return "a term lies outside the source";
    return NULL;
}

PyObject *run(PyObject *module, PyObject *arguments)
{
    PyObject *capsule;
    Py_buffer source, source_ends, out, ends;
    long long end, first;
    Py_ssize_t allowance;
    int vectors;
    Call call = {0};
    (void)module;
    if (!PyArg_ParseTuple(arguments, "OLLy*y*w*w*zznp", &capsule, &end, &first, &source, &source_ends, &out, &ends,
                          &call.middle, &call.between, &allowance, &vectors))
        return NULL;
    call.end = end;
    call.source_first = first;
    call.source = source.buf;
    call.source_ends = source_ends.len ? source_ends.buf : NULL;
    call.source_count = (size_t)(source_ends.len ? source_ends.len : source.len) / sizeof(int64_t);
    call.out = out.buf;
    call.room = (size_t)out.len;
    call.ends = ends.buf;
    call.allowance = (size_t)allowance;
    Machine *m = PyCapsule_GetPointer(capsule, "machine");
    const char *complaint = m ? check_call(m, &call, (size_t)source.len, (size_t)ends.len / sizeof(int64_t)) : NULL;
    if (m && !complaint) {
        void (*loop)(Machine *, Call *) = m->system == RESIDUES ? run_residues : run_limbs_portable;
#ifdef HAS_AVX2
        if (m->system != RESIDUES && vectors && has_avx2())
            loop = run_limbs_avx2;
#endif
        m->busy = true;
        Py_BEGIN_ALLOW_THREADS
        loop(m, &call);
        Py_END_ALLOW_THREADS
        m->busy = false;
    }
    PyBuffer_Release(&source);
    PyBuffer_Release(&source_ends);
    PyBuffer_Release(&out);
    PyBuffer_Release(&ends);
    if (!m)
        return NULL;
    if (complaint)
        return PyErr_Format(PyExc_ValueError, "%s", complaint);
    if (call.failed)
        return PyErr_NoMemory();
    return Py_BuildValue("nnnn", (Py_ssize_t)call.done, (Py_ssize_t)call.used, (Py_ssize_t)call.wanted_room,
                         (Py_ssize_t)call.wanted_memory);
}

void set_up_circuits(void)
{
    for (int k = 0; k < 10000; k++)
        for (int place = 3, rest = k; place >= 0; place--, rest /= 10)
            four_digits[k][place] = (char)('0' + rest % 10);
}
