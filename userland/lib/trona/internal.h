/* What the parts of the library share. */
#pragma once

#include <system/protocol.h>
#include <trona.h>

struct trona_thread {
    struct trona_ipc_context ipc;
    uint64_t id;
    trona_cap tcb;
    trona_cap sc; /* Only on the bare kernel. */
    void *(*function)(void *);
    void *argument;
    void *result;
    uint32_t phase;
    bool detached;
    void *memory; /* Its stack, TLS and IPC buffer, and this record. */
    size_t memory_size;
    struct trona_thread *next_finished;
};

extern _Thread_local struct trona_thread *trona_current_thread;

/* The auxiliary vector; NULL in the init task and in a program that has its own _start. */
extern const uint64_t *trona_auxiliary_vector;

static inline uint64_t trona_thread_pointer(void) {
    uint64_t pointer;
#if defined(__x86_64__)
    __asm__ volatile("rdfsbase %0" : "=r"(pointer));
#else
    __asm__ volatile("mrs %0, tpidr_el0" : "=r"(pointer));
#endif
    return pointer;
}

/* Splits a syscall's result into the error that is returned and an optional value. */
static inline int trona_unpack(struct trona_result result, uint64_t *value) {
    if (value && result.error == TRONA_OK)
        *value = result.value;
    return (int)result.error;
}

/* An invocation whose value is of no interest. */
static inline __attribute__((always_inline)) int trona_do(trona_cap cap, uint64_t label, uint64_t a,
                                                          uint64_t b, uint64_t c, uint64_t d) {
    return (int)trona_invoke(cap, label, a, b, c, d).error;
}

/* An invocation that leaves its result at the start of the IPC buffer. */
int trona_invoke_for_words(trona_cap cap, uint64_t label, void *words, size_t size);

/* A request whose result is the first word of the reply. */
int trona_request_word(trona_cap endpoint, struct trona_msg *msg, uint64_t *word);
/* A request whose reply carries `count` caps, which arrive in new slots from `first` on. */
int trona_request_caps(trona_cap endpoint, struct trona_msg *msg, unsigned count, trona_cap *first);

/* The bytes that one thread's TLS needs, wherever they start. */
size_t trona_tls_size(void);
/* Lays out fresh TLS for `thread` in `memory`, and returns the thread pointer. */
uint64_t trona_tls_create(void *memory, struct trona_thread *thread);

/* Memory that a process maps by itself, without mmsrv. */
uint64_t trona_local_reserve(uint64_t pages);
bool trona_is_local(const void *address);
int trona_local_map(size_t bytes, unsigned prot, bool lazy, void **address);
int trona_local_unmap(void *address, size_t bytes);

/* The depth that a CNode operation needs to reach `slot` of the caller's own CSpace. */
unsigned trona_slot_depth(trona_cap slot);

/* A forked child has one thread and a new CSpace, whatever its copy of memory says. */
void trona_slots_after_fork(void);
void trona_objects_after_fork(void);
void trona_threads_after_fork(void);
