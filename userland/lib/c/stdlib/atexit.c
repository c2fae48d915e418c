#include "../system/hooks.h"
#include "../system/thread.h"
#include <stdlib.h>

enum { HANDLERS_PER_BLOCK = 32 };

typedef void handler_t(void);

/** A stack of handlers. When it is full, its contents move to a block from malloc. */
typedef struct handlers {
    handler_t *entries[HANDLERS_PER_BLOCK];
    size_t count;
    struct handlers *older;
} handlers_t;

static handlers_t at_exit, at_quick;
static struct trona_mutex mutex;

static int push(handlers_t *handlers, handler_t *handler) {
    trona_mutex_lock(&mutex);
    handlers_t *older = handlers->count == HANDLERS_PER_BLOCK ? malloc(sizeof *older) : NULL;
    if (older) {
        *older = *handlers;
        *handlers = (handlers_t){.older = older};
    }
    bool has_room = handlers->count < HANDLERS_PER_BLOCK;
    if (has_room)
        handlers->entries[handlers->count++] = handler;
    trona_mutex_unlock(&mutex);
    return has_room ? 0 : -1;
}

static handler_t *pop(handlers_t *handlers) {
    trona_mutex_lock(&mutex);
    if (handlers->count == 0 && handlers->older)
        *handlers = *handlers->older;
    handler_t *handler = handlers->count > 0 ? handlers->entries[--handlers->count] : NULL;
    trona_mutex_unlock(&mutex);
    return handler;
}

static void run(handlers_t *handlers) {
    for (handler_t *handler; (handler = pop(handlers));)
        handler();
}

PUBLIC int atexit(handler_t *handler) {
    return push(&at_exit, handler);
}

PUBLIC int at_quick_exit(handler_t *handler) {
    return push(&at_quick, handler);
}

void __run_exit_handlers(void) {
    run(&at_exit);
}

PUBLIC _Noreturn void quick_exit(int status) {
    run(&at_quick);
    _Exit(status);
}
