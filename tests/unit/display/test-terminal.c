/* The terminal back end on a pseudo-terminal. */
#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/display/cells.h"
#include "tests/unit/display/viewer.h"

#define BLOCK u8"\u2580"

static int master, slave;
static char received[1 << 20];

static int set_up(void **state)
{
	received[0] = '\0';
	return openpty(&master, &slave, NULL, NULL, &(struct winsize){ 4, 10 }) < 0 ||
	       fcntl(master, F_SETFL, O_NONBLOCK) < 0;
}

static int tear_down(void **state)
{
	viewer_stop();
	close(master);
	close(slave);
	return 0;
}

static void start(void)
{
	int saved = dup(STDOUT_FILENO);

	fflush(stdout);
	dup2(slave, STDOUT_FILENO);
	viewer.grey = 7;
	viewer_start(&(struct device){ DEVICE_TERMINAL });
	dup2(saved, STDOUT_FILENO);
	close(saved);
}

static unsigned count_received(const char *text)
{
	size_t length = strlen(received);
	ssize_t count = read(master, received + length, sizeof(received) - length - 1);
	unsigned found = 0;

	if (count > 0)
		received[length + (size_t)count] = '\0';
	for (const char *at = received; *at; at++)
		found += *at == *text && strncmp(at, text, strlen(text)) == 0;
	return found;
}

static void only_changed_cells_and_colours_are_sent(void **state)
{
	uint8_t pixels[2][3][4] = { { { 3, 2, 1 }, { 3, 2, 1 }, { 3, 2, 1 } } };
	struct surface picture = { pixels[0][0], 3, 2, sizeof(pixels[0]), PIXEL_FORMAT_XRGB8888 };
	struct rect whole = { 0, 0, 3, 2 };
	struct cell shown[3] = { 0 };
	char text[3 * CELL_MAX_BYTES];

	cells_encode(shown, &picture, whole, text);
	assert_string_equal(text, "\033[1;1H\033[38;2;1;2;3m\033[48;2;0;0;0m" BLOCK BLOCK BLOCK);
	assert_int_equal(cells_encode(shown, &picture, whole, text), 0);
	pixels[1][2][1] = 255;
	cells_encode(shown, &picture, (struct rect){ 1, 1, 2, 1 }, text);
	assert_string_equal(text, "\033[1;3H\033[38;2;1;2;3m\033[48;2;0;255;0m" BLOCK);
}

static void the_picture_follows_the_window(void **state)
{
	start();
	assert_int_equal(output_info(viewer.outputs[0])->height, 8);
	run_until(count_received(BLOCK) == 40);

	ioctl(master, TIOCSWINSZ, &(struct winsize){ 5, 20 });
	raise(SIGWINCH);
	run_until(count_received(BLOCK) == 140);
	assert_int_equal(output_info(viewer.outputs[0])->width, 20);
}

static void keys_arrive_unechoed_and_the_terminal_is_restored(void **state)
{
	struct termios before = { 0 }, after = { 0 };

	tcgetattr(slave, &before);
	start();
	assert_int_equal(write(master, "z\r", 2), 2);
	run_until(strcmp(viewer.keys, "z\n") == 0);

	display_destroy(viewer.display, false);
	viewer.display = NULL;
	run_until(count_received("\033[?25h\033[?1049l"));
	assert_int_equal(count_received("z"), 0);
	tcgetattr(slave, &after);
	assert_memory_equal(&before, &after, sizeof(before));
	assert_false(fcntl(slave, F_GETFL) & O_NONBLOCK);
}

static void a_terminal_that_does_not_read_is_sent_the_latest_picture_when_it_does(void **state)
{
	struct rect whole = { 0, 0, 300, 200 };

	ioctl(master, TIOCSWINSZ, &(struct winsize){ 100, 300 });
	start();
	for (viewer.grey = 10; viewer.grey <= 50; viewer.grey++)
		run_until(viewer_present(viewer.outputs[0], whole));
	run_until(count_received("38;2;50;50;50m"));
	assert_int_equal(count_received("38;2;30;30;30m"), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(only_changed_cells_and_colours_are_sent, set_up,
						tear_down),
		cmocka_unit_test_setup_teardown(the_picture_follows_the_window, set_up, tear_down),
		cmocka_unit_test_setup_teardown(keys_arrive_unechoed_and_the_terminal_is_restored,
						set_up, tear_down),
		cmocka_unit_test_setup_teardown(
			a_terminal_that_does_not_read_is_sent_the_latest_picture_when_it_does,
			set_up, tear_down),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
