/* Priority inheritance: a blocked Call lends its deadline. */
#include "harness.h"

#define URGENT 200
#define MIDDLING 500
#define RELAXED 800

static word first_to_run;

static word claim_the_cpu(word who) {
    if (first_to_run == 0)
        first_to_run = who;
    return 0;
}

/** Races an idle helper against a new thread with that deadline. Ties go to the new thread. */
static bool runs_before(struct thread *thread, word deadline) {
    first_to_run = 0;
    launch(thread_due_at(deadline), claim_the_cpu, 1);
    run(thread, claim_the_cpu, 2);
    return first_to_run == 2;
}

#define HAS_DEADLINE(thread, deadline)                                                             \
    EXPECT(runs_before(thread, (deadline) + 1) && !runs_before(thread, (deadline) - 1))

static cap endpoint;
static struct thread *client, *server;

static void serve_client_due_at(word deadline) {
    outrank_everyone();
    endpoint = new_endpoint();
    server = begin(thread_due_at(RELAXED), SYS_RECV, endpoint);
    client = begin(thread_due_at(deadline), SYS_CALL, endpoint);
}

/** Makes `server` the endpoint's last receiver, and leaves it doing something else. */
static void set_up_busy_server(void) {
    outrank_everyone();
    endpoint = new_endpoint();
    server = begin(thread_due_at(RELAXED), SYS_RECV, endpoint);
    OK(sys(SYS_SEND, endpoint));
    settle();
}

static void answer(struct thread *answering) {
    OK(ask(answering, SYS_INVOKE, ROOT, CNODE_SAVE_CALLER, EMPTY));
    OK(ask(answering, SYS_SEND, EMPTY));
}

CASE(a_server_has_its_callers_deadline_until_it_replies) {
    serve_client_due_at(URGENT);
    HAS_DEADLINE(server, URGENT);
    answer(server);
    HAS_DEADLINE(server, RELAXED);
}

CASE(reply_recv_ends_the_loan) {
    serve_client_due_at(URGENT);
    begin(server, SYS_REPLY_RECV, endpoint);
    OK(sys(SYS_SEND, endpoint));
    settle();
    HAS_DEADLINE(server, RELAXED);
}

CASE(a_loan_never_makes_a_deadline_later) {
    serve_client_due_at(RELAXED + 100);
    HAS_DEADLINE(server, RELAXED);
}

CASE(a_queued_call_lends_to_the_endpoints_last_receiver) {
    set_up_busy_server();
    begin(thread_due_at(URGENT), SYS_CALL, endpoint);
    HAS_DEADLINE(server, URGENT);
}

CASE(a_queued_send_lends_nothing) {
    set_up_busy_server();
    begin(thread_due_at(URGENT), SYS_SEND, endpoint);
    HAS_DEADLINE(server, RELAXED);
}

CASE(the_loan_passes_to_the_thread_that_takes_the_call) {
    set_up_busy_server();
    begin(thread_due_at(URGENT), SYS_CALL, endpoint);
    struct thread *taker = begin(thread_due_at(RELAXED), SYS_RECV, endpoint);
    HAS_DEADLINE(taker, URGENT);
    HAS_DEADLINE(server, RELAXED);
}

CASE(a_later_second_donor_does_not_undo_the_first_loan) {
    serve_client_due_at(URGENT);
    begin(thread_due_at(MIDDLING), SYS_CALL, endpoint);
    HAS_DEADLINE(server, URGENT);
}

CASE(a_server_stays_boosted_while_any_donor_waits) {
    serve_client_due_at(MIDDLING);
    begin(thread_due_at(URGENT), SYS_CALL, endpoint);
    answer(server);
    HAS_DEADLINE(server, URGENT);
}

CASE(suspending_the_caller_ends_the_loan) {
    serve_client_due_at(URGENT);
    OK(invoke(client->tcb, TCB_SUSPEND));
    HAS_DEADLINE(server, RELAXED);
}

CASE(destroying_the_caller_ends_the_loan) {
    serve_client_due_at(URGENT);
    delete_cap(client->tcb);
    HAS_DEADLINE(server, RELAXED);
}

CASE(destroying_the_endpoint_ends_the_loan) {
    set_up_busy_server();
    begin(thread_due_at(URGENT), SYS_CALL, endpoint);
    delete_cap(endpoint);
    HAS_DEADLINE(server, RELAXED);
}

CASE(saving_the_caller_keeps_the_loan_and_abandoning_it_ends_it) {
    serve_client_due_at(URGENT);
    OK(ask(server, SYS_INVOKE, ROOT, CNODE_SAVE_CALLER, EMPTY));
    HAS_DEADLINE(server, URGENT);
    delete_cap(EMPTY);
    HAS_DEADLINE(server, RELAXED);
}

CASE(the_loan_outlasts_the_servers_refills) {
    serve_client_due_at(5);
    OK(invoke(server->context, SC_CONFIGURE, 1, 4));
    outcome(launch(server, spin_for, 10 * MILLISECOND));
    sleep_for(10 * MILLISECOND);
    EXPECT(runs_before(server, 6));
}

CASE(a_deadline_is_lent_and_not_a_budget) {
    serve_client_due_at(URGENT);
    OK(invoke(server->context, SC_CONFIGURE, 2, 1000));
    launch(server, spin_for, 20 * MILLISECOND);
    sleep_for(10 * MILLISECOND);
    EQUAL(consumed(server->context), 2);
    EQUAL(consumed(client->context), 0);
}

/** Builds a chain of servers, each calling the next, puts an urgent call on it, gives the last. */
static struct thread *end_of_chain(int servers) {
    outrank_everyone();
    cap next = new_endpoint();
    struct thread *last = begin(thread_due_at(RELAXED), SYS_RECV, next);
    for (int i = 1; i < servers; i++) {
        cap own = new_endpoint();
        struct thread *link = begin(thread_due_at(RELAXED), SYS_RECV, own);
        OK(sys(SYS_SEND, own));
        settle();
        begin(link, SYS_CALL, next);
        next = own;
    }
    client = begin(thread_due_at(URGENT), SYS_CALL, next);
    return last;
}

CASE(a_loan_passes_down_a_chain_of_eight_servers_and_is_taken_back) {
    struct thread *eighth = end_of_chain(8);
    HAS_DEADLINE(eighth, URGENT);
    delete_cap(client->tcb);
    HAS_DEADLINE(eighth, RELAXED);
}

CASE(a_loan_does_not_reach_a_ninth_server) {
    struct thread *ninth = end_of_chain(9);
    HAS_DEADLINE(ninth, RELAXED);
}

CASE(a_boosted_server_lends_the_boost_when_it_calls) {
    serve_client_due_at(URGENT);
    cap backend = new_endpoint();
    struct thread *second = begin(thread_due_at(RELAXED), SYS_RECV, backend);
    begin(server, SYS_CALL, backend);
    HAS_DEADLINE(second, URGENT);
}

CASE(a_cycle_of_calls_keeps_no_loan_after_the_donor_is_gone) {
    serve_client_due_at(URGENT);
    cap backend = new_endpoint();
    struct thread *second = begin(thread_due_at(RELAXED), SYS_RECV, backend);
    begin(server, SYS_CALL, backend);
    begin(second, SYS_CALL, endpoint);
    delete_cap(client->tcb);
    OK(invoke(second->tcb, TCB_SUSPEND));
    OK(invoke(second->tcb, TCB_RESUME));
    FAILS(outcome(second), TRONA_INTERRUPTED);
    HAS_DEADLINE(second, RELAXED);
}

static word serve_slowly(word on) {
    OK(sys(SYS_RECV, on));
    execute_pairs(MILLISECOND / 2);
    return sys(SYS_REPLY_RECV, on).error;
}

CASE(a_middling_thread_cannot_hold_up_an_urgent_call) {
    outrank_everyone();
    endpoint = new_endpoint();
    run(thread_due_at(RELAXED), serve_slowly, endpoint);
    struct thread *hog = launch(thread_due_at(MIDDLING), spin_for, 20 * MILLISECOND);
    OK(sys(SYS_CALL, endpoint));
    EXPECT(hog->has_job);
}
