/* Gives each visitor a badged cap to a doorbell, and takes it away when they leave. */
#include <stdio.h>
#include <trona.h>

struct visitor {
    const char *name;
    trona_cap source; /* Revoking this shuts the visitor out. */
    trona_cap button;
};

static struct visitor admit(const char *name, trona_cap bell, uint64_t badge) {
    struct visitor visitor = {name, trona_slot_alloc(), trona_slot_alloc()};
    uint32_t rights = RIGHT_SEND | RIGHT_GRANT | RIGHT_REVOKE;
    trona_cnode_copy(CAP_SELF_CSPACE, bell, CAP_SELF_CSPACE, visitor.source, rights);
    trona_cnode_mint(CAP_SELF_CSPACE, visitor.source, CAP_SELF_CSPACE, visitor.button, RIGHT_SEND,
                     badge);
    return visitor;
}

static bool ring(const struct visitor *visitor) {
    bool rang = trona_signal(visitor->button, 0) == TRONA_OK;
    printf("%s %s\n", visitor->name, rang ? "rings" : "cannot ring");
    return rang;
}

int main(void) {
    trona_cap bell;
    if (trona_object_create(OBJ_NOTIFICATION, 0, &bell) != TRONA_OK)
        return 1;
    struct visitor ada = admit("Ada", bell, 1);
    struct visitor ben = admit("Ben", ada.source, 2);
    ring(&ada);
    ring(&ben);

    puts("Ada leaves");
    trona_cnode_revoke(CAP_SELF_CSPACE, ada.source);
    return ring(&ben) ? 0 : 1;
}
