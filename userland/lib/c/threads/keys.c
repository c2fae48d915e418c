/** Thread-specific values. */
#include "pthread-internal.h"
#include <errno.h>
#include <limits.h>

/** A key's generation is odd while it exists. A value counts only if its generation matches. */
static struct {
    uint32_t generation;
    void (*destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

static _Thread_local struct {
    uint32_t generation;
    void *value;
} values[PTHREAD_KEYS_MAX];

/** One more than the highest key that the thread has set. */
static _Thread_local unsigned values_in_use;

static bool exists(pthread_key_t key) {
    return key < PTHREAD_KEYS_MAX && atomic_read(&keys[key].generation) % 2 == 1;
}

PUBLIC int pthread_key_create(pthread_key_t *key, void (*destructor)(void *)) {
    for (unsigned i = 0; i < PTHREAD_KEYS_MAX; i++) {
        if (__atomic_fetch_or(&keys[i].generation, 1, __ATOMIC_SEQ_CST) % 2 == 0) {
            keys[i].destructor = destructor;
            *key = i;
            return 0;
        }
    }
    return EAGAIN;
}

PUBLIC int pthread_key_delete(pthread_key_t key) {
    if (!exists(key))
        return EINVAL;
    atomic_add(&keys[key].generation, 1);
    return 0;
}

PUBLIC void *pthread_getspecific(pthread_key_t key) {
    return exists(key) && values[key].generation == keys[key].generation ? values[key].value : NULL;
}

PUBLIC int pthread_setspecific(pthread_key_t key, const void *value) {
    if (!exists(key))
        return EINVAL;
    values[key].generation = keys[key].generation;
    values[key].value = (void *)value;
    values_in_use = MAX(values_in_use, key + 1);
    return 0;
}

void __destroy_thread_values(void) {
    for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
        for (unsigned key = 0; key < values_in_use; key++) {
            void *value = pthread_getspecific(key);
            values[key].value = NULL;
            if (value && keys[key].destructor)
                keys[key].destructor(value);
        }
    }
}
