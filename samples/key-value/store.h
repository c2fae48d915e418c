/* The store's protocol. */
#pragma once

/* Request: a value, then a key as a string. Only the client that made a key may set it again. */
#define STORE_SET 1
/* Request: a key. Reply: its value. If there is none yet, the reply comes once there is. */
#define STORE_GET 2

#define STORE_MAX_KEY 32
