#include "harness.h"

static cap next_slot = EMPTY + 1;

cap new_slots(word count) {
    return __atomic_fetch_add(&next_slot, count, __ATOMIC_RELAXED);
}

cap new_slot(void) {
    return new_slots(1);
}

cap new_objects(cap untyped, word type, word size_bits, word count) {
    cap first = new_slots(count);
    OK(invoke(untyped, UNTYPED_RETYPE, type, PAIR(count, size_bits), first));
    return first;
}

cap new_object(cap untyped, word type, word size_bits) {
    return new_objects(untyped, type, size_bits, 1);
}

cap with_only(cap original, word rights) {
    cap copy = new_slot();
    OK(invoke(ROOT, CNODE_COPY, original, ROOT, copy, rights));
    return copy;
}

cap badged(cap original, word badge) {
    cap minted = new_slot();
    OK(invoke(ROOT, CNODE_MINT, original, ROOT, minted, badge));
    return minted;
}

void copy_into(cap cnode, word index, cap original) {
    OK(invoke(ROOT, CNODE_COPY, original, cnode, index, RIGHT_ALL));
}

void move_into(cap cnode, word index, cap original) {
    OK(invoke(cnode, CNODE_MOVE, index, ROOT, original));
}

cap take_from(cap cnode, word index) {
    cap taken = new_slot();
    OK(invoke(ROOT, CNODE_MOVE, taken, cnode, index));
    return taken;
}

void delete_cap(cap slot) {
    OK(invoke(ROOT, CNODE_DELETE, slot));
}

void revoke(cap slot) {
    OK(invoke(ROOT, CNODE_REVOKE, slot));
}

/** Tries a copy, leaves no trace of it, and gives the error. */
static word try_copy(cap cnode, word index, word rights) {
    cap scratch = new_slot();
    word error = invoke(cnode, CNODE_COPY, index, ROOT, scratch, rights).error;
    if (error == TRONA_OK)
        delete_cap(scratch);
    return error;
}

bool is_empty_in(cap cnode, word index) {
    return try_copy(cnode, index, 0) == TRONA_NOT_FOUND;
}

bool has_rights(cap slot, word rights) {
    return try_copy(ROOT, slot, rights) == TRONA_OK;
}

bool is_unused(cap untyped) {
    return invoke(untyped, UNTYPED_RESET).error == TRONA_OK;
}

cap use_up_global_slots(void) {
    cap untyped = new_untyped(22);
    cap cnode = new_object(untyped, OBJ_CNODE, 14);
    word used = 0;
    for (word count = 4096; count > 0; count /= 2) {
        while (
            !invoke(untyped, UNTYPED_RETYPE, OBJ_NOTIFICATION, PAIR(count, 0), used, cnode).error)
            used += count;
    }
    return untyped;
}
