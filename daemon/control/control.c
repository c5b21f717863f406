/* The set of clients: admitting them, serving them in turn, and evicting them at the limit. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "common/text.h"
#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/control/listener.h"
#include "daemon/control/private.h"

#define MAX_CLIENTS 64
#define TOO_MANY_CLIENTS "too many connections: the limit is " STRING(MAX_CLIENTS) " clients"

/* Clients are served in turn for this long, and then the loop looks at its other work. */
#define TIME_SLICE (250 * MICROSECOND)

static void on_ready(evutil_socket_t epoll, short events, void *data)
{
	int64_t end = clock_now() + TIME_SLICE;
	struct epoll_event event;

	/* One at a time, since serving one client can change what another waits for. */
	while (epoll_wait(epoll, &event, 1, 0) == 1) {
		client_serve(event.data.ptr, event.events);
		if (clock_now() >= end)
			break;
	}
}

/* The priority for evicting a client in favour of a new one; 0 if it must stay. */
static int dispensability(const struct client *client, enum access newcomer)
{
	bool idle = client->state == CLIENT_READING && clock_now() - client->idle_since >= PATIENCE;

	if (client->state == CLIENT_CLOSING)
		return 3;
	if (idle)
		return 2;
	return client->access < newcomer;
}

static bool make_room(struct control *control, enum access newcomer)
{
	struct client *leaver = NULL;
	int highest = 1;

	if (control->client_count < MAX_CLIENTS)
		return true;

	/* The oldest connections are last in the list, so they are evicted first. */
	list_for_each(client, &control->clients) {
		int rank = dispensability(client, newcomer);

		if (rank >= highest) {
			highest = rank;
			leaver = client;
		}
	}
	if (!leaver)
		return false;
	client_dismiss(leaver, TOO_MANY_CLIENTS);
	client_destroy(leaver);
	return true;
}

static void turn_away(int fd, const char *cause)
{
	char line[REFUSAL_SIZE];

	log_warning("refused a client: %s", cause);
	message_send(fd, line, refusal_format(line, cause), NULL, 0);
	close(fd);
}

static void on_accepted(void *data, int fd)
{
	struct control *control = data;
	enum access access = access_of_peer(fd, control->group);

	if (access == ACCESS_NONE)
		turn_away(fd, NOT_ADMITTED);
	else if (!make_room(control, access))
		turn_away(fd, TOO_MANY_CLIENTS);
	else if (!client_create(control, fd, access))
		turn_away(fd, "out of memory");
}

static size_t held_descriptors(const struct client *client)
{
	return client->received.count;
}

static size_t held_bytes(const struct client *client)
{
	return client->reader.keeps_gif ? client->reader.gif_size : 0;
}

static void dismiss_greediest(struct control *control, size_t (*held)(const struct client *client),
			      size_t limit, const char *limit_text)
{
	struct client *greediest = NULL;
	uint64_t total = 0;

	list_for_each(client, &control->clients) {
		total += held(client);
		if (!greediest || held(client) > held(greediest))
			greediest = client;
	}
	if (total <= limit)
		return;

	struct error cause;
	error_format(&cause, "unfinished requests are past the limit of %s in all", limit_text);
	client_dismiss(greediest, cause.text);
}

/* All unfinished requests together share the size limit of one request. */
void control_limit_hoarding(struct control *control)
{
	dismiss_greediest(control, held_descriptors, MESSAGE_MAX_DESCRIPTORS,
			  STRING(MESSAGE_MAX_DESCRIPTORS) " descriptors");
	dismiss_greediest(control, held_bytes, FGIF_MAX_FILE_SIZE,
			  text_size(FGIF_MAX_FILE_SIZE).text);
}

static bool start(struct control *control, const struct control_options *options,
		  struct error *error)
{
	control->epoll = epoll_create1(EPOLL_CLOEXEC);
	if (control->epoll >= 0)
		control->jobs = jobs_create(control->base);
	if (!control->jobs)
		return error_set(error, "cannot wait for clients: %s", strerror(errno));

	control->ready =
		event_new(control->base, control->epoll, EV_READ | EV_PERSIST, on_ready, NULL);
	if (!control->ready || event_add(control->ready, NULL) < 0)
		return error_no_memory(error);

	control->listener = listener_create(control->base, options->path, options->listen_fd,
					    on_accepted, control, error);
	if (!control->listener)
		return false;
	listener_admit(control->listener, control->group);
	return true;
}

struct control *control_create(struct event_base *base, const struct control_options *options,
			       struct error *error)
{
	struct control *control = malloc(sizeof(*control));
	if (!control) {
		error_no_memory(error);
		return NULL;
	}
	*control = (struct control){
		.base = base,
		.dispatch = options->dispatch,
		.capabilities = options->capabilities,
		.data = options->data,
		.group = options->group,
	};
	list_init(&control->clients);
	if (start(control, options, error))
		return control;
	control_destroy(control);
	return NULL;
}

void control_destroy(struct control *control)
{
	if (!control)
		return;

	/* First, so that a client that sees its connection close can start the next daemon. */
	listener_destroy(control->listener);
	list_for_each_safe(client, &control->clients)
		client_destroy(client);
	jobs_destroy(control->jobs);
	event_release(control->ready);
	if (control->epoll >= 0)
		close(control->epoll);
	free(control);
}

bool control_prepare_move(struct control *control, const char *path, struct error *error)
{
	if (control->listener->activated || listener_is_at(control->listener, path))
		return true;
	control->new_listener =
		listener_create(control->base, path, -1, on_accepted, control, error);
	return control->new_listener;
}

void control_finish_move(struct control *control, bool keep_new)
{
	if (control->new_listener && keep_new) {
		listener_destroy(control->listener);
		control->listener = control->new_listener;
		listener_admit(control->listener, control->group);
	} else {
		listener_destroy(control->new_listener);
	}
	control->new_listener = NULL;
}

/* A client that has lost access gets its pending answer, and is then disconnected. */
static void review_clients(struct control *control)
{
	list_for_each(client, &control->clients) {
		client->access = access_of_peer(client->fd, control->group);
		if (client->access == ACCESS_NONE && client->state == CLIENT_WATCHING)
			client_dismiss(client, NOT_ADMITTED);
	}
}

void control_set_group(struct control *control, gid_t group)
{
	if (group == control->group)
		return;
	control->group = group;
	listener_admit(control->listener, group);
	review_clients(control);
}

bool control_is_watched(const struct control *control)
{
	list_for_each(client, &control->clients) {
		if (client->state == CLIENT_WATCHING)
			return true;
	}
	return false;
}

void control_broadcast(struct control *control, cJSON *event)
{
	char *line = event ? cJSON_PrintUnformatted(event) : NULL;

	cJSON_Delete(event);
	if (!line) {
		log_warning("an event for `watch` is lost: out of memory");
		return;
	}

	size_t length = strlen(line);
	line[length++] = '\n';
	list_for_each(client, &control->clients) {
		if (client->state == CLIENT_WATCHING)
			client_send(client, line, length, -1);
	}
	free(line);
}
