#include "daemon/boot/console.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "common/file.h"
#include "common/text.h"
#include "daemon/base/timer.h"

struct console {
	int fd;
	struct event *readable;
	struct termios saved;
	size_t echoed_bytes, echoed_characters;
	const struct console_listener *listener;
	void *data;
};

/* Never blocking: a stopped serial line loses text, and does not hold up the loop. */
static int open_device(void)
{
	return open("/dev/console", O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

static void put(int fd, const char *text)
{
	file_write_all(fd, text, strlen(text));
}

static void put_escaped(int fd, const char *text)
{
	char escaped[1024];

	put(fd, text_escape(escaped, sizeof(escaped), text));
}

static void on_readable(evutil_socket_t fd, short what, void *data)
{
	struct console *console = data;
	char bytes[256];
	ssize_t count = read(fd, bytes, sizeof(bytes));

	if (count > 0)
		console->listener->typed(console->data, bytes, (size_t)count);
	else if (count == 0 || (errno != EAGAIN && errno != EINTR))
		console->listener->hung_up(console->data);
	explicit_bzero(bytes, sizeof(bytes));
}

static bool take_keys(struct console *console, struct event_base *base)
{
	if (tcgetattr(console->fd, &console->saved) < 0)
		return false;
	console->readable =
		event_new(base, console->fd, EV_READ | EV_PERSIST, on_readable, console);
	if (!console->readable || event_add(console->readable, NULL) < 0)
		return false;

	struct termios raw = console->saved;
	raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG | IEXTEN);
	raw.c_iflag &= ~(tcflag_t)(ICRNL | ISTRIP);
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	return tcsetattr(console->fd, TCSANOW, &raw) == 0;
}

static void free_console(struct console *console)
{
	int saved_errno = errno;

	event_release(console->readable);
	if (console->fd >= 0)
		close(console->fd);
	free(console);
	errno = saved_errno;
}

struct console *console_open(struct event_base *base, const char *prompt,
			     const struct console_listener *listener, void *data)
{
	struct console *console = malloc(sizeof(*console));
	if (!console)
		return NULL;

	*console = (struct console){ .fd = open_device(), .listener = listener, .data = data };
	if (console->fd < 0 || !take_keys(console, base)) {
		free_console(console);
		return NULL;
	}
	/* What was typed before the question is no part of the answer. */
	tcflush(console->fd, TCIFLUSH);
	put(console->fd, "\r\n");
	put_escaped(console->fd, prompt);
	put(console->fd, " ");
	return console;
}

void console_close(struct console *console)
{
	if (!console)
		return;
	put(console->fd, "\r\n");
	/* A display that has just arrived reads this same VT, and has set it up for itself. */
	int mode;
	if (ioctl(console->fd, KDGETMODE, &mode) < 0 || mode == KD_TEXT)
		tcsetattr(console->fd, TCSANOW, &console->saved);
	free_console(console);
}

void console_echo(struct console *console, const struct line *line, bool secret)
{
	size_t characters = line_characters(line);

	for (size_t i = characters; i < console->echoed_characters; i++)
		put(console->fd, "\b \b");
	for (size_t i = console->echoed_characters; secret && i < characters; i++)
		put(console->fd, "*");
	if (!secret && line->length > console->echoed_bytes)
		put(console->fd, line->text + console->echoed_bytes);
	console->echoed_bytes = line->length;
	console->echoed_characters = characters;
}

void console_say(const char *text)
{
	int fd = open_device();
	if (fd < 0)
		return;

	put_escaped(fd, text);
	put(fd, "\r\n");
	close(fd);
}

bool console_is_remote(void)
{
	int fd = open_device();
	if (fd < 0)
		return false;

	char keyboard;
	bool is_vt = ioctl(fd, KDGKBTYPE, &keyboard) == 0;
	close(fd);
	return !is_vt;
}
