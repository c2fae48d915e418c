/* What the client and the server agree on. A request's label is never 0. */
#pragma once

/* Request: a number. Reply: the sum of all numbers so far. */
#define COUNTER_ADD 1
