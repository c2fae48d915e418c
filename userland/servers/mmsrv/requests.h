/* The handlers of the requests that have a file to themselves. */
#pragma once

#include "mapping.h"

/* fork.c: makes `child`, which is not yet published, a copy of `parent`. */
int fork_memory(struct client *parent, struct client *child);

/* faults.c */
int handle_fault(struct client *client, const struct trona_request *request);
/* Lets the threads go on that waited for another client's memory. */
void retry_starved_faults(void);
int watch_faults(struct trona_request *request);
int next_fault(struct trona_request *request);

/* files.c */
int map_file(struct client *client, const struct trona_request *request);
int watch_files(struct trona_request *request);
int next_file_mapping(struct trona_request *request);
int finish_file_mapping(const struct trona_request *request);
