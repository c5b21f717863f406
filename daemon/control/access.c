#include "daemon/control/access.h"

#include <ctype.h>
#include <errno.h>
#include <grp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#define FIRST_ENTRY_SIZE 4096

/* Returns an errno, which is ERANGE if the entry, with its members, needs more than `size`. */
static int look_up(const char *name, size_t size, gid_t *group)
{
	struct group entry, *found = NULL;
	char *buffer = malloc(size);
	int failure = buffer ? getgrnam_r(name, &entry, buffer, size, &found) : ENOMEM;

	if (found)
		*group = found->gr_gid;
	free(buffer);
	return failure;
}

bool access_find_group(const char *name, gid_t *group, struct error *error)
{
	*group = NO_GROUP;
	if (!name)
		return true;

	char *end;
	unsigned long long number = strtoull(name, &end, 10);
	if (isdigit((unsigned char)name[0]) && !*end && number < NO_GROUP) {
		*group = (gid_t)number;
		return true;
	}

	int failure = ERANGE;
	for (size_t size = FIRST_ENTRY_SIZE; failure == ERANGE; size *= 4)
		failure = look_up(name, size, group);
	if (failure == ENOMEM)
		return error_no_memory(error);
	return *group != NO_GROUP ||
	       error_set(error, "[control] group: there is no group '%s'", name);
}

static bool has_supplementary_group(int socket, gid_t group)
{
	socklen_t size = 0;

	/* This fails with ERANGE, and sets the size that is needed. */
	getsockopt(socket, SOL_SOCKET, SO_PEERGROUPS, NULL, &size);

	gid_t *groups = size ? malloc(size) : NULL;
	bool found = false;
	if (groups && getsockopt(socket, SOL_SOCKET, SO_PEERGROUPS, groups, &size) == 0) {
		for (size_t i = 0; i < size / sizeof(*groups); i++)
			found |= groups[i] == group;
	}
	free(groups);
	return found;
}

enum access access_of_peer(int socket, gid_t group)
{
	struct ucred peer;
	socklen_t size = sizeof(peer);

	if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0)
		return ACCESS_NONE;
	if (peer.uid == 0 || peer.uid == geteuid())
		return ACCESS_PRIVILEGED;
	if (group != NO_GROUP && (peer.gid == group || has_supplementary_group(socket, group)))
		return ACCESS_MEMBER;
	return ACCESS_NONE;
}
