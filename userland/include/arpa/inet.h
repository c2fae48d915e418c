/** Network byte order. There are no sockets. */
#pragma once

#include <endian.h>

#define htons(value) htobe16(value)
#define ntohs(value) be16toh(value)
#define htonl(value) htobe32(value)
#define ntohl(value) be32toh(value)
