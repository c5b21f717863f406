#include "cli/remote/remote.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/remote/connection.h"
#include "cli/remote/report.h"
#include "common/file.h"

#define MAX_SCREENSHOT_SIDE 32768

/* One request and its reply. */
struct exchange {
	const struct cli_options *options;
	struct invocation invocation;
	struct connection connection;
	const char *line;
	cJSON *reply;
	struct error error;
};

static bool screenshot_goes_to_stdout(const struct invocation *invocation)
{
	return invocation->command == COMMAND_SCREENSHOT &&
	       strcmp(invocation->arguments[0], "-") == 0;
}

static bool check_call(struct exchange *exchange)
{
	bool json = exchange->options->json;

	if (json && exchange->invocation.prometheus)
		return error_set(&exchange->error, "give either --json or --prometheus");
	if (screenshot_goes_to_stdout(&exchange->invocation) && (json || isatty(STDOUT_FILENO)))
		return error_set(&exchange->error, "the PNG needs standard output to be a file or "
						   "a pipe of its own; name a FILE.png");
	return true;
}

static bool ask_daemon(struct exchange *exchange, const struct request *request)
{
	struct error *error = &exchange->error;

	if (!connection_send(&exchange->connection, request, error))
		return false;
	exchange->line = connection_read_reply(&exchange->connection, error);
	if (!exchange->line)
		return false;

	exchange->reply = cJSON_Parse(exchange->line);
	if (!cJSON_IsBool(field(exchange->reply, "ok")))
		return error_set(error, "what answers on %s is not flipbookd",
				 exchange->connection.address.sun_path);
	return field_is_true(exchange->reply, "ok") ||
	       error_set(error, "%s", field_text(exchange->reply, "error", "refused"));
}

static bool save_screenshot(struct exchange *exchange)
{
	const struct descriptors *descriptors = &exchange->connection.descriptors;
	const char *path = exchange->invocation.arguments[0];
	double width = field_number(exchange->reply, "width");
	double height = field_number(exchange->reply, "height");
	struct error *error = &exchange->error;
	struct bytes pixels;

	if (descriptors->count != 1 || MIN(width, height) < 1 ||
	    MAX(width, height) > MAX_SCREENSHOT_SIDE)
		return error_set(error, "the daemon sent no picture");

	struct bitmap picture = { .width = (int)width, .height = (int)height };
	size_t size = (size_t)picture.width * (size_t)picture.height * 3;
	if (!file_read_fd(descriptors->fds[0], size, &pixels, error))
		return error_set(error, "the daemon's picture: %s", error->text);

	picture.pixels = pixels.data;
	bool ok = pixels.size == size ? save_png(path, &picture, error)
				      : error_set(error, "the daemon's picture is cut short");
	free(pixels.data);
	return ok || error_set(error, "%s: %s", path, error->text);
}

static bool relay_events(struct exchange *exchange)
{
	struct connection *connection = &exchange->connection;

	for (const char *line; (line = connection_read_event(connection, &exchange->error));) {
		if (puts(line) < 0 || fflush(stdout) != 0)
			return error_set(&exchange->error, "cannot write to standard output: %s",
					 strerror(errno));
	}
	if (!connection->closed)
		return false;
	return connection_outlived_daemon(connection) ||
	       error_set(&exchange->error, "the daemon ended the watch; events may be missing");
}

static void print_warning(const cJSON *warning)
{
	if (cJSON_IsString(warning))
		complain("warning: %s", warning->valuestring);
}

static void print_reply(const struct exchange *exchange)
{
	const cJSON *reply = exchange->reply, *warning;
	enum command_id command = exchange->invocation.command;
	const cJSON *warnings = command == COMMAND_RELOAD ? field(reply, "warnings") : NULL;

	print_warning(field(reply, "warning"));
	cJSON_ArrayForEach(warning, warnings)
		print_warning(warning);

	if (exchange->options->json)
		puts(exchange->line);
	else if (exchange->invocation.prometheus)
		report_metrics(reply);
	else if (command == COMMAND_STATUS)
		report_status(reply);
	else if (command == COMMAND_OUTPUTS)
		report_outputs(reply);
	else if (command == COMMAND_SCHEDULE)
		report_schedule(reply);
	else if (command == COMMAND_ASK) /* In a pipe, a newline would become part of a key. */
		printf("%s%s", field_text(reply, "answer", ""), isatty(STDOUT_FILENO) ? "\n" : "");
}

static bool use_reply(struct exchange *exchange)
{
	enum command_id command = exchange->invocation.command;

	if (command == COMMAND_WATCH)
		return relay_events(exchange);
	if (command == COMMAND_SCREENSHOT && !save_screenshot(exchange))
		return false;
	if (command == COMMAND_QUIT)
		connection_await_close(&exchange->connection);
	print_reply(exchange);
	return true;
}

static enum exit_status carry_out(struct exchange *exchange, const struct request *request)
{
	bool quits = exchange->invocation.command == COMMAND_QUIT;
	enum exit_status status =
		connection_open(&exchange->connection, exchange->options, !quits, &exchange->error);

	if (status == STATUS_DONE && !(ask_daemon(exchange, request) && use_reply(exchange)))
		status = STATUS_FAILED;

	/* A daemon that is not there, or ended before it could answer, has done as it was asked. */
	if (quits &&
	    (status == STATUS_NO_DAEMON || connection_outlived_daemon(&exchange->connection))) {
		if (exchange->options->json)
			puts("{\"ok\":true}");
		status = STATUS_DONE;
	}

	char *secret = cJSON_GetStringValue(field(exchange->reply, "answer"));
	if (secret)
		explicit_bzero(secret, strlen(secret));
	cJSON_Delete(exchange->reply);
	connection_close(&exchange->connection);
	return status;
}

enum exit_status remote_run(const struct cli_options *options, int argc, char **argv)
{
	struct exchange exchange = { options };
	struct error *error = &exchange.error;
	struct request request;

	if (!command_parse(argv, (size_t)argc, FROM_COMMAND_LINE, &exchange.invocation, error) ||
	    !check_call(&exchange)) {
		error_format(error, "%s (see `flipbook %s --help`)", error->text, argv[0]);
		return fail(options, STATUS_WRONG_CALL, error->text);
	}

	/* Before connecting, since standard input may take its time. */
	enum exit_status status = STATUS_FAILED;
	if (request_init(&request, &exchange.invocation, error))
		status = carry_out(&exchange, &request);
	request_finish(&request);
	return status == STATUS_DONE ? status : fail(options, status, error->text);
}
