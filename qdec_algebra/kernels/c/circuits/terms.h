/* Terms into a machine and out of it. Only running.c includes this, so that its AVX2 loop takes it in. */
#include "machine.h"

static char four_digits[10000][4];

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
