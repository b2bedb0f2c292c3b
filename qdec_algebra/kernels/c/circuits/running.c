/* The loops that run a machine, and the call that Python makes to them. */
#include "limbs.h"
#include "terms.h"

/* ---- Running in limbs ---- */

/* Compute the term n of one series. Nothing has changed if it returns false, so it can be tried again. */
INLINE bool step(Machine *m, Call *call, Series *s)
{
    const int64_t n = m->n;
    const bool is_given = s < m->series + 2;
    size_t size = 0, count = 0;
    uint64_t bound = 0;
    for (const Operand *o = s->operands; o < s->operands + s->count; o++) {
        if (n < o->from || n >= o->until)
            continue;
        const Slot *slot = &o->series->slot[o->cursor];
        if (slot->size > size)
            size = slot->size;
        bound += slot->bound * (uint64_t)llabs(o->coefficient);
    }
    if (is_given && (size = load(m, call, s == m->series + UNIT)) == SIZE_MAX)
        return false;
    const bool carries = is_given || bound > s->limit || (s == m->output && m->system == DECIMAL);
    if (!widen(m, call, s, size + CHUNK) || !reserve_scratch(m, call, size + 2 * CHUNK))
        return false;
    for (Operand *o = s->operands; o < s->operands + s->count; o++) {
        if (n < o->from || n >= o->until)
            continue;
        const Series *from = o->series;
        m->readings[count++] = (Reading){from->limbs + o->cursor * from->stride, from->slot[o->cursor].size, o->coefficient};
        if (++o->cursor == from->slots)
            o->cursor = 0;
    }
    int64_t *limbs = s->limbs + s->cursor * s->stride, *sum = carries ? m->scratch + CHUNK : limbs;
    if (!is_given)
        add_up(sum, m->readings, count, size);
    call->work += (count + 1) * (size + CHUNK);
    if (carries && size) {
        size = carry(m, limbs, sum, size);
        bound = m->carried_bound;
    }
    s->slot[s->cursor] = (Slot){size, size ? bound : 0};
    if (++s->cursor == s->slots)
        s->cursor = 0;
    return true;
}

INLINE void run_limbs(Machine *m, Call *call)
{
    while (m->n < call->end && call->work < WORK_PER_CALL) {
        for (; m->position < m->count; m->position++) {
            Series *s = &m->series[m->position];
            if (m->n >= s->start && m->n < s->stop && !step(m, call, s))
                return;
        }
        if (!emit(m, call))
            return;
        call->ends[call->done++] = (int64_t)call->used;
        m->position = 0;
        m->n++;
    }
}

static void run_limbs_portable(Machine *m, Call *call) { run_limbs(m, call); }
#ifdef HAS_AVX2
AVX2 static void run_limbs_avx2(Machine *m, Call *call) { run_limbs(m, call); }
#endif

/* ---- Running in residues. The modulus is below 2^63, so a sum of two fits a word. ---- */

static void run_residues(Machine *m, Call *call)
{
    const uint64_t modulus = m->modulus;
    while (m->n < call->end && call->work < WORK_PER_CALL && open_term(m, call, 20)) {
        const int64_t n = m->n;
        uint64_t total = 0;
        m->series[UNIT].limbs[(size_t)n & (m->series[UNIT].slots - 1)] = n == 0;
        int64_t given = small_source(call, n);
        if ((uint64_t)given >= modulus && (given %= (int64_t)modulus) < 0)
            given += (int64_t)modulus;
        m->series[SOURCE].limbs[(size_t)n & (m->series[SOURCE].slots - 1)] = given;
        for (Series *s = m->series + 2; s < m->series + m->count; s++) {
            total = 0;
            /* A ring is longer than its longest delay, so a term before the first reads as the 0 it began with. */
            for (const Operand *o = s->operands; o < s->operands + s->count; o++) {
                uint64_t value = (uint64_t)o->series->limbs[(size_t)(n - o->delay) & (o->series->slots - 1)];
                if (o->coefficient == -1)
                    value = modulus - value;
                else if (o->coefficient != 1) /* Shoup's product is below twice the modulus */
                    value = reduced(value * (uint64_t)o->coefficient - high_word(value, o->scaled) * modulus, modulus);
                total = reduced(total + value, modulus);
            }
            s->limbs[(size_t)n & (s->slots - 1)] = (int64_t)total;
            call->work += 4 * s->count + 4;
        }
        total = (uint64_t)m->output->limbs[(size_t)n & (m->output->slots - 1)];
        if (call->between) {
            call->used += put_number(call->out + call->used, total);
        } else {
            memcpy(call->out + call->used, &total, sizeof total);
            call->used += sizeof total;
        }
        call->ends[call->done++] = (int64_t)call->used;
        m->n++;
    }
}

/* ---- The call that Python makes ---- */

static const char *check_call(const Machine *m, const Call *call, size_t source_bytes, size_t most_terms)
{
    if (m->busy)
        return "the machine is already running";
    if (call->end < m->n || (uint64_t)(call->end - m->n) > most_terms || call->source_first < 0)
        return "the range of terms is not valid";
    if ((call->middle && strlen(call->middle) > 16) || (call->between && strlen(call->between) > 16))
        return "a separator is too long";
    if (call->source_ends && m->system != BINARY)
        return "only binary limbs take long terms";
    for (size_t k = 0; call->source_ends && k < call->source_count; k++)
        if (call->source_ends[k] < (k ? call->source_ends[k - 1] : 0) || (uint64_t)call->source_ends[k] > source_bytes)
            return "a term lies outside the source";
    return NULL;
}

PyObject *run(PyObject *module, PyObject *arguments)
{
    PyObject *capsule;
    Py_buffer source, source_ends, out, ends;
    long long end, first;
    Py_ssize_t allowance;
    int vectors;
    Call call = {0};
    (void)module;
    if (!PyArg_ParseTuple(arguments, "OLLy*y*w*w*zznp", &capsule, &end, &first, &source, &source_ends, &out, &ends,
                          &call.middle, &call.between, &allowance, &vectors))
        return NULL;
    call.end = end;
    call.source_first = first;
    call.source = source.buf;
    call.source_ends = source_ends.len ? source_ends.buf : NULL;
    call.source_count = (size_t)(source_ends.len ? source_ends.len : source.len) / sizeof(int64_t);
    call.out = out.buf;
    call.room = (size_t)out.len;
    call.ends = ends.buf;
    call.allowance = (size_t)allowance;
    Machine *m = PyCapsule_GetPointer(capsule, "machine");
    const char *complaint = m ? check_call(m, &call, (size_t)source.len, (size_t)ends.len / sizeof(int64_t)) : NULL;
    if (m && !complaint) {
        void (*loop)(Machine *, Call *) = m->system == RESIDUES ? run_residues : run_limbs_portable;
#ifdef HAS_AVX2
        if (m->system != RESIDUES && vectors && has_avx2())
            loop = run_limbs_avx2;
#endif
        m->busy = true;
        Py_BEGIN_ALLOW_THREADS
        loop(m, &call);
        Py_END_ALLOW_THREADS
        m->busy = false;
    }
    PyBuffer_Release(&source);
    PyBuffer_Release(&source_ends);
    PyBuffer_Release(&out);
    PyBuffer_Release(&ends);
    if (!m)
        return NULL;
    if (complaint)
        return PyErr_Format(PyExc_ValueError, "%s", complaint);
    if (call.failed)
        return PyErr_NoMemory();
    return Py_BuildValue("nnnn", (Py_ssize_t)call.done, (Py_ssize_t)call.used, (Py_ssize_t)call.wanted_room,
                         (Py_ssize_t)call.wanted_memory);
}

void set_up_circuits(void)
{
    for (int k = 0; k < 10000; k++)
        for (int place = 3, rest = k; place >= 0; place--, rest /= 10)
            four_digits[k][place] = (char)('0' + rest % 10);
}
