/* The memory of a machine, which grows with its terms. */
#include "machine.h"

bool reserve_scratch(Machine *m, Call *call, size_t size)
{
    if (size <= m->scratch_size)
        return true;
    int64_t *larger = realloc(m->scratch, 2 * size * sizeof(int64_t));
    if (!larger) {
        call->failed = true;
        return false;
    }
    m->scratch = larger;
    m->scratch_size = 2 * size;
    return true;
}

/* Make each slot hold `size` limbs. The stride anticipates growth in proportion to time, up to eightfold. */
bool widen(Machine *m, Call *call, Series *s, size_t size)
{
    if (size <= s->stride)
        return true;
    uint64_t sixty_fourths = (uint64_t)(s->stop - s->start) / ((uint64_t)(m->n - s->start) / 64 + 1);
    while (sixty_fourths > 8 * 64) /* the last step is the largest, so the old ring is small beside the new */
        sixty_fourths /= 8;
    size_t stride = whole_chunks(size + size / 32);
    size_t anticipated = whole_chunks((size - CHUNK) * (size_t)(sixty_fourths + 2) / 64 + CHUNK);
    if (s->stride && anticipated > stride)
        stride = anticipated;
    stride |= CHUNK; /* an odd number of chunks spreads the slots over the cache */
    if (stride > (SIZE_MAX / 2 / sizeof(int64_t)) / s->slots) {
        call->failed = true;
        return false;
    }
    size_t bytes = s->slots * stride * sizeof(int64_t) + 64;
    if (bytes > call->allowance) {
        call->wanted_memory = bytes;
        return false;
    }
    void *allocation = malloc(bytes);
    if (!allocation) {
        call->failed = true;
        return false;
    }
    call->allowance -= bytes;
    prefer_huge_pages(allocation, bytes);
    int64_t *limbs = (int64_t *)(((uintptr_t)allocation + 63) & ~(uintptr_t)63);
    for (size_t k = 0; s->stride && k < s->slots; k++)
        memcpy(limbs + k * stride, s->limbs + k * s->stride, s->slot[k].size * sizeof(int64_t));
    free(s->allocation);
    s->allocation = allocation;
    s->limbs = limbs;
    s->stride = stride;
    return true;
}
