/* Who may connect, by the credentials that the kernel recorded when they did. */
#ifndef FLIPBOOK_CONTROL_ACCESS_H
#define FLIPBOOK_CONTROL_ACCESS_H

#include <sys/types.h>

#include "common/error.h"

#define NO_GROUP ((gid_t)-1)

enum access {
	ACCESS_NONE,
	ACCESS_MEMBER,     /* of [control] group */
	ACCESS_PRIVILEGED, /* root, or the daemon's own user */
};

/* By name or by number. A NULL name gives NO_GROUP, as does a failure. Blocks. */
bool access_find_group(const char *name, gid_t *group, struct error *error);

enum access access_of_peer(int socket, gid_t group);

#endif
