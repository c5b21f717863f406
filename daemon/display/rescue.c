#include "daemon/display/rescue.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/display/keyboard.h"
#include "daemon/display/tty.h"

static volatile sig_atomic_t crash_fd = -1;

static void handle_crash(int signal)
{
	if (crash_fd >= 0) {
		keyboard_rescue(crash_fd);
		if (tty_is_claimed(crash_fd))
			tty_give_back(crash_fd);
	}
	raise(signal);
}

void rescue_on_crash(int fd)
{
	static const int fatal[] = { SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGQUIT, SIGSEGV, SIGSYS };
	struct sigaction action = { .sa_handler = handle_crash, .sa_flags = (int)SA_RESETHAND };
	struct sigaction current;

	crash_fd = fd;
	for (size_t i = 0; fd >= 0 && i < ARRAY_SIZE(fatal); i++) {
		if (sigaction(fatal[i], NULL, &current) == 0 && current.sa_handler == SIG_DFL)
			sigaction(fatal[i], &action, NULL);
	}
}

/* systemd tells the commands of ExecStopPost= how the daemon ended. */
static bool daemon_exited_by_itself(void)
{
	const char *how = getenv("EXIT_CODE");

	return how && strcmp(how, "exited") == 0;
}

/*
 * At a switch, the kernel resets a VT whose owner has died, but does not tell the framebuffer
 * console, which then draws on no VT. Nothing shows that this has happened. Only a change from
 * graphics to text mode on the active VT starts it again, and that is harmless if it was running.
 */
static void thaw_console(int active)
{
	int fd = tty_open(active);

	if (fd < 0)
		return;
	if (tty_is_unclaimed(fd) && !tty_is_graphical(fd) && tty_set_graphical(fd, true))
		tty_set_graphical(fd, false);
	close(fd);
}

void display_rescue_console(int vt)
{
	int number = vt == VT_NONE ? -1 : tty_choose(vt);
	int fd = number > 0 ? tty_open(number) : -1;

	if (fd < 0)
		return;
	if (tty_is_claimed_by_no_other(fd) || tty_is_held_by_nobody(fd)) {
		log_info("restoring the console on VT %d", number);
		keyboard_rescue(fd);
		tty_give_back(fd);
	} else if (!daemon_exited_by_itself()) {
		thaw_console(tty_active(fd));
	}
	close(fd);
}
