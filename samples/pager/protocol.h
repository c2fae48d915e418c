#pragma once

#include <stdint.h>

/* Request: the client's VSpace and TCB. From then on the pager gets that thread's faults. */
#define PAGER_ADOPT 0x100

/* The memory that the pager pretends is there. */
#define AREA_ADDRESS UINT64_C(0x100000000)
#define AREA_PAGES 8
#define PAGE_SIZE 4096
