/* The name server: maps names to endpoints, and badges each one with the pid of whoever asks. */
#include <string.h>
#include <system/support.h>

enum { LONGEST_NAME = 32, NAMES_PER_CLIENT = 32, MAX_NAMES = 512 };

struct name {
    char text[LONGEST_NAME + 1];
    uint64_t owner;
    trona_cap endpoint;
};

static struct name names[MAX_NAMES];
static unsigned name_count;

/* Minting works only on a cap that is still there and may be handed out. */
static bool can_hand_out(trona_cap endpoint) {
    trona_cap probe = trona_slot_alloc();
    int error = trona_cnode_mint(CAP_SELF_CSPACE, endpoint, CAP_SELF_CSPACE, probe,
                                 RIGHT_SEND | RIGHT_CALL, 0);
    trona_cap_release(probe);
    return error == TRONA_OK;
}

/* A server's end revokes its endpoint, which is how its names become free again. */
static bool forget_if_dead(struct name *name) {
    if (can_hand_out(name->endpoint))
        return false;
    trona_cap_release(name->endpoint);
    *name = names[--name_count];
    return true;
}

static struct name *find(const char *text) {
    for (struct name *name = names; name < names + name_count; name++) {
        if (strcmp(name->text, text) == 0)
            return forget_if_dead(name) ? NULL : name;
    }
    return NULL;
}

static bool has_room_for(uint64_t owner) {
    unsigned owned = 0;
    for (unsigned index = 0; index < name_count; index++)
        owned += names[index].owner == owner;
    return owned < NAMES_PER_CLIENT && name_count < MAX_NAMES;
}

static int register_name(struct trona_request *request, const char *text) {
    if (find(text))
        return TRONA_ALREADY_EXISTS;
    if (!request->caps[0] || !can_hand_out(request->caps[0]))
        return TRONA_INVALID_ARGUMENT;
    for (unsigned index = name_count; index > 0 && !has_room_for(request->badge); index--)
        forget_if_dead(&names[index - 1]);
    trona_cap endpoint = has_room_for(request->badge) ? trona_keep_cap(request, 0) : 0;
    if (!endpoint)
        return TRONA_OUT_OF_MEMORY;

    struct name *name = &names[name_count++];
    *name = (struct name){.owner = request->badge, .endpoint = endpoint};
    strcpy(name->text, text);
    return TRONA_OK;
}

static int handle(struct trona_request *request) {
    if (request->msg.label != NS_REGISTER && request->msg.label != NS_LOOKUP)
        return TRONA_INVALID_OPERATION;
    char text[LONGEST_NAME + 1];
    if (trona_msg_get_string(&request->msg, 0, text, sizeof text) || text[0] == '\0')
        return TRONA_INVALID_ARGUMENT;
    if (request->msg.label == NS_REGISTER)
        return register_name(request, text);

    const struct name *name = find(text);
    return name ? trona_stage_badged_cap(name->endpoint, request->badge) : TRONA_NOT_FOUND;
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
