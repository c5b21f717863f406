/*
 * Sends the input to a real control socket twice: whole and answered at once, then in pieces and
 * answered late. The replies must be the same and well formed, and no descriptor may be left.
 */
#include <assert.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/socket-path.h"
#include "common/words.h"
#include "daemon/control/control.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/tmp/fuzz-control-XXXXXX";
static struct sockaddr_un address = { AF_UNIX };
static struct event_base *base;
static struct control *control;
static struct request *pending;
static bool answers_late;

/* Replies with the arguments, so that a difference in parsing shows. */
static void echo(struct request *request)
{
	const struct invocation *invocation = request_invocation(request);
	cJSON *fields = cJSON_CreateObject();

	json_add_text(fields, "output", invocation->output);
	for (size_t i = 0; i < invocation->argument_count; i++)
		json_add_text(fields, "argument", invocation->arguments[i]);
	request_reply(request, fields);
}

static void dispatch(void *data, struct request *request)
{
	assert(!pending);
	if (answers_late)
		pending = request;
	else
		echo(request);
}

static size_t capabilities(void *data, struct capability *outputs, size_t room)
{
	outputs[0] = (struct capability){ 640, 480, 24 };
	return 1;
}

static void stop(void)
{
	control_destroy(control);
	event_base_free(base);
	rmdir(folder);
}

static void start(void)
{
	const struct control_options options = { address.sun_path, -1, NO_GROUP, dispatch,
						 capabilities };
	struct error error;

	if (!mkdtemp(folder))
		abort();
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/control", folder);
	base = event_base_new();
	control = control_create(base, &options, &error);
	assert(control);
	atexit(stop);
}

/* Runs the daemon's side until it has nothing to do. False once it has closed the connection. */
static bool converse(int fd, FILE *replies)
{
	for (bool busy = true; busy;) {
		char chunk[4096];

		event_base_loop(base, EVLOOP_NONBLOCK);
		busy = pending;
		if (pending)
			echo(pending);
		pending = NULL;

		ssize_t size = read(fd, chunk, sizeof(chunk));
		if (size == 0 || (size < 0 && errno != EAGAIN))
			return false;
		if (size > 0)
			fwrite(chunk, 1, (size_t)size, replies);
		busy |= size > 0;
	}
	return true;
}

static char *exchange(const uint8_t *data, size_t size, size_t piece)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
	char *text = NULL;
	size_t length;
	FILE *replies = open_memstream(&text, &length);
	bool open = connect(fd, (struct sockaddr *)&address, sizeof(address)) == 0;

	assert(open);
	for (size_t done = 0; open && done < size; done += piece) {
		send(fd, data + done, MIN(piece, size - done), MSG_NOSIGNAL);
		open = converse(fd, replies);
	}
	shutdown(fd, SHUT_WR);
	open = converse(fd, replies);
	assert(!open || control_is_watched(control));

	close(fd);
	event_base_loop(base, EVLOOP_NONBLOCK);
	fclose(replies);
	return text;
}

static void check_form(const char *replies)
{
	static const char capability_reply[] = "#89a;0;0,640,480,24,0\r";

	while (*replies) {
		if (strncmp(replies, capability_reply, strlen(capability_reply)) == 0) {
			replies += strlen(capability_reply);
			continue;
		}

		const char *newline = strchr(replies, '\n');
		assert(newline);
		cJSON *reply = cJSON_ParseWithLength(replies, (size_t)(newline - replies));
		assert(cJSON_IsBool(cJSON_GetObjectItem(reply, "ok")));
		cJSON_Delete(reply);
		replies = newline + 1;
	}
}

static void check_quoting(const uint8_t *data, size_t size)
{
	char *word = strndup((const char *)data, size);
	char *line = NULL;
	size_t length, count;
	FILE *stream = open_memstream(&line, &length);
	struct error error;

	words_quote(stream, word);
	fclose(stream);
	assert(!strchr(line, '\n'));

	char **words = words_split(line, &count, &error);
	assert(words && count == 1 && strcmp(words[0], word) == 0);
	free(words);
	free(line);
	free(word);
}

/* A leak of any of the few that an exchange uses moves this number. */
static int fourth_free_descriptor(void)
{
	int fds[4];

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		fds[i] = dup(STDERR_FILENO);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		close(fds[i]);
	return fds[3];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!control)
		start();
	if (size == 0)
		return 0;

	int free_before = fourth_free_descriptor();
	answers_late = false;
	char *whole = exchange(data, size, size);
	answers_late = true;
	char *in_pieces = exchange(data, size, 1 + size / 16 + data[size - 1] % 4);

	assert(strcmp(whole, in_pieces) == 0);
	assert(fourth_free_descriptor() == free_before);
	check_form(whole);
	check_quoting(data, size);
	free(whole);
	free(in_pieces);
	return 0;
}
