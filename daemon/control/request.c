/* From a line to the daemon's dispatch, and from its answer back to a line. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/words.h"
#include "daemon/control/private.h"

#define OK_OPENING "{\"ok\":true"
#define OK_REPLY OK_OPENING "}\n"
#define NO_MEMORY_REPLY "{\"ok\":false,\"error\":\"out of memory\"}\n"

/* A byte takes at most the six of \u001b, and cJSON wants a few to spare. */
#define JSON_STRING_ROOM(length) (6 * (length) + 8)

#define GIF_REQUEST "play " DESCRIPTOR_PREFIX "(socket)"
#define MAX_CAPABILITIES 64

struct request {
	struct client *client; /* NULL once it has been dropped */
	bool privileged;
	char *line;
	char **words;
	struct invocation invocation;
	struct descriptors descriptors;
	size_t taken; /* of the descriptors */
	void (*abandoned)(void *data);
	void *abandoned_data;
};

static void request_destroy(struct request *request)
{
	for (int fd; (fd = request_take_fd(request)) >= 0;)
		close(fd);
	free(request->words);
	free(request->line);
	free(request);
}

static size_t count_wanted_descriptors(const struct invocation *invocation)
{
	size_t count = 0;

	if (invocation->command != COMMAND_PLAY)
		return 0;
	for (size_t i = 0; i < invocation->argument_count; i++)
		count += !strncmp(invocation->arguments[i], DESCRIPTOR_PREFIX,
				  strlen(DESCRIPTOR_PREFIX));
	return count;
}

static bool claim_descriptors(struct request *request, struct descriptors *received,
			      struct error *error)
{
	size_t wanted = count_wanted_descriptors(&request->invocation);

	if (wanted > MESSAGE_MAX_DESCRIPTORS)
		return error_set(error, "the request is past the limit of %d descriptors",
				 MESSAGE_MAX_DESCRIPTORS);
	if (wanted && received->some_lost)
		return error_set(error, "the daemon has no room for so many descriptors");
	if (wanted > received->count)
		return error_set(error, "the request names %zu descriptors, but %zu came with it",
				 wanted, received->count);

	descriptors_truncate(received, wanted);
	request->descriptors = *received;
	received->count = 0;
	return true;
}

static bool parse(struct request *request, struct error *error)
{
	size_t count;

	request->words = words_split(request->line, &count, error);
	return request->words &&
	       command_parse(request->words, count, FROM_SOCKET, &request->invocation, error) &&
	       claim_descriptors(request, &request->client->received, error);
}

void request_start(struct client *client, char *line)
{
	struct request *request = line ? calloc(1, sizeof(*request)) : NULL;
	struct error error;

	if (!request) {
		free(line);
		client_send(client, NO_MEMORY_REPLY, strlen(NO_MEMORY_REPLY), -1);
		return;
	}
	request->client = client;
	request->privileged = client->access == ACCESS_PRIVILEGED;
	request->line = line;
	client->request = request;

	if (!parse(request, &error)) {
		request_fail(request, "%s", error.text);
	} else if (request->invocation.command == COMMAND_WATCH) {
		request_succeed(request);
		client_set_state(client, CLIENT_WATCHING);
	} else {
		client->control->dispatch(client->control->data, request);
		if (client->request)
			client_set_state(client, CLIENT_WAITING);
	}
}

void request_start_gif(struct client *client, int gif_fd)
{
	descriptors_truncate(&client->received, 0);
	client->received = (struct descriptors){ { gif_fd }, .count = 1 };
	request_start(client, strdup(GIF_REQUEST));
}

void request_send_capabilities(struct client *client)
{
	const struct control *control = client->control;
	struct capability outputs[MAX_CAPABILITIES];
	size_t count = control->capabilities(control->data, outputs, MAX_CAPABILITIES);
	char reply[MAX_CAPABILITIES * 48];
	char *end = stpcpy(reply, "#89a;0");

	for (size_t i = 0; i < MIN(count, MAX_CAPABILITIES); i++)
		end += sprintf(end, ";0,%d,%d,%d,0", outputs[i].width, outputs[i].height,
			       outputs[i].bits);
	*end++ = '\r';
	client_send(client, reply, (size_t)(end - reply), -1);
}

const struct invocation *request_invocation(const struct request *request)
{
	return &request->invocation;
}

bool request_is_privileged(const struct request *request)
{
	return request->privileged;
}

int request_take_fd(struct request *request)
{
	if (request->taken == request->descriptors.count)
		return -1;
	return request->descriptors.fds[request->taken++];
}

void request_on_abandon(struct request *request, void (*abandoned)(void *data), void *data)
{
	request->abandoned = abandoned;
	request->abandoned_data = data;
}

void request_abandon(struct request *request)
{
	void (*abandoned)(void *data) = request->abandoned;

	request->abandoned = NULL;
	if (abandoned)
		abandoned(request->abandoned_data);
}

void request_detach(struct request *request)
{
	request->client->request = NULL;
	request->client = NULL;
	request_abandon(request);
}

/* `line` is NULL if it could not be allocated. */
static void answer(struct request *request, const char *line, int fd)
{
	struct client *client = request->client;

	if (fd >= 0 && !(client && line)) {
		close(fd);
		fd = -1;
	}
	request_destroy(request);
	if (!client)
		return;

	line = line ? line : NO_MEMORY_REPLY;
	client->request = NULL;
	client_send(client, line, strlen(line), fd);
	if (client->state == CLIENT_WAITING)
		client_set_state(client, CLIENT_READING);
}

void request_succeed(struct request *request)
{
	answer(request, OK_REPLY, -1);
}

size_t refusal_format(char line[REFUSAL_SIZE], const char *cause)
{
	cJSON *text = json_text(cause, strnlen(cause, sizeof(struct error)));
	char *end = stpcpy(line, "{\"ok\":false,\"error\":");

	if (text && cJSON_PrintPreallocated(text, end, JSON_STRING_ROOM(sizeof(struct error)), 0))
		end = stpcpy(strchr(end, '\0'), "}\n");
	else
		end = stpcpy(line, NO_MEMORY_REPLY);
	cJSON_Delete(text);
	return (size_t)(end - line);
}

void request_fail(struct request *request, const char *format, ...)
{
	char line[REFUSAL_SIZE];
	struct error cause;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause.text, sizeof(cause.text), format, arguments);
	va_end(arguments);
	refusal_format(line, cause.text);
	answer(request, line, -1);
}

void request_reply(struct request *request, cJSON *fields)
{
	request_reply_fd(request, fields, -1);
}

void request_reply_fd(struct request *request, cJSON *fields, int fd)
{
	if (fd >= 0 && request->client && !client_may_get_fd(request->client)) {
		close(fd);
		cJSON_Delete(fields);
		request_fail(request, "read the earlier replies and their descriptors first");
		return;
	}

	char *object = fields ? cJSON_PrintUnformatted(fields) : NULL;
	char *line = NULL;
	if (object &&
	    asprintf(&line, OK_OPENING "%s%s\n", fields->child ? "," : "", object + 1) < 0)
		line = NULL;
	answer(request, line, fd);
	free(line);
	free(object);
	cJSON_Delete(fields);
}

/* cJSON's own buffers would be freed unwiped, so it gets only a reference and a buffer of ours. */
void request_reply_secret(struct request *request, const char *secret)
{
	static const char opening[] = OK_OPENING ",\"answer\":";
	size_t room = JSON_STRING_ROOM(strlen(secret));
	size_t size = sizeof(opening) + room;
	cJSON *text = cJSON_CreateStringReference(secret);
	char *line = malloc(size);
	bool ok =
		text && line && cJSON_PrintPreallocated(text, stpcpy(line, opening), (int)room, 0);

	if (ok)
		stpcpy(strchr(line, '\0'), "}\n");
	answer(request, ok ? line : NULL, -1);
	if (line)
		explicit_bzero(line, size);
	free(line);
	cJSON_Delete(text);
}
