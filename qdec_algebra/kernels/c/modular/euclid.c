/* Euclid's algorithm on x^n and a series of n terms. Each remainder r is t times the series, so r/t is a fit.
 *
 * The quotients whose degrees add up to k depend only on the top 2k + 1 coefficients. That gives the half-GCD;
 * see von zur Gathen and Gerhard, "Modern Computer Algebra", chapter 11. Polynomials here have no leading zeros.
 */
#include "polynomials.h"

/* Quotients whose degrees add up to this are found one by one. */
enum { PLAIN_BUDGET = 63 };
/* A polynomial of this length multiplies and divides row by row. */
enum { PLAIN_LENGTH = 16 };

typedef struct {
    Poly first, second;
} Pair;

/* It takes two remainders (r, s) to the later ones r * of_r + s * of_s. */
typedef struct {
    Pair of_r, of_s;
} Matrix;

typedef struct {
    Ring *ring;
    size_t degree;            /* of the latest t, which is the sum of the degrees of the quotients */
    uint64_t before, constant; /* the constant terms of the last two t */
    /* A fit is the smaller, the larger the degree of the next quotient, its jump. */
    size_t best_jump, best_degree;
    size_t largest_jump; /* also where t has the constant term 0, so that r/t is no series */
} Euclid;

static void note_jump(Euclid *e, size_t jump)
{
    e->largest_jump = larger(e->largest_jump, jump);
    if (e->constant && jump > e->best_jump) {
        e->best_jump = jump;
        e->best_degree = e->degree;
    }
}

static Poly trimmed(Poly poly)
{
    while (poly.length && !poly.at[poly.length - 1])
        poly.length--;
    return poly;
}

static void swap(Pair *pair) { *pair = (Pair){pair->second, pair->first}; }

/* a -= q * b, where a has room for that. */
static void subtract_product(Ring *ring, Poly *a, Poly q, Poly b)
{
    const Modulus *m = &ring->modulus;
    if (!b.length)
        return;
    const size_t length = q.length + b.length - 1;
    for (; a->length < length; a->length++)
        a->at[a->length] = 0;
    if (q.length <= PLAIN_LENGTH) {
        for (size_t i = 0; i < q.length; i++)
            add_multiple(m, a->at + i, b.at, b.length, negated(m, q.at[i]));
    } else {
        const Block *mark = ring->task->stack;
        const Poly product = take_poly(ring->task, length);
        multiply(ring, product, q, b);
        add_multiple(m, a->at, product.at, length, m->value - 1);
        release(ring->task, mark);
    }
    *a = trimmed(*a);
}

/* Fill `quotient` with r/s, and leave the remainder in r. */
static void divide_with_remainder(Ring *ring, Poly quotient, Poly *r, Poly s)
{
    const Modulus *m = &ring->modulus;
    const uint64_t unit = inverse_of(m, s.at[s.length - 1]);
    require(ring->task, unit, "the modulus is not prime");
    if (quotient.length <= PLAIN_LENGTH) {
        for (size_t i = quotient.length; i--;) {
            quotient.at[i] = product_of(m, r->at[i + s.length - 1], unit);
            add_multiple(m, r->at + i, s.at, s.length - 1, negated(m, quotient.at[i]));
        }
        *r = trimmed(head_of(*r, s.length - 1));
        return;
    }
    /* Backwards, it is a division of series. */
    const Block *mark = ring->task->stack;
    const Poly terms = reverse_of(ring->task, tail_of(*r, s.length - 1));
    const Poly divisor = head_of(reverse_of(ring->task, s), quotient.length);
    for (size_t i = 0; i < divisor.length; i++)
        divisor.at[i] = product_of(m, divisor.at[i], unit);
    divide(ring, terms, 0, divisor);
    for (size_t i = 0; i < quotient.length; i++)
        quotient.at[i] = product_of(m, terms.at[quotient.length - 1 - i], unit);
    subtract_product(ring, r, quotient, s);
    release(ring->task, mark);
}

/* Take one step on the remainders, and on the matrix if there is one. */
static void step(Euclid *e, Pair *remainders, Matrix *matrix)
{
    Ring *ring = e->ring;
    const Block *mark = ring->task->stack;
    uint64_t room[PLAIN_LENGTH];
    const size_t jump = remainders->first.length - remainders->second.length;
    const Poly quotient = jump < PLAIN_LENGTH ? (Poly){room, jump + 1} : take_poly(ring->task, jump + 1);
    spend(ring->task, 200 + 2 * remainders->first.length);
    divide_with_remainder(ring, quotient, &remainders->first, remainders->second);
    swap(remainders);
    note_jump(e, jump);
    const uint64_t next = difference(&ring->modulus, e->before, product_of(&ring->modulus, quotient.at[0], e->constant));
    e->before = e->constant;
    e->constant = next;
    e->degree += jump;
    if (matrix) {
        subtract_product(ring, &matrix->of_r.first, quotient, matrix->of_r.second);
        subtract_product(ring, &matrix->of_s.first, quotient, matrix->of_s.second);
        swap(&matrix->of_r);
        swap(&matrix->of_s);
    }
    release(ring->task, mark);
}

/* Return the identity, with room for quotients whose degrees add up to the budget. */
static Matrix take_matrix(Task *task, size_t budget)
{
    const size_t room = budget + 1;
    uint64_t *at = take_poly(task, 4 * room).at;
    at[0] = at[3 * room] = 1;
    return (Matrix){{{at, 1}, {at + room, 0}}, {{at + 2 * room, 0}, {at + 3 * room, 1}}};
}

/* The sum of the degrees of its quotients. */
static size_t degree_of(const Matrix *matrix) { return matrix->of_s.second.length - 1; }

/* Apply a matrix to one or two pairs, in place. No result is longer than `length`, so the products may wrap. */
static void apply(Ring *ring, const Matrix *matrix, Pair *const *pairs, size_t count, size_t length)
{
    const Block *mark = ring->task->stack;
    const Poly entries[] = {matrix->of_r.first, matrix->of_s.first, matrix->of_r.second, matrix->of_s.second};
    Poly *polys[4];
    for (size_t k = 0; k < count; k++) {
        polys[2 * k] = &pairs[k]->first;
        polys[2 * k + 1] = &pairs[k]->second;
    }
    if (!ring->longest || degree_of(matrix) < PLAIN_LENGTH) {
        const Poly product = take_poly(ring->task, length);
        Poly given[4];
        for (size_t k = 0; k < 2 * count; k++)
            given[k] = copy_of(ring->task, *polys[k], polys[k]->length);
        for (size_t k = 0; k < 2 * count; k++) {
            multiply(ring, (Poly){polys[k]->at, length}, entries[k % 2 * 2], given[k / 2 * 2]);
            multiply(ring, product, entries[k % 2 * 2 + 1], given[k / 2 * 2 + 1]);
            add_multiple(&ring->modulus, polys[k]->at, product.at, length, 1);
        }
    } else {
        const size_t size = size_for(length);
        uint32_t *spectra = take_spectrum(ring, (4 + 2 * count) * size);
        Input inputs[8];
        Product products[4][2];
        Output outputs[4];
        for (size_t k = 0; k < 4 + 2 * count; k++)
            inputs[k] = (Input){k < 4 ? entries[k] : *polys[k - 4], spectra + k * ring->count * size, NULL};
        for (size_t k = 0; k < 2 * count; k++) {
            for (size_t j = 0; j < 2; j++)
                products[k][j] = (Product){inputs[k % 2 * 2 + j].spectrum, inputs[4 + k / 2 * 2 + j].spectrum, false};
            outputs[k] = (Output){products[k], 2, 0, {polys[k]->at, length}};
        }
        to_spectra(ring, inputs, 4 + 2 * count, size);
        from_spectra(ring, outputs, 2 * count, size);
    }
    for (size_t k = 0; k < 2 * count; k++)
        *polys[k] = trimmed((Poly){polys[k]->at, length});
    release(ring->task, mark);
}

static void advance(Ring *ring, const Matrix *matrix, Pair *remainders)
{
    if (degree_of(matrix))
        apply(ring, matrix, &remainders, 1, remainders->first.length - degree_of(matrix));
}

/* Return the coefficients on which quotients within the budget depend. */
static Pair top_of(Pair remainders, size_t budget)
{
    const size_t cut = remainders.first.length - smaller(remainders.first.length, 2 * budget + 1);
    return (Pair){tail_of(remainders.first, cut), tail_of(remainders.second, cut)};
}

static Pair copy_pair(Task *task, Pair pair)
{
    Pair copy = {copy_of(task, pair.first, pair.first.length), copy_of(task, pair.second, pair.first.length)};
    copy.second.length = pair.second.length;
    return copy;
}

static bool has_step_within(Pair remainders, size_t budget)
{
    return remainders.second.length && remainders.first.length - remainders.second.length <= budget;
}

/* Take the identity to the matrix of the first quotients, as long as their degrees add up to the budget. */
static void half_gcd(Euclid *e, Matrix *matrix, Pair given, size_t budget)
{
    Task *task = e->ring->task;
    if (!has_step_within(given, budget))
        return;
    const Block *mark = task->stack;
    Pair remainders = copy_pair(task, top_of(given, budget));
    if (budget <= PLAIN_BUDGET || !e->ring->longest) {
        while (has_step_within(remainders, budget - degree_of(matrix))) {
            remainders = top_of(remainders, budget - degree_of(matrix));
            step(e, &remainders, matrix);
        }
    } else {
        /* A budget of 2^k - 1 fills its transforms, and splits into two of the same kind and one step. */
        half_gcd(e, matrix, remainders, ((size_t)1 << (bit_length(budget) - 1)) - 1);
        advance(e->ring, matrix, &remainders);
        if (has_step_within(remainders, budget - degree_of(matrix))) {
            step(e, &remainders, matrix);
            Matrix later = take_matrix(task, budget - degree_of(matrix));
            half_gcd(e, &later, remainders, budget - degree_of(matrix));
            Pair *const columns[] = {&matrix->of_r, &matrix->of_s};
            if (degree_of(&later))
                apply(e->ring, &later, columns, 2, degree_of(matrix) + degree_of(&later) + 1);
        }
    }
    release(task, mark);
}

static Pair first_remainders(Task *task, Poly series)
{
    Pair remainders = {copy_of(task, head_of(series, 0), series.length + 1), copy_of(task, series, series.length + 1)};
    remainders.first.at[series.length] = 1;
    remainders.second = trimmed(remainders.second);
    return remainders;
}

Poly denominator_of_degree(Ring *ring, Poly series, size_t degree)
{
    Matrix matrix = take_matrix(ring->task, degree);
    half_gcd(&(Euclid){.ring = ring, .constant = 1}, &matrix, first_remainders(ring->task, series), degree);
    return matrix.of_s.second;
}

Fit smallest_fit(Ring *ring, Poly series)
{
    Euclid e = {.ring = ring, .constant = 1};
    Pair remainders = first_remainders(ring->task, series);
    /* A fit that spare terms confirm is mostly the last one within half the terms. */
    Matrix likely = take_matrix(ring->task, series.length / 2);
    half_gcd(&e, &likely, remainders, series.length / 2);
    advance(ring, &likely, &remainders);
    while (remainders.second.length) {
        note_jump(&e, remainders.first.length - remainders.second.length);
        if (remainders.second.length - 1 <= e.best_jump) /* the later quotients have no more degrees to share */
            break;
        step(&e, &remainders, NULL);
        const size_t budget = remainders.first.length / 2;
        if (budget > PLAIN_BUDGET && ring->longest) {
            const Block *mark = ring->task->stack;
            Matrix matrix = take_matrix(ring->task, budget);
            half_gcd(&e, &matrix, remainders, budget);
            advance(ring, &matrix, &remainders);
            release(ring->task, mark);
        }
    }
    Fit fit = {likely.of_s.second, e.best_jump, e.largest_jump > e.best_jump};
    if (!e.best_jump)
        fit.denominator.length = 0;
    else if (e.best_degree != degree_of(&likely))
        fit.denominator = denominator_of_degree(ring, series, e.best_degree);
    return fit;
}
