/* What the helper and the deputy can be asked. */
#pragma once

/* Carries a cap to the bell, for the receiver to keep. */
#define BELL_KEEP 1
/* Ring the bell with that cap. */
#define BELL_RING 2
