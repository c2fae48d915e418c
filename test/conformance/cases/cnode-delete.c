/* Delete, revoke and the destruction of CNodes. */
#include "harness.h"

CASE(delete_empties_the_slot) {
    cap notification = new_notification();
    GIVES(invoke(ROOT, CNODE_DELETE, notification), 0);
    FAILS(sys(SYS_POLL, notification), TRONA_INVALID_CAPABILITY);
    copy_into(ROOT, notification, SELF);
}

CASE(deleting_an_empty_slot_is_no_error) {
    OK(invoke(ROOT, CNODE_DELETE, EMPTY));
}

CASE(delete_and_revoke_refuse_a_slot_past_the_end) {
    FAILS(invoke(ROOT, CNODE_DELETE, ROOT_SLOTS), TRONA_INVALID_ARGUMENT);
    FAILS(invoke(ROOT, CNODE_REVOKE, ROOT_SLOTS), TRONA_INVALID_ARGUMENT);
}

CASE(delete_refuses_a_cap_until_its_children_are_gone) {
    cap parent = new_endpoint(), child = copy_of(parent);
    FAILS(invoke(ROOT, CNODE_DELETE, parent), TRONA_INVALID_OPERATION);
    delete_cap(child);
    OK(invoke(ROOT, CNODE_DELETE, parent));
}

CASE(delete_refuses_an_untyped_whose_objects_live) {
    cap untyped = new_untyped(12);
    new_object(untyped, OBJ_ENDPOINT, 0);
    FAILS(invoke(ROOT, CNODE_DELETE, untyped), TRONA_INVALID_OPERATION);
}

CASE(deleting_a_copy_spares_the_object) {
    cap notification = new_notification(), copy = copy_of(notification);
    OK(sys(SYS_SIGNAL, copy, 4));
    delete_cap(copy);
    GIVES(sys(SYS_POLL, notification), 4);
}

CASE(delete_needs_write_on_the_cnode_and_nothing_on_the_cap) {
    cap powerless = with_only(SELF, 0);
    NEEDS(RIGHT_WRITE, ROOT, CNODE_DELETE, powerless);
    EXPECT(is_empty(powerless));
}

CASE(siblings_can_be_deleted_in_any_order) {
    cap parent = new_endpoint();
    cap first = copy_of(parent), middle = copy_of(parent), last = copy_of(parent);
    delete_cap(middle);
    delete_cap(last);
    FAILS(invoke(ROOT, CNODE_DELETE, parent), TRONA_INVALID_OPERATION);
    delete_cap(first);
    delete_cap(parent);
}

CASE(revoke_removes_the_cap_and_all_its_descendants) {
    cap root = new_endpoint(), child = copy_of(root);
    cap grandchild = copy_of(child), minted = badged(child, 1), sibling = copy_of(root);
    GIVES(invoke(ROOT, CNODE_REVOKE, root), 0);
    EXPECT(is_empty(root) && is_empty(child) && is_empty(sibling));
    EXPECT(is_empty(grandchild) && is_empty(minted));
}

CASE(revoke_spares_parent_siblings_and_object) {
    cap parent = new_notification(), sibling = copy_of(parent), revoked = copy_of(parent);
    OK(sys(SYS_SIGNAL, copy_of(revoked), 1));
    revoke(revoked);
    OK(sys(SYS_SIGNAL, sibling, 2));
    GIVES(sys(SYS_POLL, parent), 3);
}

CASE(revoke_reaches_into_other_cnodes) {
    cap endpoint = new_endpoint(), cnode = new_cnode(4);
    copy_into(cnode, 7, endpoint);
    revoke(endpoint);
    EXPECT(is_empty_in(cnode, 7));
}

CASE(revoke_removes_a_chain_of_the_greatest_depth) {
    cap root = new_endpoint(), deepest = root;
    for (int depth = 1; depth <= 64; depth++)
        deepest = copy_of(deepest);
    revoke(root);
    EXPECT(is_empty(deepest));
}

CASE(revoke_needs_the_revoke_right_on_the_cap) {
    cap weak = without(new_endpoint(), RIGHT_REVOKE), child = with_only(weak, RIGHT_SEND);
    FAILS(invoke(ROOT, CNODE_REVOKE, weak), TRONA_INSUFFICIENT_RIGHTS);
    EXPECT(!is_empty(child));
}

CASE(revoke_removes_descendants_that_lack_the_revoke_right) {
    cap endpoint = new_endpoint(), powerless = with_only(endpoint, 0);
    revoke(endpoint);
    EXPECT(is_empty(powerless));
}

CASE(revoke_needs_write_on_the_cnode) {
    cap endpoint = new_endpoint();
    NEEDS(RIGHT_WRITE, ROOT, CNODE_REVOKE, endpoint);
}

CASE(revoke_refuses_an_empty_slot) {
    FAILS(invoke(ROOT, CNODE_REVOKE, EMPTY), TRONA_NOT_FOUND);
}

CASE(revoking_an_untyped_destroys_everything_made_from_it) {
    cap outer = new_untyped(16), inner = new_object(outer, OBJ_UNTYPED, 13);
    cap endpoint = new_object(inner, OBJ_ENDPOINT, 0), copy = copy_of(endpoint);
    struct thread *receiver = async(SYS_RECV, copy);
    revoke(outer);
    EXPECT(is_empty(inner) && is_empty(endpoint) && is_empty(copy));
    FAILS(outcome(receiver), TRONA_INVALID_CAPABILITY);
}

CASE(revoke_may_remove_the_cnode_cap_it_was_invoked_through) {
    cap cnode = new_cnode(4), copy = copy_of(cnode);
    move_into(cnode, 0, cnode);
    OK(invoke(copy, CNODE_REVOKE, 0));
    EXPECT(is_empty(copy));
}

CASE(revoking_an_untyped_that_lies_in_a_cnode_made_from_it) {
    cap outer = new_untyped(16), inner = new_object(outer, OBJ_UNTYPED, 13);
    cap cnode = new_object(inner, OBJ_CNODE, 4), endpoint = new_object(inner, OBJ_ENDPOINT, 0);
    move_into(cnode, 0, inner);
    OK(invoke(cnode, CNODE_REVOKE, 0));
    EXPECT(is_empty(cnode) && is_empty(endpoint));
    EXPECT(is_unused(outer));
}

CASE(destroying_a_cnode_deletes_its_caps) {
    cap cnode = new_cnode(4), endpoint = new_endpoint();
    copy_into(cnode, 2, endpoint);
    delete_cap(cnode);
    OK(invoke(ROOT, CNODE_DELETE, endpoint));
}

CASE(destroying_a_cnode_destroys_objects_that_only_it_names) {
    cap cnode = new_cnode(4), endpoint = new_endpoint();
    struct thread *receiver = async(SYS_RECV, endpoint);
    move_into(cnode, 2, endpoint);
    delete_cap(cnode);
    FAILS(outcome(receiver), TRONA_INVALID_CAPABILITY);
}

CASE(destruction_cascades_through_more_cnodes_than_a_lookup_can) {
    cap untyped = new_untyped(16), top = new_object(untyped, OBJ_ENDPOINT, 0);
    for (int level = 0; level < 20; level++) {
        cap holder = new_object(untyped, OBJ_CNODE, 4);
        move_into(holder, 0, top);
        top = holder;
    }
    delete_cap(top);
    EXPECT(is_unused(untyped));
}

CASE(children_of_a_cap_in_a_destroyed_cnode_move_up_to_the_grandparent) {
    cap grandparent = new_notification(), parent = copy_of(grandparent), child = copy_of(parent);
    cap cnode = new_cnode(4);
    move_into(cnode, 0, parent);
    delete_cap(cnode);
    OK(sys(SYS_SIGNAL, child, 1));
    FAILS(invoke(ROOT, CNODE_DELETE, grandparent), TRONA_INVALID_OPERATION);
    revoke(grandparent);
    EXPECT(is_empty(child));
}

CASE(objects_outlive_an_untyped_cap_in_a_destroyed_cnode_and_keep_its_memory) {
    cap outer = new_untyped(16), inner = new_object(outer, OBJ_UNTYPED, 13);
    cap frame = new_object(inner, OBJ_FRAME, 12), cnode = new_cnode(4);
    move_into(cnode, 0, inner);
    delete_cap(cnode);
    EQUAL(first_word_of(frame), 0);
    EXPECT(!is_unused(outer));
    delete_cap(frame);
    EXPECT(is_unused(outer));
}

CASE(a_cnode_lives_while_any_cap_names_it) {
    cap cnode = new_cnode(4), copy = copy_of(cnode);
    move_into(copy, 1, new_endpoint());
    delete_cap(copy);
    EXPECT(!is_empty_in(cnode, 1));
}

CASE(a_cnode_that_holds_its_own_cap_lives_until_it_is_revoked) {
    cap untyped = new_untyped(12), lender = copy_of(untyped);
    cap cnode = new_object(lender, OBJ_CNODE, 4), handle = copy_of(cnode);
    move_into(handle, 0, cnode);
    delete_cap(handle);
    EXPECT(!is_unused(untyped));
    revoke(lender);
    EXPECT(is_unused(untyped));
}

CASE(revoking_a_cnode_that_holds_a_copy_of_its_own_cap_destroys_it) {
    cap untyped = new_untyped(12), cnode = new_object(untyped, OBJ_CNODE, 4);
    copy_into(cnode, 2, cnode);
    move_into(cnode, 3, new_object(untyped, OBJ_ENDPOINT, 0));
    revoke(cnode);
    EXPECT(is_unused(untyped));
}

CASE(two_cnodes_that_hold_each_other_go_when_one_is_revoked) {
    cap untyped = new_untyped(12);
    cap first = new_object(untyped, OBJ_CNODE, 4), second = new_object(untyped, OBJ_CNODE, 4);
    copy_into(second, 0, first);
    move_into(first, 0, second);
    revoke(first);
    EXPECT(is_unused(untyped));
}
