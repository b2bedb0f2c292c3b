/* The far term of a short quotient P/Q, where P is shorter than Q. These are the steps of far_terms.c, in plain loops. */
#include "lanes.h"
#include "polynomials.h"

static uint64_t coefficient_of(Poly poly, size_t power) { return power < poly.length ? poly.at[power] : 0; }

uint64_t term_of_second_order(Ring *ring, Quotient f, Index n, size_t place)
{
    const Modulus m = ring->modulus;
    uint64_t p0 = coefficient_of(f.p, 0), p1 = coefficient_of(f.p, 1);
    uint64_t q1 = coefficient_of(f.q, 1), q2 = coefficient_of(f.q, 2);
    for (; place < n.bits; place++, ring->task->steps_done++) {
        if (bit_of(n, place)) {
            p0 = difference(&m, p1, product_of(&m, p0, q1));
            p1 = product_of(&m, p1, q2);
        } else {
            p1 = difference(&m, product_of(&m, p0, q2), product_of(&m, p1, q1));
        }
        q1 = difference(&m, sum_of(&m, q2, q2), product_of(&m, q1, q1));
        q2 = product_of(&m, q2, q2);
        if (place % 1024 == 1023)
            spend(ring->task, 10 * 1024);
    }
    return p0;
}

#ifdef HAS_AVX2
enum { TILE = 8 }; /* coefficients that are summed at once, in two vectors */

/* Write Q(-x) = C(x^2) + x N(x^2). The coefficient 2k of a polynomial R times that is the sum over i of
 * R[2i] C[k - i] + R[2i - 1] N[k - i]. Here R is Q, and P or P/x. */
AVX2 uint64_t term_in_lanes(Ring *ring, Quotient f, Index n, size_t place)
{
    Task *task = ring->task;
    const LaneModulus m = lane_modulus_of(&ring->modulus);
    const size_t length = f.q.length, half = (length + 1) / 2;
    uint64_t *p = padded_copy_of(task, f.p, length), *next_p = padded_copy_of(task, f.p, length);
    uint64_t *q = padded_copy_of(task, f.q, length), *next_q = padded_copy_of(task, f.q, length);
    uint64_t *even = padded_copy_of(task, head_of(f.q, 0), half), *odd = padded_copy_of(task, head_of(f.q, 0), half);
    for (; place < n.bits; place++, task->steps_done++) {
        for (size_t i = 0; i < half; i += 4) {
            const __m256i a = load_words(q + 2 * i), b = load_words(q + 2 * i + 4);
            store_words(even + i, _mm256_permute4x64_epi64(_mm256_unpacklo_epi64(a, b), 0xD8));
            store_words(odd + i, negated_residues(&m, _mm256_permute4x64_epi64(_mm256_unpackhi_epi64(a, b), 0xD8)));
        }
        const uint64_t *r = p + bit_of(n, place);
        for (size_t k = 0; k < length; k += TILE) {
            __m256i of_p[2] = {0}, of_q[2] = {0};
            const size_t stop = smaller(k + TILE, length / 2 + 1);
            for (size_t i = k < half ? 0 : k + 1 - half; i < stop; i++) {
                const uint64_t *r_at = r + 2 * i, *q_at = q + 2 * i;
                for (size_t v = 0; v < 2; v++) {
                    const __m256i c = load_words(even + k + 4 * v - i), d = load_words(odd + k + 4 * v - i);
                    of_p[v] = plus_two_products(&m, of_p[v], in_each_lane(r_at[0]), c, in_each_lane(r_at[-1]), d);
                    of_q[v] = plus_two_products(&m, of_q[v], in_each_lane(q_at[0]), c, in_each_lane(q_at[-1]), d);
                }
            }
            for (size_t v = 0; v < 2 && k + 4 * v < length; v++) {
                store_words(next_p + k + 4 * v, residues_of(&m, of_p[v]));
                store_words(next_q + k + 4 * v, residues_of(&m, of_q[v]));
            }
        }
        uint64_t *const last_p = p, *const last_q = q;
        p = next_p;
        q = next_q;
        next_p = last_p;
        next_q = last_q;
        spend(task, 20 + length * length / 8);
    }
    return p[0];
}
#else
uint64_t term_in_lanes(Ring *ring, Quotient f, Index n, size_t place)
{
    (void)f, (void)n, (void)place;
    require(ring->task, false, "this build has no vectors");
    return 0;
}
#endif
