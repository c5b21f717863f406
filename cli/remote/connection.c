#include "cli/remote/connection.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/socket-path.h"

/*
 * An answer may rightly take any time: somebody has to type it, or an outro has to end. So after a
 * spell of silence the daemon is asked on a second connection, and only has to answer that.
 */
#define SILENCE_MS 2000
#define SIGN_OF_LIFE_S 6

#define FIRST_CAPACITY 16384

static int connect_to(const struct sockaddr_un *address)
{
	/* It bounds connect() too, which waits while a hung daemon's queue is full. */
	const struct timeval timeout = { SIGN_OF_LIFE_S };
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd >= 0 && (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout)) < 0 ||
			connect(fd, (const struct sockaddr *)address, sizeof(*address)) < 0)) {
		close(fd);
		return -1;
	}
	return fd;
}

static bool fail_with_errno(const struct connection *connection, struct error *error)
{
	const char *path = connection->address.sun_path;

	if (errno == EAGAIN)
		return error_set(error, "the daemon on %s does not answer: it is hung or stopped",
				 path);
	if (errno == EACCES)
		return error_set(error,
				 "%s: permission denied; it is for root, the daemon's user and "
				 "[control] group",
				 path);
	return error_set(error, "%s: %s", path, strerror(errno));
}

enum exit_status connection_open(struct connection *connection, const struct cli_options *options,
				 bool may_start, struct error *error)
{
	struct sockaddr_un addresses[2];
	size_t count =
		socket_addresses_for_client(options->socket, options->splash, addresses, error);

	*connection = (struct connection){ .fd = -1 };
	if (count == 0)
		return STATUS_WRONG_CALL;

	for (size_t i = 0; i < count; i++) {
		if (!may_start && !socket_may_be_served(addresses[i].sun_path))
			continue;
		connection->address = addresses[i];
		connection->fd = connect_to(&addresses[i]);
		if (connection->fd >= 0)
			return STATUS_DONE;
		if (errno != ENOENT && errno != ENOTDIR && errno != ECONNREFUSED) {
			fail_with_errno(connection, error);
			return STATUS_FAILED;
		}
	}
	error_format(error, "no daemon is running on %s%s%s; start flipbookd, or give --socket",
		     addresses[0].sun_path, count > 1 ? " or " : "",
		     count > 1 ? addresses[1].sun_path : "");
	return STATUS_NO_DAEMON;
}

static void free_buffer(struct connection *connection)
{
	if (connection->buffer)
		explicit_bzero(connection->buffer, connection->capacity);
	free(connection->buffer);
}

void connection_close(struct connection *connection)
{
	if (connection->fd >= 0)
		close(connection->fd);
	descriptors_truncate(&connection->descriptors, 0);
	free_buffer(connection);
}

bool connection_send(struct connection *connection, const struct request *request,
		     struct error *error)
{
	for (size_t done = 0; done < request->length;) {
		ssize_t sent = message_send(connection->fd, request->line + done,
					    request->length - done, request->descriptors.fds,
					    done ? 0 : request->descriptors.count);

		if (sent >= 0)
			done += (size_t)sent;
		else if (errno == EPIPE || errno == ECONNRESET)
			break; /* A daemon that turns us away has left the reason to be read. */
		else if (errno != EINTR)
			return fail_with_errno(connection, error);
	}
	return true;
}

/* False with errno. */
static bool await_reply(const struct connection *connection)
{
	struct pollfd waits[] = { { connection->fd, POLLIN }, { -1, POLLIN } };

	while (poll(waits, 1, SILENCE_MS) == 0) {
		int probe = connect_to(&connection->address);

		/* A socket that has moved says nothing about the daemon. */
		if (probe < 0 && errno != EAGAIN)
			continue;
		if (probe < 0)
			return false;

		message_send(probe, "\n", 1, NULL, 0);
		waits[1].fd = probe;
		bool lives = poll(waits, ARRAY_SIZE(waits), SIGN_OF_LIFE_S * 1000) != 0;
		close(probe);
		if (!lives) {
			errno = EAGAIN;
			return false;
		}
	}
	return true;
}

/* Not by realloc(), which would leave a secret behind. */
static bool make_room(struct connection *connection)
{
	if (connection->size < connection->capacity)
		return true;

	size_t capacity = MAX(2 * connection->capacity, FIRST_CAPACITY);
	char *buffer = malloc(capacity);
	if (!buffer)
		return false;
	if (connection->buffer)
		memcpy(buffer, connection->buffer, connection->size);
	free_buffer(connection);
	connection->buffer = buffer;
	connection->capacity = capacity;
	return true;
}

static bool receive(struct connection *connection, struct error *error)
{
	ssize_t size =
		message_receive(connection->fd, connection->buffer + connection->size,
				connection->capacity - connection->size, &connection->descriptors);

	if (size == 0 || (size < 0 && errno == ECONNRESET)) {
		connection->closed = true;
		return error_set(error, "the daemon closed the connection without an answer");
	}
	if (size < 0)
		return errno == EINTR || fail_with_errno(connection, error);
	connection->size += (size_t)size;
	return true;
}

static const char *read_line(struct connection *connection, bool is_reply, struct error *error)
{
	if (connection->line_size) {
		connection->size -= connection->line_size;
		memmove(connection->buffer, connection->buffer + connection->line_size,
			connection->size);
		connection->line_size = 0;
	}

	do {
		if (!make_room(connection)) {
			error_no_memory(error);
			return NULL;
		}

		char *newline = memchr(connection->buffer, '\n', connection->size);
		if (newline) {
			*newline = '\0';
			connection->line_size = (size_t)(newline - connection->buffer) + 1;
			return connection->buffer;
		}
		if (is_reply && !await_reply(connection)) {
			fail_with_errno(connection, error);
			return NULL;
		}
	} while (receive(connection, error));
	return NULL;
}

const char *connection_read_reply(struct connection *connection, struct error *error)
{
	return read_line(connection, true, error);
}

const char *connection_read_event(struct connection *connection, struct error *error)
{
	return read_line(connection, false, error);
}

void connection_await_close(const struct connection *connection)
{
	poll(&(struct pollfd){ connection->fd, POLLRDHUP }, 1, SILENCE_MS);
}

bool connection_outlived_daemon(const struct connection *connection)
{
	return connection->closed && !socket_may_be_served(connection->address.sun_path);
}
