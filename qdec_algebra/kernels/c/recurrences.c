/* One dense recurrence in residues: terms[n] += the dot product of the weights with the terms before it.
 * The products are added up whole, and reduced once. `places` holds the first powers of the base in which
 * that sum is written, modulo the modulus, each followed by its scaled form for Shoup's product. */
#include "kernel.h"

INLINE uint64_t placed(uint64_t digit, const uint64_t *place, uint64_t modulus)
{
    return reduced(digit * place[0] - high_word(digit, place[1]) * modulus, modulus);
}

enum { RECENT = 16 }; /* a vector that held a term so newly stored would stall the processor */

/* The modulus is below 2^32, and so is the order. The base is 2^32. */
INLINE void recur_narrow(uint32_t *terms, size_t count, const uint32_t *weights, size_t order, uint64_t modulus,
                         const uint64_t *places)
{
    const size_t old = order > RECENT ? (order - RECENT / 2) / 8 * 8 : 0;
    for (uint32_t *window = terms; window + order < terms + count; window++) {
        uint64_t sum = window[order], high = 0; /* the sum wraps, and `high` tells by how much */
        for (size_t j = 0; j < old; j++) {
            uint64_t product = (uint64_t)weights[j] * window[j];
            sum += product;
            high += product >> 32;
        }
        for (size_t j = old; j < order; j++) {
            uint64_t product = (uint64_t)weights[j] * ((volatile uint32_t *)window)[j];
            sum += product;
            high += product >> 32;
        }
        uint64_t low = placed(sum - (high << 32), places, modulus);
        window[order] = (uint32_t)reduced(low + placed(high, places + 2, modulus), modulus);
    }
}

#ifdef HAS_AVX2
__attribute__((target("avx2"))) static void recur_narrow_avx2(uint32_t *terms, size_t count, const uint32_t *weights,
                                                              size_t order, uint64_t modulus, const uint64_t *places)
{
    recur_narrow(terms, count, weights, order, modulus, places);
}
#endif

/* The modulus is below 2^63. The base is 2^64. */
static void recur_wide(uint64_t *terms, size_t count, const uint64_t *weights, size_t order, uint64_t modulus,
                       const uint64_t *places)
{
    for (uint64_t *window = terms; window + order < terms + count; window++) {
        uint64_t low = window[order], middle = 0, high = 0;
#ifdef __SIZEOF_INT128__
        unsigned __int128 sum = low;
        size_t j = 0;
        for (; j + 4 <= order; j += 4) { /* four products fit in two words */
            unsigned __int128 four = 0;
            for (size_t k = j; k < j + 4; k++)
                four += (unsigned __int128)weights[k] * window[k];
            high += (sum += four) < four;
        }
        for (; j < order; j++) {
            unsigned __int128 product = (unsigned __int128)weights[j] * window[j];
            high += (sum += product) < product;
        }
        low = (uint64_t)sum;
        middle = (uint64_t)(sum >> 64);
#else
        for (size_t j = 0; j < order; j++) {
            uint64_t product = weights[j] * window[j], upper = high_word(weights[j], window[j]);
            upper += (low += product) < product;
            high += (middle += upper) < upper;
        }
#endif
        uint64_t upper_part = reduced(placed(middle, places + 2, modulus) + placed(high, places + 4, modulus), modulus);
        window[order] = reduced(placed(low, places, modulus) + upper_part, modulus);
    }
}

PyObject *recur(PyObject *module, PyObject *arguments)
{
    Py_buffer terms, weights, places;
    unsigned long long modulus;
    int vectors;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "w*y*Ky*p", &terms, &weights, &modulus, &places, &vectors))
        return NULL;
    const size_t size = modulus >> 32 ? 8 : 4, count = (size_t)terms.len / size, order = (size_t)weights.len / size;
    const bool is_aligned = ((uintptr_t)terms.buf | (order ? (uintptr_t)weights.buf : 0)) % size == 0;
    const bool is_valid = modulus >= 2 && modulus <= INT64_MAX && places.len == 48 && order <= count &&
                          order < UINT32_MAX && is_aligned;
    if (is_valid) {
        uint64_t own_places[6];
        memcpy(own_places, places.buf, sizeof own_places);
        Py_BEGIN_ALLOW_THREADS
        if (size == 8)
            recur_wide(terms.buf, count, weights.buf, order, modulus, own_places);
#ifdef HAS_AVX2
        else if (vectors && has_avx2())
            recur_narrow_avx2(terms.buf, count, weights.buf, order, modulus, own_places);
#endif
        else
            recur_narrow(terms.buf, count, weights.buf, order, modulus, own_places);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&terms);
    PyBuffer_Release(&weights);
    PyBuffer_Release(&places);
    if (!is_valid)
        return PyErr_Format(PyExc_ValueError, "the recurrence is not valid");
    Py_RETURN_NONE;
}
