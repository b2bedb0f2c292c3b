/* Terms of a far index, in a few products for each of its bits. */
#include "polynomials.h"

/* A step of halving is plain up to this order, for each prime of the ring. */
enum { PLAIN_HALVING = 17 };
enum { PLAIN_HALVING_IN_LANES = 75 };
/* Between these orders, a plain step on residues of over 32 bits pairs its products. */
enum { LOWEST_PAIRED_ORDER = 20, HIGHEST_PAIRED_ORDER = 100 };

/* Return how many terms reach the index n >> place, or SIZE_MAX if that is far. */
static size_t terms_up_to(Index n, size_t place)
{
    if (n.bits - place >= 31)
        return SIZE_MAX;
    size_t index = 0;
    for (size_t bit = n.bits; bit-- > place;)
        index = 2 * index + bit_of(n, bit);
    return index + 1;
}

/* Fill `out` with every other coefficient of P(x) Q(-x). `mirrored` is Q(-x) backwards, with zeros on each side. */
static void multiply_plainly(const Modulus *m, Poly out, Poly p, const uint64_t *mirrored, size_t order, bool is_odd)
{
    for (size_t k = 0; k < out.length; k++) {
        const size_t power = 2 * k + is_odd, first = power < order ? 0 : power - order;
        const size_t stop = smaller(power + 1, p.length);
        out.at[k] = dot(m, 0, mirrored + (order + first - power), p.at + first, stop - first);
    }
}

#ifdef __SIZEOF_INT128__
typedef unsigned __int128 Wide;

static void add_up_pairs(Wide *sums, const uint64_t *words, size_t pairs)
{
    sums[0] = 0;
    for (size_t j = 0; j < pairs; j++)
        sums[j + 1] = sums[j] + (Wide)words[2 * j] * words[2 * j + 1];
}

/* The same by Winograd's a b + c d = (a + d)(c + b) - a c - b d, whose last two products serve every coefficient.
 * The sums wrap, and the true one fits two words. */
static void multiply_in_pairs(const Modulus *m, Poly out, Poly p, const uint64_t *mirrored, size_t order, bool is_odd)
{
    uint64_t a[HIGHEST_PAIRED_ORDER + 2];
    Wide of_a[HIGHEST_PAIRED_ORDER / 2 + 2], of_b[HIGHEST_PAIRED_ORDER / 2 + 2];
    const size_t lead = (order + is_odd) % 2; /* a zero in front makes the pairs meet */
    const uint64_t *b = mirrored - lead;
    const size_t a_pairs = (p.length + 1) / 2, b_pairs = (order + lead) / 2 + 1;
    const size_t offset = (order + lead - is_odd) / 2; /* the pair j of a meets the pair j + offset - k of b */
    copy_into((Poly){a, 2 * a_pairs}, p);
    add_up_pairs(of_a, a, a_pairs);
    add_up_pairs(of_b, b, b_pairs);
    for (size_t k = 0; k < out.length; k++) {
        const size_t first = k < offset ? 0 : k - offset, stop = smaller(a_pairs, b_pairs + k - offset);
        Wide sum = of_a[first] - of_a[stop] + of_b[first + offset - k] - of_b[stop + offset - k];
        const uint64_t *pair = b + 2 * (first + offset - k);
#pragma GCC unroll 2
        for (size_t j = first; j < stop; j++, pair += 2)
            sum += (Wide)(a[2 * j] + pair[1]) * (a[2 * j + 1] + pair[0]);
        out.at[k] = reduce_two_words(m, sum);
    }
}
#else
#define multiply_in_pairs multiply_plainly
#endif

/* Bostan and Mori's step multiplies both P and Q by Q(-x), which makes the denominator even. Then the terms of
 * one parity are a quotient in x^2. The step may change `from`. */
static void halve_plainly(Ring *ring, Quotient to, Quotient from, bool is_odd, uint64_t *mirrored)
{
    const Modulus m = ring->modulus;
    const size_t order = from.q.length - 1;
    mirrored[order + 1] = 0; /* an earlier step may have had a higher order */
    for (size_t i = 0; i <= order; i++) /* Q(-x), backwards */
        mirrored[order - i] = i % 2 ? negated(&m, from.q.at[i]) : from.q.at[i];
    const bool suits_pairs = LOWEST_PAIRED_ORDER <= order && order <= HIGHEST_PAIRED_ORDER && from.p.length <= order + 1;
    if (suits_pairs && !m.products_in_a_word && order < m.products_in_two_words)
        multiply_in_pairs(&m, to.p, from.p, mirrored, order, is_odd);
    else
        multiply_plainly(&m, to.p, from.p, mirrored, order, is_odd);
    /* In Q(x) Q(-x), each product but the square comes twice. So the earlier coefficients are doubled. */
    to.q.at[0] = 1;
    for (size_t k = 1; k < to.q.length; k++) {
        const size_t first = 2 * k < order ? 0 : 2 * k - order;
        from.q.at[k - 1] = sum_of(&m, from.q.at[k - 1], from.q.at[k - 1]);
        to.q.at[k] = dot(&m, 0, mirrored + (order + first - 2 * k), from.q.at + first, k + 1 - first);
    }
    spend(ring->task, (to.p.length + to.q.length) * (4 + order / 4));
}

/* Put the even coefficients in `room`, and the odd ones after them. */
static void split_by_parity(Poly poly, uint64_t *room, Poly *even, Poly *odd)
{
    *even = (Poly){room, (poly.length + 1) / 2};
    *odd = (Poly){room + even->length, poly.length / 2};
    for (size_t i = 0; i < odd->length; i++) {
        even->at[i] = poly.at[2 * i];
        odd->at[i] = poly.at[2 * i + 1];
    }
    if (poly.length % 2)
        even->at[odd->length] = poly.at[poly.length - 1];
}

/* With P = A(x^2) + x B(x^2) and Q = C(x^2) + x D(x^2), the new denominator is C^2 - x D^2.
 * The new numerator is AC - x BD for the even terms, and BC - AD for the odd ones. */
static void halve_by_transforms(Ring *ring, Quotient to, Quotient from, bool is_odd, uint32_t *spectra, size_t size)
{
    uint32_t *a = spectra, *b = a + ring->count * size, *c = b + ring->count * size;
    uint32_t *d = c + ring->count * size, *x_d = d + ring->count * size;
    Input inputs[] = {{.spectrum = a}, {.spectrum = b}, {.spectrum = c}, {.spectrum = d, .times_x = x_d}};
    split_by_parity(from.p, to.p.at, &inputs[0].poly, &inputs[1].poly);
    split_by_parity(from.q, to.q.at, &inputs[2].poly, &inputs[3].poly);
    to_spectra(ring, inputs, 4, size);
    const Product even[] = {{a, c, false}, {b, x_d, true}}, odd[] = {{b, c, false}, {a, d, true}};
    const Product denominator[] = {{c, c, false}, {d, x_d, true}};
    from_spectra(ring, (Output[]){{is_odd ? odd : even, 2, 0, to.p}, {denominator, 2, 0, to.q}}, 2, size);
}

uint64_t far_term(Ring *ring, Poly numerator, Poly denominator, Index n)
{
    if (numerator.length < denominator.length && denominator.length <= 3) /* it needs no room */
        return term_of_second_order(ring, (Quotient){numerator, denominator}, n, 0);
    Task *task = ring->task;
    const size_t room = larger(numerator.length, denominator.length);
    const size_t plain_order = ring->count * (ring->modulus.sums_in_lanes ? PLAIN_HALVING_IN_LANES : PLAIN_HALVING);
    const bool has_transforms = ring->longest && denominator.length - 1 > plain_order;
    uint32_t *spectra = has_transforms ? take_spectrum(ring, 5 * size_for(room)) : NULL;
    uint64_t *mirrored = padded_copy_of(task, head_of(denominator, 0), denominator.length);
    Quotient from = {copy_of(task, numerator, room), copy_of(task, denominator, denominator.length)};
    Quotient to = {take_poly(task, room), take_poly(task, denominator.length)};
    from.p.length = numerator.length;
    for (size_t place = 0; place < n.bits && from.p.length; place++, task->steps_done++) {
        const bool is_odd = bit_of(n, place);
        from.p = head_of(from.p, terms_up_to(n, place));
        from.q = head_of(from.q, terms_up_to(n, place));
        if (from.p.length < from.q.length && from.q.length <= 3)
            return term_of_second_order(ring, from, n, place);
        if (from.p.length <= from.q.length && from.q.length - 1 <= plain_order && ring->modulus.sums_in_lanes)
            return term_in_lanes(ring, from, n, place);
        const size_t whole = (from.p.length + from.q.length - is_odd) / 2, needed = terms_up_to(n, place + 1);
        to.p.length = smaller(whole, needed);
        to.q.length = smaller(from.q.length, needed);
        if (has_transforms && from.q.length - 1 > plain_order) {
            const size_t for_the_factors = (from.p.length + 1) / 2 * 3 / 2 + 1; /* they may fill two thirds */
            const size_t size = snug_size_for(larger(larger(whole, from.q.length), for_the_factors));
            halve_by_transforms(ring, to, from, is_odd, spectra, size);
        } else {
            halve_plainly(ring, to, from, is_odd, mirrored);
        }
        const Quotient spare = from;
        from = to;
        to = spare;
    }
    return from.p.length ? from.p.at[0] : 0;
}

/* Reversed, the remainder of a polynomial S is what is left of the numerator of S/Q after its first terms. */
void power_of_x(Ring *ring, Poly out, Poly denominator, Index n)
{
    Task *task = ring->task;
    const Modulus m = ring->modulus;
    const size_t order = out.length;
    const Poly inverse = copy_of(task, head_of(denominator, 1), order), first_terms = take_poly(task, order);
    const Poly square = take_poly(task, 2 * order), multiple = take_poly(task, 2 * order);
    divide(ring, inverse, 0, denominator);
    copy_into(out, head_of(denominator, 0));
    out.at[order - 1] = 1;
    for (size_t place = n.bits; place--; task->steps_done++) {
        const size_t excess = order - 1 + bit_of(n, place);
        multiply(ring, square, out, out);
        multiply(ring, head_of(first_terms, excess), square, inverse);
        multiply(ring, multiple, head_of(first_terms, excess), denominator);
        for (size_t i = 0; i < order; i++)
            out.at[i] = difference(&m, square.at[excess + i], multiple.at[excess + i]);
        spend(task, 100);
    }
}
