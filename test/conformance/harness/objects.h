/* Making objects and caps in init's CSpace. Each of these fails the case if the kernel refuses. */
#pragma once

#include "syscall.h"

#define SELF CAP_SELF_TCB
#define OWN_SPACE CAP_SELF_VSPACE
#define ROOT CAP_SELF_CSPACE
#define ROOT_BITS 12
#define ROOT_SLOTS 4096
/** The largest untyped, from which the harness makes everything. */
#define RAM CAP_UNTYPED_START
/** A slot that the harness leaves empty. */
#define EMPTY 63

/** The first of `count` consecutive slots that nothing has used. */
cap new_slots(word count);
cap new_slot(void);

cap new_objects(cap untyped, word type, word size_bits, word count);
cap new_object(cap untyped, word type, word size_bits);

#define new_untyped(bits) new_object(RAM, OBJ_UNTYPED, bits)
#define new_endpoint() new_object(RAM, OBJ_ENDPOINT, 0)
#define new_notification() new_object(RAM, OBJ_NOTIFICATION, 0)
#define new_tcb() new_object(RAM, OBJ_TCB, 0)
#define new_cnode(bits) new_object(RAM, OBJ_CNODE, bits)
#define new_vspace() new_object(RAM, OBJ_VSPACE, 0)
#define new_frame() new_object(RAM, OBJ_FRAME, 12)
#define new_context() new_object(RAM, OBJ_SCHED_CONTEXT, 0)
/** An uncommitted memory object of 2^bits pages. */
#define new_mo(bits) new_object(RAM, OBJ_MEMORY_OBJECT, bits)

/** A child of `original` with just these rights. */
cap with_only(cap original, word rights);
#define without(original, rights) with_only(original, RIGHT_ALL & ~(word)(rights))
#define copy_of(original) with_only(original, RIGHT_ALL)
cap badged(cap original, word badge);

/** Puts a child of `original` into another CNode. */
void copy_into(cap cnode, word index, cap original);
void move_into(cap cnode, word index, cap original);
/** Moves a cap from another CNode into a new slot of the root. */
cap take_from(cap cnode, word index);
void delete_cap(cap slot);
void revoke(cap slot);

bool is_empty_in(cap cnode, word index);
#define is_empty(slot) is_empty_in(ROOT, slot)
/** Whether a cap, which must have GRANT, has all of these rights. */
bool has_rights(cap slot, word rights);
/** Whether nothing that came from this untyped is alive. If so, it is reset. */
bool is_unused(cap untyped);

/** Makes caps until no global slot is free. Revoking the result frees them all. */
cap use_up_global_slots(void);

/** The operation is refused without `right` on the invoked cap, and works with that alone. */
#define NEEDS(right, object, ...)                                                                  \
    do {                                                                                           \
        FAILS(invoke(without(object, right), __VA_ARGS__), TRONA_INSUFFICIENT_RIGHTS);             \
        OK(invoke(with_only(object, right), __VA_ARGS__));                                         \
    } while (0)
