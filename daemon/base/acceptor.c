#include "daemon/base/acceptor.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"

#define RETRY_DELAY (100 * MILLISECOND)

struct acceptor {
	const char *name;
	void (*accepted)(void *data, int fd);
	void *data;
	struct event *readable, *retry;
};

static void handle_readable(evutil_socket_t fd, short events, void *data)
{
	struct acceptor *acceptor = data;
	int connection = accept4(fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

	if (connection >= 0) {
		acceptor->accepted(acceptor->data, connection);
	} else if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
		/* The connection stays queued, so without a delay the loop would spin. */
		log_warning("cannot accept a client on %s: %s", acceptor->name, strerror(errno));
		event_del(acceptor->readable);
		timer_set(acceptor->retry, clock_now() + RETRY_DELAY);
	}
}

static void handle_retry(evutil_socket_t fd, short events, void *data)
{
	struct acceptor *acceptor = data;

	if (event_add(acceptor->readable, NULL) < 0)
		timer_set(acceptor->retry, clock_now() + RETRY_DELAY);
}

struct acceptor *acceptor_create(struct event_base *base, int fd, const char *name,
				 void (*accepted)(void *data, int fd), void *data)
{
	struct acceptor *acceptor = malloc(sizeof(*acceptor));
	if (!acceptor)
		return NULL;

	*acceptor = (struct acceptor){
		.name = name,
		.accepted = accepted,
		.data = data,
		.readable = event_new(base, fd, EV_READ | EV_PERSIST, handle_readable, acceptor),
		.retry = evtimer_new(base, handle_retry, acceptor),
	};
	if (acceptor->readable && acceptor->retry && event_add(acceptor->readable, NULL) == 0)
		return acceptor;
	acceptor_destroy(acceptor);
	return NULL;
}

void acceptor_destroy(struct acceptor *acceptor)
{
	if (!acceptor)
		return;
	event_release(acceptor->readable);
	event_release(acceptor->retry);
	free(acceptor);
}
