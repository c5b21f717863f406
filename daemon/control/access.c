#include "daemon/control/access.h"

#include <ctype.h>
#include <grp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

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

	const struct group *entry = getgrnam(name);
	if (!entry)
		return error_set(error, "[control] group: there is no group '%s'", name);
	*group = entry->gr_gid;
	return true;
}

static bool has_supplementary_group(int socket, gid_t group)
{
	socklen_t size = 0;

	/* This fails for want of room, and says how much is needed. */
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
