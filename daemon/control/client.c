/*
 * One connection. It has one request under way at a time, and the rest stay in the kernel: that
 * keeps replies in order, and bounds what a client can make us hold.
 */
#include <errno.h>
#include <linux/sockios.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/control/private.h"

#define LINE_CHUNK 4096
#define GIF_CHUNK 32768
#define MAX_UNSENT_EVENTS ((size_t)256 * 1024)
#define MAX_UNREAD_FDS 2
#define LARGE_GIF ((size_t)8 << 20)

/* epoll reports a hang-up whatever is asked for; this makes it do so once. */
#define ONLY_HANG_UP EPOLLONESHOT

static void update_interest(struct client *client)
{
	bool reads = client->state == CLIENT_READING || client->state == CLIENT_CLOSING;
	struct epoll_event event = { reads ? EPOLLIN : ONLY_HANG_UP, { .ptr = client } };

	if (client->unsent)
		event.events = EPOLLOUT;
	if (event.events == client->interest)
		return;
	if (epoll_ctl(client->control->epoll, EPOLL_CTL_MOD, client->fd, &event) == 0)
		client->interest = event.events;
	else
		timer_set(client->timeout, 0);
}

/* Brings the timer and the epoll set in line with the state and with what is left to send. */
static void settle(struct client *client)
{
	bool closing = client->state == CLIENT_CLOSING;
	bool stalled = client->unsent && client->state != CLIENT_WATCHING;

	if (closing && !client->unsent)
		shutdown(client->fd, SHUT_WR);
	timer_set(client->timeout, closing || stalled ? clock_now() + PATIENCE : NEVER);
	update_interest(client);
}

void client_set_state(struct client *client, enum client_state state)
{
	if (client->state == CLIENT_CLOSING)
		return;
	client->state = state;
	client->idle_since = clock_now();
	settle(client);
}

static void drop_unsent_fd(struct client *client)
{
	if (client->unsent_fd >= 0)
		close(client->unsent_fd);
	client->unsent_fd = -1;
}

/* Wipes as it goes, since a reply may hold a secret. */
static void drop_unsent(struct client *client, size_t size)
{
	if (!client->unsent)
		return;

	client->unsent_size -= size;
	memmove(client->unsent, client->unsent + size, client->unsent_size);
	explicit_bzero(client->unsent + client->unsent_size, size);
	if (client->unsent_size == 0) {
		free(client->unsent);
		client->unsent = NULL;
	}
}

/* Returns how many bytes were consumed. If the client has gone, that is all of them. */
static size_t transmit(struct client *client, const char *data, size_t size)
{
	bool has_fd = client->unsent_fd >= 0;
	ssize_t sent = message_send(client->fd, data, size, &client->unsent_fd, has_fd);

	if (sent < 0 && errno == EAGAIN)
		return 0;
	/* Requests sent before a hang-up are still run; other failures end the connection. */
	if (sent < 0 && errno != EPIPE)
		shutdown(client->fd, SHUT_RDWR);
	client->unread_fds += has_fd;
	drop_unsent_fd(client);
	return sent < 0 ? size : (size_t)sent;
}

static bool queue(struct client *client, const char *data, size_t size)
{
	if (client->state == CLIENT_WATCHING && client->unsent_size > MAX_UNSENT_EVENTS)
		return false;

	char *unsent = realloc(client->unsent, client->unsent_size + size);
	if (!unsent)
		return false;
	memcpy(unsent + client->unsent_size, data, size);
	client->unsent = unsent;
	client->unsent_size += size;
	return true;
}

static bool has_read_everything(const struct client *client)
{
	int unread;

	return ioctl(client->fd, SIOCOUTQ, &unread) == 0 && unread <= 1;
}

bool client_may_get_fd(const struct client *client)
{
	return client->unread_fds < MAX_UNREAD_FDS || has_read_everything(client);
}

void client_send(struct client *client, const char *data, size_t size, int fd)
{
	if (client->unread_fds && has_read_everything(client))
		client->unread_fds = 0;
	if (fd >= 0)
		client->unsent_fd = fd;

	size_t sent = client->unsent ? 0 : transmit(client, data, size);
	if (sent == size)
		return;
	if (!queue(client, data + sent, size - sent)) {
		log_warning("dropped a client that does not read what it is sent");
		client->state = CLIENT_CLOSING;
	}
	settle(client);
}

static void send_refusal(struct client *client, const char *cause)
{
	char line[REFUSAL_SIZE];

	client_send(client, line, refusal_format(line, cause), -1);
}

static void drop_received(struct client *client)
{
	descriptors_truncate(&client->received, 0);
	client->received.some_lost = false;
}

static void close_file(void *data)
{
	int *fd = data;

	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

static void destroy_file(void *data)
{
	close_file(data);
	free(data);
}

/* The kernel takes several frames' time to free a large file in memory. */
static void drop_large_gif(struct client *client)
{
	static const struct job_type closing = { close_file, close_file, destroy_file };
	bool is_large = client->reader.keeps_gif && client->reader.gif_size >= LARGE_GIF;
	int *fd = is_large ? malloc(sizeof(*fd)) : NULL;

	if (fd) {
		*fd = reader_take_gif(&client->reader);
		job_start(client->control->jobs, &closing, fd);
	}
}

static void drop_input(struct client *client)
{
	if (client->request)
		request_detach(client->request);
	drop_large_gif(client);
	reader_finish(&client->reader);
	drop_received(client);
}

void client_dismiss(struct client *client, const char *cause)
{
	if (client->state == CLIENT_CLOSING)
		return;
	drop_input(client);
	send_refusal(client, cause);
	client_set_state(client, CLIENT_CLOSING);
}

static void act_on(struct client *client, enum reading reading, const struct error *error)
{
	if (reading == READ_NOTHING) {
		control_limit_hoarding(client->control);
		return;
	}

	client->idle_since = clock_now();
	if (client->access == ACCESS_NONE)
		client_dismiss(client, NOT_ADMITTED);
	else if (reading == READ_BROKEN)
		client_dismiss(client, error->text);
	else if (reading == READ_REFUSED)
		send_refusal(client, error->text);
	else if (reading == READ_LINE)
		request_start(client, reader_take_line(&client->reader));
	else if (reading == READ_GIF)
		request_start_gif(client, reader_take_gif(&client->reader));
	else
		request_send_capabilities(client);
	drop_received(client);
}

/* A last line needs no newline, unless the client hung up in the middle of it. */
static bool read_last_request(struct client *client, bool hung_up)
{
	struct error error;
	enum reading reading = hung_up ? READ_NOTHING : reader_end(&client->reader, &error);

	if (reading == READ_NOTHING)
		return false;
	act_on(client, reading, &error);
	return true;
}

/*
 * Peeks, and then reads only the bytes of this request, so that the descriptors that arrive belong
 * to it too.
 */
static bool read_request(struct client *client, bool hung_up)
{
	char chunk[GIF_CHUNK];
	size_t wanted = client->reader.state == READER_IN_GIF ? GIF_CHUNK : LINE_CHUNK;
	ssize_t size = recv(client->fd, chunk, wanted, MSG_PEEK);

	if (size < 0)
		return errno == EAGAIN;
	if (size == 0)
		return read_last_request(client, hung_up);

	struct error error;
	size_t used;
	enum reading reading = reader_feed(&client->reader, chunk, (size_t)size, &used, &error);
	if (message_receive(client->fd, chunk, used, &client->received) != (ssize_t)used)
		return false;
	act_on(client, reading, &error);
	return true;
}

static bool discard_input(struct client *client)
{
	char chunk[GIF_CHUNK];
	ssize_t size = recv(client->fd, chunk, sizeof(chunk), 0);

	return size > 0 || (size < 0 && errno == EAGAIN);
}

static void flush(struct client *client)
{
	drop_unsent(client, transmit(client, client->unsent, client->unsent_size));
}

void client_serve(struct client *client, uint32_t events)
{
	bool stays = true;

	if (client->unsent) {
		flush(client);
		settle(client);
	} else if (client->state == CLIENT_READING) {
		stays = read_request(client, events & EPOLLHUP);
	} else if (client->state == CLIENT_WAITING) {
		request_abandon(client->request);
	} else {
		stays = client->state == CLIENT_CLOSING && discard_input(client);
	}
	if (!stays)
		client_destroy(client);
}

static void on_timeout(evutil_socket_t fd, short events, void *data)
{
	client_destroy(data);
}

struct client *client_create(struct control *control, int fd, enum access access)
{
	struct client *client = malloc(sizeof(*client));
	if (!client)
		return NULL;
	*client = (struct client){
		.control = control,
		.fd = fd,
		.access = access,
		.interest = EPOLLIN,
		.idle_since = clock_now(),
		.timeout = evtimer_new(control->base, on_timeout, client),
		.unsent_fd = -1,
	};

	/*
	 * Without SO_OOBINLINE, out-of-band data leaves a socket readable with nothing to peek at.
	 */
	setsockopt(fd, SOL_SOCKET, SO_OOBINLINE, &(int){ 1 }, sizeof(int));

	struct epoll_event event = { client->interest, { .ptr = client } };
	if (!client->timeout || epoll_ctl(control->epoll, EPOLL_CTL_ADD, fd, &event) < 0) {
		event_release(client->timeout);
		free(client);
		return NULL;
	}
	list_prepend(&control->clients, &client->link);
	control->client_count++;
	return client;
}

void client_destroy(struct client *client)
{
	list_remove(&client->link);
	client->control->client_count--;

	drop_input(client);
	if (client->unsent)
		flush(client);
	drop_unsent(client, client->unsent_size);
	drop_unsent_fd(client);
	/* Closing is not enough while a child process still has a copy. */
	epoll_ctl(client->control->epoll, EPOLL_CTL_DEL, client->fd, NULL);
	close(client->fd);
	event_free(client->timeout);
	free(client);
}
