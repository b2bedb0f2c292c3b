/* Sums and carries of limbs. Sums are taken without signs, modulo 2^64; the bounds show that the true ones fit. */
#include "machine.h"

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
