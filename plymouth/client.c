/* The `plymouth` command, for the scripts and display managers that call one. */
#include <endian.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "plymouth/arguments.h"
#include "plymouth/console-prompt.h"
#include "plymouth/protocol.h"

/* A splash that is silent for this long is hung, and the boot must go on without it. */
#define TIMEOUT_SECONDS 5

#define MAX_ANSWER 4096

enum status {
	STATUS_DONE,
	STATUS_FAILED,
	STATUS_WRONG_CALL,
};

static bool set_timeout(int fd, time_t seconds)
{
	struct timeval limit = { .tv_sec = seconds };

	return setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit)) == 0 &&
	       setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof(limit)) == 0;
}

/* Anybody can bind an abstract name, so only root is believed to be the splash. */
static int connect_to_splash(void)
{
	struct sockaddr_un address;
	socklen_t size = plymouth_address(&address);
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -1;
	if (set_timeout(fd, TIMEOUT_SECONDS) &&
	    connect(fd, (struct sockaddr *)&address, size) == 0 && plymouth_peer_is_root(fd))
		return fd;
	close(fd);
	return -1;
}

static bool receive(int fd, void *buffer, size_t size)
{
	return size == 0 || recv(fd, buffer, size, MSG_WAITALL) == (ssize_t)size;
}

/* The type of the reply, or -1 if none came. */
static int exchange(int fd, const struct call *call)
{
	uint8_t request[PLYMOUTH_MAX_REQUEST];
	size_t size = plymouth_encode(request, call->request, call->argument);
	uint8_t reply;

	if (send(fd, request, size, 0) != (ssize_t)size || !receive(fd, &reply, 1)) {
		fputs("plymouth: the splash does not answer\n", stderr);
		return -1;
	}
	return reply;
}

static bool receive_answer(int fd, char answer[MAX_ANSWER + 1])
{
	uint32_t length;

	if (!receive(fd, &length, sizeof(length)))
		return false;
	length = le32toh(length);
	if (length > MAX_ANSWER || !receive(fd, answer, length))
		return false;
	answer[length] = '\0';
	return answer[0] != PLYMOUTH_CANCELLED[0];
}

/* With no newline: cryptsetup takes every byte as the key. */
static bool deliver(const char *answer, const char *command)
{
	FILE *stream = command ? popen(command, "we") : stdout;
	if (!stream) {
		fprintf(stderr, "plymouth: cannot run the command: %s\n", strerror(errno));
		return false;
	}

	setbuf(stream, NULL);
	bool written = fputs(answer, stream) >= 0;
	return command ? pclose(stream) == 0 : written;
}

static bool ask_on_console(const struct call *call, char answer[MAX_ANSWER + 1])
{
	if (system(call->rescue) != 0)
		fputs("plymouth: cannot restore the console\n", stderr);
	return console_prompt_ask(call->argument ? call->argument : "Password:", answer,
				  MAX_ANSWER + 1);
}

/* `fd` is -1 if no splash runs. */
static bool get_answer(int fd, const struct call *call, char answer[MAX_ANSWER + 1])
{
	int reply = fd >= 0 && set_timeout(fd, 0) ? exchange(fd, call) : -1;

	if (reply < 0 && call->rescue)
		return ask_on_console(call, answer);
	return reply == PLYMOUTH_ANSWER && receive_answer(fd, answer);
}

static bool ask(int fd, const struct call *call)
{
	char answer[MAX_ANSWER + 1];
	bool done = false;

	for (unsigned long tried = 0; !done && (call->tries == 0 || tried < call->tries); tried++) {
		if (!get_answer(fd, call, answer))
			break;
		done = deliver(answer, call->command);
	}
	explicit_bzero(answer, sizeof(answer));
	return done;
}

static bool carry_out(int fd, const struct call *call)
{
	switch (call->request) {
	case 0:
		return true;
	case PLYMOUTH_PASSWORD:
	case PLYMOUTH_QUESTION:
	case PLYMOUTH_WATCH_KEYS:
		return ask(fd, call);
	case PLYMOUTH_QUIT:
		return set_timeout(fd, 0) && exchange(fd, call) == PLYMOUTH_ACK;
	default:
		return exchange(fd, call) == PLYMOUTH_ACK;
	}
}

/* With no splash running. */
static bool carry_out_alone(const struct call *call)
{
	return call->rescue ? ask(-1, call) : !call->request || call->request == PLYMOUTH_QUIT;
}

static void wait_for_hang_up(int fd)
{
	char byte;

	set_timeout(fd, 0);
	while (read(fd, &byte, 1) > 0)
		continue;
}

int main(int argc, char **argv)
{
	struct call call;

	if (!call_parse(&call, argc, argv))
		return STATUS_WRONG_CALL;
	if (call.help) {
		call_print_help();
		return STATUS_DONE;
	}

	signal(SIGPIPE, SIG_IGN);
	int fd = connect_to_splash();
	if (fd < 0)
		return carry_out_alone(&call) ? STATUS_DONE : STATUS_FAILED;

	bool done = carry_out(fd, &call);
	if (done && call.wait)
		wait_for_hang_up(fd);
	close(fd);
	return done ? STATUS_DONE : STATUS_FAILED;
}
