/* The listening socket and its file. */
#ifndef FLIPBOOK_CONTROL_LISTENER_H
#define FLIPBOOK_CONTROL_LISTENER_H

#include <sys/stat.h>
#include <sys/un.h>

#include "common/error.h"
#include "daemon/base/acceptor.h"

struct listener {
	struct sockaddr_un address;
	bool activated; /* the socket is the service manager's, and outlives us */
	int fd;
	int folder;       /* holds the mark of socket_mark_served(); -1 until the file is ours */
	struct stat file; /* as it was before any group was let in */
	bool has_group;
	struct acceptor *acceptor;
};

/* Adopts `activated_fd`, or binds `path` if that is -1. `accepted` owns each new connection. */
struct listener *listener_create(struct event_base *base, const char *path, int activated_fd,
				 void (*accepted)(void *data, int fd), void *data,
				 struct error *error);
void listener_destroy(struct listener *listener);

/* Whether `path` leads to this socket, however it is spelt. */
bool listener_is_at(const struct listener *listener, const char *path);

/* Opens the file to `group`, or closes it again for NO_GROUP. */
void listener_admit(struct listener *listener, gid_t group);

#endif
