/* The server's protocol, the same on both of its endpoints. */
#pragma once

/* Request: the job's number. */
#define JOB_SUBMIT 1

/* The name under which the name server knows the second endpoint. */
#define URGENT_ENDPOINT "jobs/urgent"
