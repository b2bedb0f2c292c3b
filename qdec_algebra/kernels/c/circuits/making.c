/* Making a machine from a program, and checking that no limb can overflow in it. */
#include "machine.h"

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
