/* Reads what the spawner left on the stack: the auxiliary vector and the cap table. */
#include "../internal.h"

const uint64_t *trona_auxiliary_vector;
static const struct trona_cap_table *own_table;

bool trona_is_init(void) {
    return !trona_auxiliary_vector;
}

uint64_t trona_auxv(uint64_t tag) {
    for (const uint64_t *pair = trona_auxiliary_vector; pair && pair[0] != AT_NULL; pair += 2) {
        if (pair[0] == tag)
            return pair[1];
    }
    return 0;
}

void trona_cap_table_install(const struct trona_cap_table *table) {
    own_table = table;
}

trona_cap trona_role(uint32_t role) {
    if (!own_table)
        own_table = (const void *)trona_auxv(AT_TRONA_CAP_TABLE);
    return trona_cap_table_find(own_table, role);
}

uint32_t trona_local_role(const char *provider_and_alias) {
    uint32_t hash = 5381;
    for (const char *next = provider_and_alias; *next; next++)
        hash = hash * 33 + (unsigned char)*next;
    return LOCAL_ROLE_BASE + hash % LOCAL_ROLE_COUNT;
}

trona_cap trona_require(const char *provider_and_alias) {
    return trona_role(trona_local_role(provider_and_alias));
}

int trona_ready(void) {
    trona_cap readiness = trona_readiness_ntfn();
    return readiness ? trona_signal(readiness, 1) : TRONA_INVALID_CAPABILITY;
}

trona_cap trona_service_ep(void) {
    return trona_role(ROLE_SERVICE_EP);
}

trona_cap trona_procmgr_ep(void) {
    return trona_role(ROLE_PROCMGR_CONTROL);
}

trona_cap trona_namesrv_ep(void) {
    return trona_role(ROLE_NAMESRV_CLIENT);
}

trona_cap trona_vfs_ep(void) {
    return trona_role(ROLE_VFS_CLIENT);
}

trona_cap trona_mmsrv_ep(void) {
    return trona_role(ROLE_MMSRV_CLIENT);
}

trona_cap trona_rsrcsrv_ep(void) {
    return trona_role(ROLE_RSRCSRV_CLIENT);
}

trona_cap trona_console_ep(void) {
    return trona_role(ROLE_CONSOLE_CLIENT);
}

trona_cap trona_win32srv_ep(void) {
    return trona_role(ROLE_WIN32SRV_CLIENT);
}

trona_cap trona_signal_ntfn(void) {
    return trona_role(ROLE_SIGNAL_NTFN);
}

trona_cap trona_readiness_ntfn(void) {
    return trona_role(ROLE_READINESS_NTFN);
}

trona_cap trona_cspace_ntfn(void) {
    return trona_role(ROLE_CSPACE_NTFN);
}

trona_cap trona_sc_cap(void) {
    return trona_role(ROLE_SC_CAP);
}

trona_cap trona_initrd_untyped(void) {
    return trona_role(ROLE_INITRD_UNTYPED);
}

trona_cap trona_fb_untyped(void) {
    return trona_role(ROLE_FB_UNTYPED);
}

trona_cap trona_pci_ioport(void) {
    return trona_role(ROLE_PCI_IOPORT);
}

trona_cap trona_com1_ioport(void) {
    return trona_role(ROLE_COM1_IOPORT);
}
