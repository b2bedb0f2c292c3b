/* One call from Python: its memory, its ear for Ctrl-C, and its second core.
 *
 * A failure or a Ctrl-C leaves the call at once, by longjmp, and all its memory is freed. So the algorithms
 * check nothing. Only the calling thread may use a Task; a shared job gets its context alone.
 */
#ifndef TASK_H
#define TASK_H

#include "kernel.h"

#include <setjmp.h>

typedef struct Block Block;
typedef struct Helper Helper;

typedef struct {
    bool uses_vectors; /* AVX2, and with it the transform */
    bool may_share;    /* whether a second core may help */
    PyObject *result;
    PyObject *steps;      /* None, or an iterator behind a progress bar */
    size_t steps_done;    /* since that iterator was last moved on */
    size_t work, unheard; /* about the nanoseconds spent in all, and since Python last checked its signals */
    PyThreadState *state; /* NULL while the GIL is held */
    Block *stack, *lasting;
    Helper *helper;
    jmp_buf exit;
} Task;

/* Run a call, which leaves its result in the task. */
PyObject *run_task(void (*call)(Task *, PyObject *), PyObject *arguments);

/* Leave the call. The GIL is held, and an exception is set. */
_Noreturn void fail(Task *task);
/* Leave the call with a ValueError, unless the condition holds. */
void require(Task *task, bool condition, const char *complaint);
void hold_gil(Task *task);
/* Note work of about that many nanoseconds. Long work gives up the GIL, and hears Ctrl-C. */
void spend(Task *task, size_t work);

/* Memory for `count` items, aligned for vectors. It lasts until a release to an earlier mark. */
void *take(Task *task, size_t count, size_t item_size);
/* Memory that lasts as long as the call. */
void *take_lasting(Task *task, size_t count, size_t item_size);
void release(Task *task, const Block *mark);

/* Call job(context, i) for each i below `count`, on two cores if their whole work is long. */
void share(Task *task, void (*job)(void *, size_t), void *context, size_t count, size_t work);

#endif
