/* A real socket, with the test in the daemon's place: it decides when each request is answered. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/socket-path.h"
#include "daemon/control/private.h"
#include "tests/unit/unit.h"

#define OK "{\"ok\":true}\n"

static char folder[32];
static struct sockaddr_un address = { AF_UNIX };
static struct event_base *base;
static struct control *control;
static struct request *pending;
static int peer;

static void dispatch(void *data, struct request *request)
{
	assert_null(pending);
	pending = request;
}

/* Returns only once nothing is ready, so a loop that spins hangs the test. */
static void run_loop(void)
{
	event_base_loop(base, EVLOOP_NONBLOCK);
}

static int connect_peer(void)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);

	assert_int_equal(connect(fd, (struct sockaddr *)&address, sizeof(address)), 0);
	run_loop();
	return fd;
}

static int set_up(void **state)
{
	const struct control_options options = { address.sun_path, -1, NO_GROUP, dispatch };
	struct error error;

	snprintf(folder, sizeof(folder), "/tmp/test-control-XXXXXX");
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/control", mkdtemp(folder));
	base = event_base_new();
	control = control_create(base, &options, &error);
	peer = connect_peer();
	return 0;
}

static int tear_down(void **state)
{
	close(peer);
	control_destroy(control);
	event_base_free(base);
	return rmdir(folder);
}

static void say(const char *text, const int *fds, size_t count)
{
	assert_int_equal(message_send(peer, text, strlen(text), fds, count), strlen(text));
	run_loop();
}

static void expect(int fd, const char *text)
{
	char heard[512] = "";

	run_loop();
	assert_true(read(fd, heard, sizeof(heard) - 1) >= 0 || errno == EAGAIN);
	assert_string_equal(heard, text);
}

static struct request *take(enum command_id command)
{
	run_loop();

	struct request *request = pending;
	assert_non_null(request);
	assert_int_equal(request_invocation(request)->command, command);
	pending = NULL;
	return request;
}

static void count_call(void *data)
{
	++*(int *)data;
}

static void a_late_answer_holds_back_the_next_request(void **state)
{
	say("pause\nnonsense 'x\nstatus\n", NULL, 0);
	struct request *first = take(COMMAND_PAUSE);
	expect(peer, "");

	request_succeed(first);
	assert_null(pending);
	request_reply(take(COMMAND_STATUS), cJSON_Parse("{\"frame\":3}"));
	expect(peer, OK "{\"ok\":false,\"error\":\"the line ends before the closing '\"}\n"
			"{\"ok\":true,\"frame\":3}\n");
}

static void a_half_closed_client_gets_its_answer(void **state)
{
	int abandoned = 0;

	say("ask", NULL, 0);
	shutdown(peer, SHUT_WR);
	struct request *request = take(COMMAND_ASK);
	request_on_abandon(request, count_call, &abandoned);
	run_loop();

	request_reply_secret(request, "a\"\n\xff");
	expect(peer, "{\"ok\":true,\"answer\":\"a\\\"\\n\xff\"}\n");
	assert_int_equal(abandoned, 0);
	assert_int_equal(control->client_count, 0);
}

static void whole_lines_of_a_client_that_has_gone_are_carried_out(void **state)
{
	int abandoned = 0;

	say("ask\npause\nquit", NULL, 0);
	struct request *request = take(COMMAND_ASK);
	request_on_abandon(request, count_call, &abandoned);
	shutdown(peer, SHUT_RDWR);
	run_loop();
	assert_int_equal(abandoned, 1);

	request_fail(request, "cancelled");
	request_succeed(take(COMMAND_PAUSE));
	run_loop();
	assert_null(pending);
	assert_int_equal(abandoned, 1);
	assert_int_equal(control->client_count, 0);
}

static void descriptors_go_to_the_line_that_they_came_with(void **state)
{
	int unasked[2], asked[2];
	char byte;

	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, unasked), 0);
	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, asked), 0);
	say("pause\n", unasked, 1);
	say("play fd:none\n", NULL, 0);
	say("play fd:a\n", asked, 1);
	close(unasked[0]);
	close(asked[0]);
	assert_int_equal(read(unasked[1], &byte, 1), 0);

	request_succeed(take(COMMAND_PAUSE));
	struct request *request = take(COMMAND_PLAY);
	assert_string_equal(request_invocation(request)->arguments[0], "fd:a");
	int fd = request_take_fd(request);
	assert_int_equal(request_take_fd(request), -1);
	request_succeed(request);

	assert_int_equal(write(fd, "x", 1), 1);
	expect(asked[1], "x");
	close(fd);
	close(asked[1]);
	close(unasked[1]);
}

static void a_long_reply_waits_for_its_reader(void **state)
{
	static char text[1 << 20];
	cJSON *fields = cJSON_CreateObject();
	size_t total = 0;

	memset(text, 'x', sizeof(text) - 1);
	json_add_text(fields, "a", text);
	say("status\npause\n", NULL, 0);
	request_reply(take(COMMAND_STATUS), fields);
	run_loop();
	assert_null(pending);

	for (ssize_t size; (size = read(peer, text, sizeof(text))) > 0; run_loop())
		total += (size_t)size;
	assert_int_equal(total, sizeof(text) - 1 + strlen("{\"ok\":true,\"a\":\"\"}\n"));
	request_succeed(take(COMMAND_PAUSE));
}

static void a_watcher_that_never_reads_is_dropped(void **state)
{
	int events = 0;

	say("watch\n", NULL, 0);
	control_broadcast(control, cJSON_Parse("{\"event\":\"reload\"}"));
	expect(peer, OK "{\"event\":\"reload\"}\n");

	while (control_is_watched(control) && events++ < 100000)
		control_broadcast(control, cJSON_Parse("{\"event\":\"reload\"}"));
	assert_in_range(events, 10000, 20000);
}

static void an_idle_client_gives_way_to_the_65th(void **state)
{
	const char *refusal =
		"{\"ok\":false,\"error\":\"too many connections: the limit is 64 clients\"}\n";
	struct client *first = list_first(&control->clients, client);
	int others[65];

	for (size_t i = 0; i < 64; i++)
		others[i] = connect_peer();
	expect(others[62], "");
	expect(others[63], refusal);

	first->idle_since -= PATIENCE;
	others[64] = connect_peer();
	expect(others[64], "");
	expect(peer, refusal);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		close(others[i]);
}

static void a_failed_move_changes_nothing(void **state)
{
	char moved[sizeof(address.sun_path)];
	struct error error;

	snprintf(moved, sizeof(moved), "%s/moved", folder);
	assert_true(control_prepare_move(control, moved, &error));
	control_finish_move(control, false);
	assert_false(control_prepare_move(control, folder, &error));
	assert_true(socket_may_be_served(address.sun_path));
	assert_false(socket_may_be_served(moved));

	assert_true(control_prepare_move(control, moved, &error));
	control_finish_move(control, true);
	assert_false(socket_may_be_served(address.sun_path));
	assert_true(socket_may_be_served(moved));
	say("pause\n", NULL, 0);
	request_succeed(take(COMMAND_PAUSE));
	expect(peer, OK);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_late_answer_holds_back_the_next_request),
		TEST(a_half_closed_client_gets_its_answer),
		TEST(whole_lines_of_a_client_that_has_gone_are_carried_out),
		TEST(descriptors_go_to_the_line_that_they_came_with),
		TEST(a_long_reply_waits_for_its_reader),
		TEST(a_watcher_that_never_reads_is_dropped),
		TEST(an_idle_client_gives_way_to_the_65th),
		TEST(a_failed_move_changes_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
