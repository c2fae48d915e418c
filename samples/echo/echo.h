/* The echo protocol: what the client and the server agree on. */
#pragma once

/* Request: a string. Reply: how many requests the server has had, then the string in capitals. */
#define ECHO_SHOUT 1

#define ECHO_MAX_TEXT 64
