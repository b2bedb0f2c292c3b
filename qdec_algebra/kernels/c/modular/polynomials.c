/* The product, and the division of series. */
#include "polynomials.h"

#include "lanes.h"

/* Crossovers, for each prime of the ring. Loops in lanes run about three times as fast. */
enum { PLAIN_PRODUCT = 16 };  /* the length of the shorter factor */
enum { PLAIN_DIVISION = 14 }; /* the order */
enum { GAIN_OF_LANES = 3 };
enum { DIVISION_IN_LANES = 120 }; /* the order, where whole tiles of terms are summed in lanes */
/* Fewer terms than this do not repay setting up those tiles. */
enum { FEWEST_TERMS_IN_LANES = 64 };
/* Fewer terms than this do not repay setting up the primes. */
enum { FEWEST_TERMS_IN_BLOCKS = 200 };
/* A long denominator is cut into at most so many blocks, which are at least this long. */
enum { MOST_BLOCKS = 16, SHORTEST_BLOCK = 128 };

void copy_into(Poly out, Poly poly)
{
    poly = head_of(poly, out.length);
    memmove(out.at, poly.at, poly.length * sizeof(uint64_t));
    memset(out.at + poly.length, 0, (out.length - poly.length) * sizeof(uint64_t));
}

Poly copy_of(Task *task, Poly poly, size_t length)
{
    const Poly copy = take_poly(task, length);
    copy_into(copy, poly);
    return copy;
}

uint64_t *padded_copy_of(Task *task, Poly poly, size_t length)
{
    const Poly room = copy_of(task, head_of(poly, 0), length + 2 * PADDING);
    copy_into(tail_of(room, PADDING), head_of(poly, length));
    return room.at + PADDING;
}

Poly reverse_of(Task *task, Poly poly)
{
    const Poly reverse = take_poly(task, poly.length);
    for (size_t i = 0; i < poly.length; i++)
        reverse.at[i] = poly.at[poly.length - 1 - i];
    return reverse;
}

static bool is_plain(const Ring *ring, size_t length, size_t crossover)
{
    return !ring->longest || length <= crossover * ring->count * (ring->modulus.fits_a_lane ? GAIN_OF_LANES : 1);
}

void multiply(Ring *ring, Poly out, Poly a, Poly b)
{
    const Block *mark = ring->task->stack;
    a = head_of(a, out.length);
    b = head_of(b, out.length);
    const size_t whole = a.length && b.length ? a.length + b.length - 1 : 0;
    copy_into(tail_of(out, whole), head_of(a, 0));
    out = head_of(out, whole);
    if (is_plain(ring, smaller(a.length, b.length), PLAIN_PRODUCT)) {
        const Modulus m = ring->modulus;
        const Poly backwards = reverse_of(ring->task, b);
        spend(ring->task, out.length * smaller(a.length, b.length) / 2);
        for (size_t k = 0; k < out.length; k++) {
            const size_t first = k < b.length ? 0 : k + 1 - b.length, stop = smaller(k + 1, a.length);
            out.at[k] = dot(&m, 0, a.at + first, backwards.at + (b.length - 1 + first - k), stop - first);
        }
    } else {
        const size_t size = size_for(whole);
        const bool is_square = a.at == b.at && a.length == b.length;
        uint32_t *left = take_spectrum(ring, size), *right = is_square ? left : take_spectrum(ring, size);
        to_spectra(ring, (Input[]){{a, left, NULL}, {b, right, NULL}}, is_square ? 1 : 2, size);
        from_spectra(ring, &(Output){&(Product){left, right, false}, 1, 0, out}, 1, size);
    }
    release(ring->task, mark);
}

static void divide_plainly(Ring *ring, Poly terms, size_t known, Poly denominator)
{
    const Modulus m = ring->modulus;
    const Poly weights = reverse_of(ring->task, tail_of(denominator, 1));
    const size_t order = weights.length;
    for (size_t i = 0; i < order; i++)
        weights.at[i] = negated(&m, weights.at[i]);
    size_t n = known;
    for (; n < smaller(order, terms.length); n++)
        terms.at[n] = dot(&m, terms.at[n], weights.at + (order - n), terms.at, n);
    while (n < terms.length) {
        const size_t stop = smaller(n + 4096, terms.length);
        spend(ring->task, (stop - n) * (8 + order / 2));
        for (; n < stop; n++)
            terms.at[n] = dot(&m, terms.at[n], weights.at, terms.at + (n - order), order);
    }
}

#ifdef HAS_AVX2
enum { VECTORS = PADDING / 4 };

/* To the sum k, add factors[i] * row[k - i] for each i below `count`, which is even. */
AVX2 INLINE void add_rows(const LaneModulus *m, __m256i *sums, const uint64_t *factors, const uint64_t *row, size_t count)
{
    for (size_t i = 0; i < count; i += 2) {
        const __m256i first = in_each_lane(factors[i]), second = in_each_lane(factors[i + 1]);
        for (size_t v = 0; v < VECTORS; v++) {
            const uint64_t *at = row + 4 * v - i;
            sums[v] = plus_two_products(m, sums[v], first, load_words(at), second, load_words(at - 1));
        }
    }
}

/* Find PADDING terms at once: add what the earlier terms give to the numerator, and multiply by 1/Q. */
AVX2 static void divide_in_lanes(Ring *ring, Poly terms, size_t known, Poly denominator)
{
    Task *task = ring->task;
    const LaneModulus m = lane_modulus_of(&ring->modulus);
    const size_t order = denominator.length / 2 * 2; /* rounded up to an even number */
    uint64_t *weights = padded_copy_of(task, denominator, order + 1);
    uint64_t *inverse = padded_copy_of(task, head_of(denominator, 1), PADDING);
    for (size_t i = 0; i <= order; i++)
        weights[i] = negated(&ring->modulus, weights[i]);
    divide_plainly(ring, (Poly){inverse, PADDING}, 0, head_of(denominator, PADDING));
    const size_t start = known + known % 2, rest = (terms.length - start) % PADDING;
    divide_plainly(ring, head_of(terms, start), known, denominator);
    for (size_t n = start; n < terms.length - rest; n += PADDING) {
        const size_t count = smaller(n, order);
        uint64_t numerator[PADDING];
        __m256i sums[VECTORS];
        for (size_t v = 0; v < VECTORS; v++)
            sums[v] = load_words(terms.at + n + 4 * v);
        add_rows(&m, sums, terms.at + n - count, weights + count, count);
        for (size_t v = 0; v < VECTORS; v++) {
            store_words(numerator + 4 * v, residues_of(&m, sums[v]));
            sums[v] = _mm256_setzero_si256();
        }
        add_rows(&m, sums, numerator, inverse, PADDING);
        for (size_t v = 0; v < VECTORS; v++)
            store_words(terms.at + n + 4 * v, residues_of(&m, sums[v]));
        spend(task, 40 + count);
    }
    divide_plainly(ring, terms, terms.length - rest, denominator);
}
#else
static void divide_in_lanes(Ring *ring, Poly terms, size_t known, Poly denominator)
{
    divide_plainly(ring, terms, known, denominator);
}
#endif

size_t size_for_division(size_t count, size_t order)
{
    order = smaller(order, count);
    const size_t block = larger(size_for(order / MOST_BLOCKS + 1), SHORTEST_BLOCK);
    return 2 * smaller(block, LONGEST_TRANSFORM / 2);
}

/* Cut the series f and the denominator Q into blocks of B terms. The block j - i of f adds to the block j of Q f
 * the middle of its product with the terms (i - 1) B to (i + 1) B of Q, which a transform of size 2B gives.
 * What remains of the numerator, times 1/Q modulo x^B, is the block j of f. Each block is transformed once. */
static void divide_in_blocks(Ring *ring, Poly terms, size_t known, Poly denominator)
{
    Task *task = ring->task;
    const Modulus m = ring->modulus;
    const size_t order = denominator.length - 1, size = size_for_division(terms.length - known, order);
    const size_t block = size / 2, depth = (order + block - 1) / block;
    const Poly inverse = copy_of(task, head_of(denominator, 1), block), rest = take_poly(task, block);
    divide(ring, inverse, 0, denominator);

    /* The windows on Q, then a ring of the latest blocks of f, and then 1/Q. */
    Input *inputs = take(task, 2 * depth + 1, sizeof(Input));
    Input *windows = inputs, *latest = inputs + depth, *of_inverse = inputs + 2 * depth;
    uint32_t *spectra = take_spectrum(ring, (2 * depth + 2) * size);
    for (size_t i = 0; i <= 2 * depth; i++)
        inputs[i] = (Input){head_of(terms, 0), spectra + i * ring->count * size, NULL};
    uint32_t *of_rest = spectra + (2 * depth + 1) * ring->count * size;
    for (size_t i = 0; i < depth; i++)
        windows[i].poly = head_of(tail_of(denominator, i * block), size);
    of_inverse->poly = inverse;
    size_t filled = smaller((known + block - 1) / block, depth);
    const Poly past = copy_of(task, head_of(terms, 0), filled * block);
    const size_t used = smaller(known, past.length);
    copy_into(tail_of(past, past.length - used), tail_of(head_of(terms, known), known - used));
    for (size_t i = 0; i < filled; i++)
        latest[i].poly = head_of(tail_of(past, i * block), block);
    to_spectra(ring, inputs, depth + filled, size);
    to_spectra(ring, of_inverse, 1, size);

    Product *products = take(task, depth, sizeof(Product));
    for (size_t first = known; first < terms.length; first += block, filled++) {
        const Poly next = head_of(tail_of(terms, first), block), gap = head_of(rest, next.length);
        const size_t count = smaller(filled, depth);
        for (size_t i = 0; i < count; i++)
            products[i] = (Product){windows[i].spectrum, latest[(filled - 1 - i) % depth].spectrum, false};
        if (count)
            from_spectra(ring, &(Output){products, count, block, gap}, 1, size);
        for (size_t i = 0; i < next.length; i++)
            gap.at[i] = difference(&m, next.at[i], count ? gap.at[i] : 0);
        to_spectra(ring, &(Input){gap, of_rest, NULL}, 1, size);
        from_spectra(ring, &(Output){&(Product){of_rest, of_inverse->spectrum, false}, 1, 0, next}, 1, size);
        if (first + block < terms.length)
            to_spectra(ring, &(Input){next, latest[filled % depth].spectrum, NULL}, 1, size);
    }
}

void divide(Ring *ring, Poly terms, size_t known, Poly denominator)
{
    const Block *mark = ring->task->stack;
    denominator = head_of(denominator, larger(terms.length, 1));
    const size_t count = terms.length - known, order = denominator.length - 1;
    if (ring->modulus.sums_in_lanes && count >= FEWEST_TERMS_IN_LANES && order <= DIVISION_IN_LANES * ring->count)
        divide_in_lanes(ring, terms, known, denominator);
    else if (count < FEWEST_TERMS_IN_BLOCKS || is_plain(ring, order, PLAIN_DIVISION))
        divide_plainly(ring, terms, known, denominator);
    else
        divide_in_blocks(ring, terms, known, denominator);
    release(ring->task, mark);
}
