#include "plymouth/console-prompt.h"

#include <fcntl.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "common/text.h"

/* Sets line mode too, since the splash may have died with the console raw. */
static bool set_echo(int fd, bool echo)
{
	struct termios mode;

	if (tcgetattr(fd, &mode) < 0)
		return false;
	mode.c_iflag |= ICRNL;
	mode.c_lflag |= ICANON | ISIG | IEXTEN | ECHO;
	if (!echo)
		mode.c_lflag &= ~(tcflag_t)ECHO;
	return tcsetattr(fd, TCSANOW, &mode) == 0;
}

static bool read_line(int fd, char *line, size_t size)
{
	ssize_t count = read(fd, line, size);

	if (count <= 0 || line[count - 1] != '\n')
		return false;
	line[count - 1] = '\0';
	return true;
}

bool console_prompt_ask(const char *prompt, char *answer, size_t size)
{
	int fd = open("/dev/console", O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (fd < 0)
		return false;

	/* What was typed at the hung splash is no part of the answer. */
	char escaped[1024];
	bool answered = set_echo(fd, false) && tcflush(fd, TCIFLUSH) == 0 &&
			dprintf(fd, "\n%s ", text_escape(escaped, sizeof(escaped), prompt)) > 0 &&
			read_line(fd, answer, size);

	dprintf(fd, "\n");
	set_echo(fd, true);
	close(fd);
	return answered;
}
