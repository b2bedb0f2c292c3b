/* Python's integers, written digit by digit.
 *
 * The stable ABI converts a byte at a time, and copies an integer again to give it a subclass. That takes several
 * times as long as computing it. So this file alone knows how CPython lays an integer out. It is used only on the
 * versions whose layout is known, and only if integers that Python has made bear that layout out.
 */
#include "kernel.h"

enum { DIGIT_BITS = 30, DIGIT_MASK = (1 << DIGIT_BITS) - 1 };
enum { FIRST_WITH_TAGS = 0x030C, LAST_KNOWN = 0x030E }; /* Python 3.12 and 3.14 */

/* The size is the sum of digits[i] 2^(30 i), and the highest digit is not 0. */
typedef struct {
    PyObject_HEAD
    Py_ssize_t tag; /* 3.11: the number of digits, with the sign. Later: 8 times that number, plus 1 less the sign. */
    uint32_t digits[];
} Integer;

static bool has_tags, is_layout_known;

static Py_ssize_t length_of(const Integer *n) { return has_tags ? n->tag >> 3 : n->tag < 0 ? -n->tag : n->tag; }
static bool is_negative(const Integer *n) { return has_tags ? (n->tag & 3) == 2 : n->tag < 0; }

static Py_ssize_t tag_of(Py_ssize_t length, bool negative)
{
    if (has_tags)
        return 8 * length + (!length ? 1 : negative ? 2 : 0);
    return negative ? -length : length;
}

static bool bears_out(long long sign)
{
    Integer *n = (Integer *)PyLong_FromLongLong(sign * ((5LL << 2 * DIGIT_BITS) + (7LL << DIGIT_BITS) + 11));
    const bool agrees = n && n->tag == tag_of(3, sign < 0) && n->digits[0] == 11 && n->digits[1] == 7 && n->digits[2] == 5;
    Py_DecRef((PyObject *)n);
    return agrees;
}

bool set_up_integers(void)
{
    has_tags = Py_Version >> 16 >= FIRST_WITH_TAGS;
    return is_layout_known = Py_Version >> 16 <= LAST_KNOWN && bears_out(1) && bears_out(-1);
}

/* Attributes would lie after the digits, and would move when closing zeros are dropped. */
static bool is_plain_kind(PyTypeObject *kind)
{
    PyObject *offset = PyObject_GetAttrString((PyObject *)kind, "__dictoffset__");
    const bool is_plain = offset && !PyObject_IsTrue(offset) && PyType_IsSubtype(kind, &PyLong_Type);
    Py_DecRef(offset);
    if (is_layout_known && is_plain && kind != &PyBool_Type)
        return true;
    PyErr_SetString(PyExc_TypeError, "the kernel cannot write integers of this class");
    return false;
}

static Integer *blank_integer(PyTypeObject *kind, Py_ssize_t length)
{
    PyObject *made = PyType_GenericAlloc(kind, length ? length : 1);
    if (made && PyType_IS_GC(kind))
        PyObject_GC_UnTrack(made); /* it is in no cycle, so the collector need not scan it */
    return (Integer *)made;
}

/* Give an integer its length and its sign. */
static PyObject *closed(Integer *n, Py_ssize_t length, bool negative)
{
    while (length && !n->digits[length - 1])
        length--;
    n->tag = tag_of(length, negative);
    if (length > 1 || Py_TYPE((PyObject *)n) != &PyLong_Type)
        return (PyObject *)n;
    const long small = negative ? -(long)n->digits[0] : (long)n->digits[0]; /* Python keeps one copy of the smallest */
    Py_DecRef((PyObject *)n);
    return PyLong_FromLong(small);
}

/* The same for digits in two's complement, where a negative number v has those of v + 2^(30 length). */
static PyObject *closed_complement(Integer *n, Py_ssize_t length, bool negative)
{
    uint32_t carry = 1;
    for (Py_ssize_t i = 0; negative && i < length; i++) {
        carry += n->digits[i] ^ DIGIT_MASK;
        n->digits[i] = carry & DIGIT_MASK;
        carry >>= DIGIT_BITS;
    }
    return closed(n, length, negative);
}

/* Put an item, which may be NULL, in a list. On failure the list is given up, and the result is NULL. */
static PyObject *with_item(PyObject *list, Py_ssize_t place, PyObject *item)
{
    if (item && PyList_SetItem(list, place, item) == 0)
        return list;
    Py_DecRef(list);
    return NULL;
}

/* ---- From other integers ---- */

static PyObject *copy_of(PyTypeObject *kind, PyObject *value)
{
    Integer *given = (Integer *)(value ? PyNumber_Index(value) : NULL);
    Integer *made = given ? blank_integer(kind, length_of(given)) : NULL;
    PyObject *result = NULL;
    if (made) {
        memcpy(made->digits, given->digits, (size_t)length_of(given) * sizeof(uint32_t));
        result = closed(made, length_of(given), is_negative(given));
    }
    Py_DecRef((PyObject *)given);
    return result;
}

PyObject *instances(PyObject *module, PyObject *arguments)
{
    PyTypeObject *kind;
    PyObject *values;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "O!O", &PyType_Type, &kind, &values) || !is_plain_kind(kind))
        return NULL;
    PyObject *list = PySequence_List(values);
    for (Py_ssize_t i = 0; list && i < PyList_Size(list); i++)
        list = with_item(list, i, copy_of(kind, PyList_GetItem(list, i)));
    return list;
}

/* ---- From bytes in two's complement, lowest first ---- */

INLINE uint64_t word_at(const unsigned char *b)
{
    return b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 | (uint64_t)b[4] << 32
           | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 | (uint64_t)b[7] << 56;
}

/* Fifteen bytes are four digits. */
INLINE void put_four_digits(uint32_t *digits, const unsigned char *bytes)
{
    const uint64_t low = word_at(bytes), high = word_at(bytes + 7) >> 4;
    digits[0] = low & DIGIT_MASK;
    digits[1] = low >> DIGIT_BITS & DIGIT_MASK;
    digits[2] = high & DIGIT_MASK;
    digits[3] = (uint32_t)(high >> DIGIT_BITS);
}

static PyObject *from_bytes(PyTypeObject *kind, const unsigned char *bytes, Py_ssize_t size)
{
    const bool negative = size && bytes[size - 1] >> 7;
    const unsigned char fill = negative ? 0xFF : 0;
    while (size && bytes[size - 1] == fill)
        size--;
    const Py_ssize_t groups = size / 15, left = size % 15, length = 4 * groups + 8 * left / DIGIT_BITS + 1;
    Integer *made = blank_integer(kind, length);
    if (!made)
        return NULL;
    for (Py_ssize_t k = 0; k < groups; k++)
        put_four_digits(made->digits + 4 * k, bytes + 15 * k);
    unsigned char last_bytes[15];
    uint32_t last_digits[4];
    memset(last_bytes, fill, sizeof last_bytes);
    memcpy(last_bytes, bytes + 15 * groups, (size_t)left);
    put_four_digits(last_digits, last_bytes);
    memcpy(made->digits + 4 * groups, last_digits, (size_t)(length - 4 * groups) * sizeof(uint32_t));
    return closed_complement(made, length, negative);
}

/* The arguments are the class, the bytes, where the first term starts, and where each ends. */
PyObject *unpack(PyObject *module, PyObject *arguments)
{
    PyTypeObject *kind;
    Py_buffer data, ends;
    long long start;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "O!y*Ly*", &PyType_Type, &kind, &data, &start, &ends))
        return NULL;
    const Py_ssize_t count = ends.len / (Py_ssize_t)sizeof(int64_t);
    PyObject *list = is_plain_kind(kind) ? PyList_New(count) : NULL;
    for (Py_ssize_t i = 0; list && i < count; i++) {
        int64_t end;
        memcpy(&end, (const char *)ends.buf + (size_t)i * sizeof end, sizeof end);
        if (0 <= start && start <= end && end <= data.len)
            list = with_item(list, i, from_bytes(kind, (unsigned char *)data.buf + start, (Py_ssize_t)(end - start)));
        else
            list = with_item(list, i, PyErr_Format(PyExc_ValueError, "a term lies outside the bytes"));
        start = end;
    }
    PyBuffer_Release(&data);
    PyBuffer_Release(&ends);
    return list;
}

/* ---- Sums of shifted rows ---- */

typedef struct {
    PyObject *row; /* a tuple of integers */
    Py_ssize_t shift, length;
    int factor;
    const Integer *entry; /* the one at the present place, or NULL */
} Summand;

/* The sizes of the factors add up to less than 2^30. So a sum of digits times them is below 2^60, and the
 * whole sum has at most one digit more than its longest entry. */
static PyObject *entry_of_sum(PyTypeObject *kind, Summand *summands, Py_ssize_t count, Py_ssize_t place)
{
    enum { BLOCK = 64 };
    Py_ssize_t length = 1;
    for (Summand *s = summands; s < summands + count; s++) {
        const bool is_inside = s->shift <= place && place - s->shift < s->length;
        PyObject *entry = is_inside ? PyTuple_GetItem(s->row, place - s->shift) : NULL;
        if (entry && !PyLong_Check(entry))
            return PyErr_Format(PyExc_TypeError, "an entry is no integer");
        s->entry = (const Integer *)entry;
        if (entry && length_of(s->entry) >= length)
            length = length_of(s->entry) + 1;
    }
    Integer *made = blank_integer(kind, length);
    if (!made)
        return NULL;
    int64_t carry = 0;
    for (Py_ssize_t first = 0; first < length; first += BLOCK) {
        const Py_ssize_t stop = first + BLOCK < length ? first + BLOCK : length;
        uint64_t sums[BLOCK];
        memset(sums, 0, (size_t)(stop - first) * sizeof(uint64_t));
        for (const Summand *s = summands; s < summands + count; s++) {
            if (!s->entry)
                continue;
            const uint32_t size = (uint32_t)abs(s->factor), *digits = s->entry->digits;
            const Py_ssize_t end = length_of(s->entry) < stop ? length_of(s->entry) : stop;
            if (is_negative(s->entry) == (s->factor < 0))
                for (Py_ssize_t i = first; i < end; i++)
                    sums[i - first] += (uint64_t)digits[i] * size;
            else
                for (Py_ssize_t i = first; i < end; i++)
                    sums[i - first] -= (uint64_t)digits[i] * size;
        }
        for (Py_ssize_t i = first; i < stop; i++) {
            carry += (int64_t)sums[i - first];
            made->digits[i] = (uint32_t)carry & DIGIT_MASK;
            carry >>= DIGIT_BITS;
        }
    }
    return closed_complement(made, length, carry < 0);
}

static bool read_summands(Summand *summands, PyObject *given, Py_ssize_t *length)
{
    int64_t weight = 0;
    for (Summand *s = summands; s < summands + PyTuple_Size(given); s++) {
        if (!PyArg_ParseTuple(PyTuple_GetItem(given, s - summands), "O!ni", &PyTuple_Type, &s->row, &s->shift, &s->factor))
            return false;
        weight += llabs(s->factor);
        if (s->shift < 0 || s->shift > PY_SSIZE_T_MAX / 2 || weight >> DIGIT_BITS) {
            PyErr_SetString(PyExc_ValueError, "a shift or a factor is not valid");
            return false;
        }
        s->length = PyTuple_Size(s->row);
        if (s->length && s->shift + s->length > *length)
            *length = s->shift + s->length;
    }
    return true;
}

/* Return the sum of some rows, each given as (tuple, shift, factor). */
PyObject *sum_of_rows(PyObject *module, PyObject *arguments)
{
    PyTypeObject *kind;
    PyObject *given;
    Py_ssize_t length = 0;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "O!O!", &PyType_Type, &kind, &PyTuple_Type, &given) || !is_plain_kind(kind))
        return NULL;
    const Py_ssize_t count = PyTuple_Size(given);
    Summand *summands = PyMem_Calloc((size_t)count, sizeof(Summand));
    if (!summands)
        return PyErr_NoMemory();
    PyObject *list = read_summands(summands, given, &length) ? PyList_New(length) : NULL;
    for (Py_ssize_t i = 0; list && i < length; i++)
        list = with_item(list, i, entry_of_sum(kind, summands, count, i));
    PyMem_Free(summands);
    return list;
}
