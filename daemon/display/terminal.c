/* The terminal on stdout as an output. One that is slow is sent fewer frames, never waited for. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/file.h"
#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/display/cells.h"
#include "daemon/display/describe.h"
#include "daemon/display/keyboard.h"

#define NAME "terminal"
#define DRAIN_TIMEOUT SECOND

/* The alternate screen, the cursor and line wrap. */
#define ENTER "\033[?1049h\033[?25l\033[?7l"
#define LEAVE "\033[0m\033[?7h\033[?25h\033[?1049l"
#define CLEAR "\033[0m\033[2J"
#define NEW_LINE "\033[0m\r\n"

struct terminal {
	struct display *display;
	int fd;
	int saved_flags;
	int saved_stderr; /* -1 unless messages are being held back */
	bool entered;
	struct keyboard *keyboard;
	struct event *writable, *resized;

	struct mode size; /* in pixels */
	struct output output;
	struct cell *shown;
	char *text;

	/* What is left to do, in this order. */
	const char *unsent;
	size_t unsent_size;
	bool must_clear;
	struct rect dirty;
};

static void queue(struct terminal *terminal, const char *text)
{
	terminal->unsent = text;
	terminal->unsent_size = strlen(text);
}

static void forget_cells(struct terminal *terminal)
{
	size_t count = (size_t)terminal->size.width * (size_t)terminal->size.height;

	if (terminal->shown)
		memset(terminal->shown, 0, count / PIXELS_PER_CELL * sizeof(struct cell));
}

/* False if there is nothing more to send. */
static bool queue_next(struct terminal *terminal)
{
	struct surface picture;

	if (terminal->must_clear) {
		terminal->must_clear = false;
		forget_cells(terminal);
		queue(terminal, CLEAR);
	} else if (!rect_empty(terminal->dirty) &&
		   output_front_buffer(&terminal->output, &picture)) {
		terminal->unsent = terminal->text;
		terminal->unsent_size =
			cells_encode(terminal->shown, &picture, terminal->dirty, terminal->text);
		terminal->dirty = (struct rect){ 0 };
	}
	return terminal->unsent_size > 0;
}

/* False if the terminal can take no more for now. */
static bool send_some(struct terminal *terminal)
{
	while (terminal->unsent_size || queue_next(terminal)) {
		ssize_t count = write(terminal->fd, terminal->unsent, terminal->unsent_size);

		if (count >= 0) {
			terminal->unsent += count;
			terminal->unsent_size -= (size_t)count;
		} else if (errno == EAGAIN || errno == EINTR) {
			return false;
		} else {
			log_warning("cannot write to the terminal: %s", strerror(errno));
			terminal->unsent_size = 0;
			forget_cells(terminal);
		}
	}
	return true;
}

static void send_from_loop(struct terminal *terminal)
{
	if (!send_some(terminal))
		event_add(terminal->writable, NULL);
}

static void send_before(struct terminal *terminal, int64_t deadline)
{
	struct pollfd writable = { terminal->fd, POLLOUT };

	while (!send_some(terminal) && clock_now() < deadline)
		poll(&writable, 1, 10);
}

static void handle_writable(evutil_socket_t fd, short events, void *data)
{
	send_from_loop(data);
}

static void terminal_present(void *owner, struct rect damage)
{
	struct terminal *terminal = owner;

	terminal->dirty = rect_union(terminal->dirty, damage);
	send_from_loop(terminal);
	output_presented(&terminal->output);
}

static void terminal_clear(void *owner)
{
	struct terminal *terminal = owner;

	terminal->must_clear = true;
	terminal->dirty = (struct rect){ 0 };
	send_from_loop(terminal);
}

static const struct output_ops terminal_ops = { terminal_present, terminal_clear };

static struct mode measure(int fd)
{
	struct winsize window;

	if (ioctl(fd, TIOCGWINSZ, &window) < 0 || !window.ws_col || !window.ws_row)
		window = (struct winsize){ .ws_row = 24, .ws_col = 80 };
	return (struct mode){ MIN(window.ws_col, CELLS_MAX_SIDE),
			      MIN(window.ws_row, CELLS_MAX_SIDE) * PIXELS_PER_CELL };
}

static void remove_output(struct terminal *terminal)
{
	output_finish(&terminal->output);
	/* The next escape sequence ends one that this cuts short. */
	if (terminal->text)
		terminal->unsent_size = 0;
	free(terminal->shown);
	free(terminal->text);
	terminal->shown = NULL;
	terminal->text = NULL;
}

static bool add_output(struct terminal *terminal)
{
	struct mode size = terminal->size;
	size_t cells = (size_t)size.width * (size_t)size.height / PIXELS_PER_CELL;

	terminal->output = (struct output){
		.info = { NAME, "terminal", size.width, size.height, PIXEL_FORMAT_XRGB8888 },
		.ops = &terminal_ops,
		.owner = terminal,
	};
	terminal->shown = calloc(cells, sizeof(struct cell));
	terminal->text = calloc(cells, CELL_MAX_BYTES);
	if (!terminal->shown || !terminal->text || !output_allocate(&terminal->output) ||
	    !output_init(&terminal->output, terminal->display)) {
		remove_output(terminal);
		return false;
	}
	output_announce(&terminal->output, display_is_wanted(terminal->display));
	return true;
}

static bool follow_wish(struct terminal *terminal)
{
	if (!display_wish(terminal->display, NAME).enabled) {
		remove_output(terminal);
		terminal_clear(terminal);
		return true;
	}
	if (!terminal->output.announced)
		return add_output(terminal);
	output_set_available(&terminal->output, display_is_wanted(terminal->display));
	return true;
}

static void terminal_update(void *state)
{
	if (!follow_wish(state))
		log_error(NAME ": out of memory");
}

static void terminal_refresh(void *state)
{
	struct terminal *terminal = state;

	remove_output(terminal);
	terminal->size = measure(terminal->fd);
	terminal_update(terminal);
}

static void handle_resized(evutil_socket_t signal, short events, void *data)
{
	terminal_refresh(data);
}

/* Messages would scroll the picture, and wait for a slow terminal: they are printed at the end. */
static void hold_messages(struct terminal *terminal)
{
	if (!isatty(terminal->fd) || !isatty(STDERR_FILENO))
		return;

	int held = memfd_create("messages", MFD_CLOEXEC);
	if (held < 0)
		return;
	terminal->saved_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
	if (terminal->saved_stderr >= 0)
		dup2(held, STDERR_FILENO);
	close(held);
}

static void print_held_messages(struct terminal *terminal, int64_t deadline)
{
	struct bytes messages;
	struct error error;

	if (terminal->saved_stderr < 0)
		return;
	if (file_read_fd(STDERR_FILENO, INT32_MAX, &messages, &error)) {
		queue(terminal, (const char *)messages.data);
		send_before(terminal, deadline);
		free(messages.data);
	}
	dup2(terminal->saved_stderr, STDERR_FILENO);
	close(terminal->saved_stderr);
}

static void leave_screen(struct terminal *terminal, bool keep)
{
	int64_t deadline = clock_now() + DRAIN_TIMEOUT;

	terminal->dirty = (struct rect){ 0 };
	terminal->must_clear = false;
	send_before(terminal, deadline - DRAIN_TIMEOUT / 2);
	queue(terminal, LEAVE);
	if (keep && terminal->output.powered) {
		forget_cells(terminal);
		terminal->dirty =
			(struct rect){ 0, 0, terminal->size.width, terminal->size.height };
		send_before(terminal, deadline);
		queue(terminal, NEW_LINE);
	}
	send_before(terminal, deadline);
	print_held_messages(terminal, deadline);
}

static void terminal_destroy(void *state, bool keep)
{
	struct terminal *terminal = state;

	if (terminal->entered)
		leave_screen(terminal, keep);
	remove_output(terminal);
	keyboard_destroy(terminal->keyboard);
	event_release(terminal->writable);
	event_release(terminal->resized);
	if (terminal->saved_flags >= 0)
		fcntl(terminal->fd, F_SETFL, terminal->saved_flags);
	if (terminal->fd >= 0)
		close(terminal->fd);
	free(terminal);
}

/* Opened afresh where that is allowed, so that O_NONBLOCK does not reach the shell. */
static int open_stdout(void)
{
	const char *path = ttyname(STDOUT_FILENO);
	int fd = path ? open(path, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;

	return fd >= 0 ? fd : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
}

static bool enter_screen(struct terminal *terminal, struct error *error)
{
	struct event_base *base = terminal->display->base;

	terminal->fd = open_stdout();
	terminal->saved_flags = terminal->fd < 0 ? -1 : fcntl(terminal->fd, F_GETFL);
	if (terminal->saved_flags < 0 ||
	    fcntl(terminal->fd, F_SETFL, terminal->saved_flags | O_NONBLOCK) < 0)
		return error_set(error, "cannot use stdout as a display: %s", strerror(errno));

	terminal->writable = event_new(base, terminal->fd, EV_WRITE, handle_writable, terminal);
	terminal->resized = evsignal_new(base, SIGWINCH, handle_resized, terminal);
	if (!terminal->writable || !terminal->resized || event_add(terminal->resized, NULL) < 0)
		return error_no_memory(error);

	terminal->keyboard = keyboard_create(terminal->display, terminal->fd, NULL);
	terminal->size = measure(terminal->fd);
	terminal->entered = true;
	hold_messages(terminal);
	queue(terminal, ENTER);
	send_from_loop(terminal);
	return follow_wish(terminal) || error_no_memory(error);
}

static void *terminal_create(struct display *display, struct error *error)
{
	struct terminal *terminal = malloc(sizeof(*terminal));
	if (!terminal) {
		error_format(error, "out of memory");
		return NULL;
	}

	*terminal = (struct terminal){ .display = display, .saved_stderr = -1 };
	if (!enter_screen(terminal, error)) {
		terminal_destroy(terminal, false);
		return NULL;
	}
	return terminal;
}

static void terminal_describe(const void *state, cJSON *devices, bool verbose)
{
	const struct terminal *terminal = state;
	struct device_description device = { "/dev/stdout", "terminal", "half blocks",
					     "two pixels a character", true };

	describe_fixed_screen(describe_device(devices, &device), NAME, terminal->size,
			      &terminal->output);
}

const struct backend terminal_backend = {
	.create = terminal_create,
	.destroy = terminal_destroy,
	.update = terminal_update,
	.describe = terminal_describe,
	.refresh = terminal_refresh,
};
