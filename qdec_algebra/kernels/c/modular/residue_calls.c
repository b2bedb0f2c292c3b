/* Python's calls on polynomials modulo a word. Sequences of integers come in, and words go out.
 *
 * The last two arguments of each are the modulus, and whether AVX2 may be used.
 */
#include "polynomials.h"

/* On failure this sets an exception. */
static uint64_t residue_of(const Modulus *m, PyObject *item)
{
    int overflow;
    const long long small = PyLong_AsLongLongAndOverflow(item, &overflow);
    if (!overflow)
        return small < 0 ? negated(m, reduce_word(m, -(uint64_t)small)) : reduce_word(m, (uint64_t)small);
    PyObject *modulus = PyLong_FromUnsignedLongLong(m->value);
    PyObject *remainder = modulus ? PyNumber_Remainder(item, modulus) : NULL;
    const uint64_t residue = remainder ? PyLong_AsUnsignedLongLongMask(remainder) : 0;
    Py_XDECREF(modulus);
    Py_XDECREF(remainder);
    return reduce_word(m, residue);
}

static size_t length_of(Task *task, PyObject *sequence)
{
    const Py_ssize_t length = PySequence_Size(sequence);
    if (length < 0)
        fail(task);
    return (size_t)length;
}

/* Copy the first `count` items of a view of unsigned words, and return true. Leave any other sequence. */
static bool read_words(const Modulus *m, uint64_t *out, size_t count, PyObject *sequence)
{
    Py_buffer view;
    if (!PyMemoryView_Check(sequence))
        return false;
    if (PyObject_GetBuffer(sequence, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0) {
        PyErr_Clear();
        return false;
    }
    const bool are_words = strcmp(view.format, "Q") == 0 && (size_t)view.len >= count * sizeof(uint64_t);
    if (are_words && count)
        memcpy(out, view.buf, count * sizeof(uint64_t));
    for (size_t i = 0; are_words && i < count; i++)
        if (out[i] >= m->value)
            out[i] = reduce_word(m, out[i]);
    PyBuffer_Release(&view);
    return are_words;
}

/* Fill `out` with the first items of a sequence, and then with zeros. */
static Poly read_into(Ring *ring, Poly out, PyObject *sequence)
{
    const size_t count = smaller(length_of(ring->task, sequence), out.length);
    const bool is_read = read_words(&ring->modulus, out.at, count, sequence);
    for (size_t i = 0; !is_read && i < count; i++) {
        PyObject *item = PySequence_GetItem(sequence, (Py_ssize_t)i);
        out.at[i] = item ? residue_of(&ring->modulus, item) : 0;
        Py_XDECREF(item);
        if (PyErr_Occurred() || (i % 1024 == 1023 && PyErr_CheckSignals() < 0))
            fail(ring->task);
    }
    copy_into(tail_of(out, count), head_of(out, 0));
    return out;
}

static Poly read_poly(Ring *ring, PyObject *sequence, size_t length)
{
    return read_into(ring, take_poly(ring->task, length), sequence);
}

static void scale(const Modulus *m, Poly poly, uint64_t factor)
{
    for (size_t i = 0; factor != 1 && i < poly.length; i++)
        poly.at[i] = product_of(m, poly.at[i], factor);
}

/* Read a denominator, and divide it and the numerator by its constant term. */
static Poly read_denominator(Ring *ring, PyObject *sequence, Poly numerator)
{
    const Poly denominator = read_poly(ring, sequence, length_of(ring->task, sequence));
    const uint64_t unit = denominator.length ? inverse_of(&ring->modulus, denominator.at[0]) : 0;
    require(ring->task, unit, "the constant term of the denominator has no inverse");
    scale(&ring->modulus, numerator, unit);
    scale(&ring->modulus, denominator, unit);
    return denominator;
}

static Index read_index(PyObject *index)
{
    const char *bytes = PyBytes_AsString(index);
    Py_ssize_t length = PyBytes_Size(index);
    while (length && !bytes[length - 1])
        length--;
    const size_t bits = length ? 8 * (size_t)(length - 1) + (size_t)bit_length((unsigned char)bytes[length - 1]) : 0;
    return (Index){(const unsigned char *)bytes, bits};
}

/* A coefficient of a sum of two products of polynomials of that length has twice as many products. */
static void set_up(Ring *ring, Task *task, uint64_t modulus, bool vectors, size_t size, size_t length)
{
    require(task, modulus >= 2, "the modulus must be at least 2");
    require(task, length <= INT32_MAX / 2, "the polynomials are too long");
    task->uses_vectors = vectors && has_avx2();
    set_up_ring(ring, task, modulus, size, 2 * length);
}

static void set_steps(Task *task, PyObject *steps)
{
    require(task, steps == Py_None || PyIter_Check(steps), "the steps must be an iterator or None");
    task->steps = steps;
}

/* Make the result a bytearray of that many words. */
static Poly result_words(Task *task, size_t length)
{
    require(task, length <= PY_SSIZE_T_MAX / sizeof(uint64_t), "the length is not valid");
    if (!(task->result = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)(larger(length, 1) * sizeof(uint64_t)))))
        fail(task);
    prefer_huge_pages(PyByteArray_AsString(task->result), length * sizeof(uint64_t));
    return (Poly){(uint64_t *)PyByteArray_AsString(task->result), length};
}

/* Return a + b * x^shift, or a - b * x^shift, to `length` terms. */
static void call_sum(Task *task, PyObject *arguments)
{
    PyObject *a, *b;
    Py_ssize_t shift, length;
    unsigned long long modulus;
    int subtracts, vectors;
    Ring ring;
    if (!PyArg_ParseTuple(arguments, "OOnpnKp", &a, &b, &shift, &subtracts, &length, &modulus, &vectors))
        fail(task);
    set_up(&ring, task, modulus, vectors, 1, 1);
    const Poly out = tail_of(read_into(&ring, result_words(task, (size_t)length), a), (size_t)shift);
    const Poly added = read_poly(&ring, b, smaller(length_of(task, b), out.length));
    for (size_t i = 0; i < added.length; i++)
        out.at[i] = subtracts ? difference(&ring.modulus, out.at[i], added.at[i]) : sum_of(&ring.modulus, out.at[i], added.at[i]);
}

static void call_product(Task *task, PyObject *arguments)
{
    PyObject *a, *b;
    Py_ssize_t length;
    unsigned long long modulus;
    int vectors;
    Ring ring;
    if (!PyArg_ParseTuple(arguments, "OOnKp", &a, &b, &length, &modulus, &vectors))
        fail(task);
    const size_t of_a = length_of(task, a), of_b = length_of(task, b);
    set_up(&ring, task, modulus, vectors, size_for(of_a + of_b), smaller(of_a, of_b));
    const Poly left = read_poly(&ring, a, of_a), right = read_poly(&ring, b, of_b);
    multiply(&ring, result_words(task, (size_t)length), left, right);
}

static void call_quotient(Task *task, PyObject *arguments)
{
    PyObject *p, *q, *earlier;
    Py_ssize_t count;
    unsigned long long modulus;
    int vectors;
    Ring ring;
    if (!PyArg_ParseTuple(arguments, "OOOnKp", &p, &q, &earlier, &count, &modulus, &vectors))
        fail(task);
    require(task, count >= 0, "the length is not valid");
    const size_t known = length_of(task, earlier), size = size_for_division((size_t)count, length_of(task, q));
    set_up(&ring, task, modulus, vectors, size, length_of(task, q) + size);
    const Poly terms = result_words(task, known + (size_t)count);
    read_into(&ring, head_of(terms, known), earlier);
    const Poly numerator = head_of(read_into(&ring, tail_of(terms, known), p), length_of(task, p));
    divide(&ring, terms, known, read_denominator(&ring, q, numerator));
}

static void call_term(Task *task, PyObject *arguments)
{
    PyObject *p, *q, *index, *steps;
    unsigned long long modulus;
    int vectors;
    Ring ring;
    if (!PyArg_ParseTuple(arguments, "OOSOKp", &p, &q, &index, &steps, &modulus, &vectors))
        fail(task);
    const size_t length = larger(length_of(task, p), length_of(task, q));
    set_steps(task, steps);
    set_up(&ring, task, modulus, vectors, size_for(length), length);
    const Poly numerator = read_poly(&ring, p, length_of(task, p));
    const Poly denominator = read_denominator(&ring, q, numerator);
    const uint64_t term = far_term(&ring, numerator, denominator, read_index(index));
    hold_gil(task);
    task->result = PyLong_FromUnsignedLongLong(term);
}

static void call_power(Task *task, PyObject *arguments)
{
    PyObject *q, *index, *steps;
    unsigned long long modulus;
    int vectors;
    Ring ring;
    if (!PyArg_ParseTuple(arguments, "OSOKp", &q, &index, &steps, &modulus, &vectors))
        fail(task);
    require(task, length_of(task, q) >= 2, "the denominator is constant");
    const size_t order = length_of(task, q) - 1, longest = larger(size_for(2 * order), size_for_division(order, order));
    set_steps(task, steps);
    set_up(&ring, task, modulus, vectors, longest, order + longest);
    const Poly denominator = read_denominator(&ring, q, (Poly){NULL, 0});
    power_of_x(&ring, result_words(task, order), denominator, read_index(index));
}

/* Return (jump, is_beaten, denominator). That starts with 1, or is empty. Its coefficients lie around 0. */
static void call_fit(Task *task, PyObject *arguments)
{
    PyObject *terms;
    Py_ssize_t degree; /* negative for the smallest fit */
    unsigned long long prime;
    int vectors;
    Ring ring;
    if (!PyArg_ParseTuple(arguments, "OnKp", &terms, &degree, &prime, &vectors))
        fail(task);
    const size_t count = length_of(task, terms), longest = larger(size_for(count + 1), size_for_division(count, count));
    require(task, degree <= (Py_ssize_t)count, "the degree is too high");
    set_up(&ring, task, prime, vectors, longest, count + longest);
    const Poly series = read_poly(&ring, terms, count);
    Fit fit = {.jump = 0};
    if (degree < 0)
        fit = smallest_fit(&ring, series);
    else
        fit.denominator = denominator_of_degree(&ring, series, (size_t)degree);
    const uint64_t unit = fit.denominator.length ? inverse_of(&ring.modulus, fit.denominator.at[0]) : 0;
    fit.denominator = head_of(fit.denominator, unit ? SIZE_MAX : 0);
    scale(&ring.modulus, fit.denominator, unit);
    hold_gil(task);
    PyObject *list = PyList_New((Py_ssize_t)fit.denominator.length);
    if (!list || !(task->result = Py_BuildValue("nNN", (Py_ssize_t)fit.jump, PyBool_FromLong(fit.is_beaten), list)))
        fail(task);
    for (size_t i = 0; i < fit.denominator.length; i++) {
        const uint64_t residue = fit.denominator.at[i];
        PyObject *item = PyLong_FromLongLong(residue > prime / 2 ? -(long long)(prime - residue) : (long long)residue);
        if (!item || PyList_SetItem(list, (Py_ssize_t)i, item) < 0)
            fail(task);
    }
}

PyObject *shifted_sum(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_sum, arguments); }
PyObject *product(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_product, arguments); }
PyObject *quotient(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_quotient, arguments); }
PyObject *term(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_term, arguments); }
PyObject *power(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_power, arguments); }
PyObject *fit(PyObject *module, PyObject *arguments) { return (void)module, run_task(call_fit, arguments); }
