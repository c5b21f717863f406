/* Accepts the connections of a listening socket. */
#ifndef FLIPBOOK_BASE_ACCEPTOR_H
#define FLIPBOOK_BASE_ACCEPTOR_H

#include <event2/event.h>

struct acceptor;

/*
 * `accepted` owns each connection, which is non-blocking. `fd` stays the caller's and must outlive
 * the acceptor, as must `name`, which is for the log. NULL without memory.
 */
struct acceptor *acceptor_create(struct event_base *base, int fd, const char *name,
				 void (*accepted)(void *data, int fd), void *data);
void acceptor_destroy(struct acceptor *acceptor);

#endif
