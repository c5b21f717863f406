#include "daemon/display/tty.h"

#include <fcntl.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/device.h"

#define SWITCH_TIMEOUT (100 * MILLISECOND)
#define OPEN_FLAGS (O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

int tty_active(int fd)
{
	struct vt_stat state;

	return ioctl(fd, VT_GETSTATE, &state) < 0 ? -1 : state.v_active;
}

static int read_active_from_sysfs(void)
{
	char name[16] = "";
	int fd = open("/sys/class/tty/tty0/active", O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return -1;

	ssize_t length = read(fd, name, sizeof(name) - 1);
	close(fd);
	return length > 3 ? (int)strtol(name + 3, NULL, 10) : -1;
}

/* 0 if stdin is no VT. */
static int vt_of_stdin(void)
{
	struct stat status;

	if (!isatty(STDIN_FILENO) || fstat(STDIN_FILENO, &status) < 0 ||
	    major(status.st_rdev) != TTY_MAJOR || minor(status.st_rdev) > MAX_NR_CONSOLES)
		return 0;
	return (int)minor(status.st_rdev);
}

int tty_choose(int wanted)
{
	int number = wanted == VT_CHOOSE ? vt_of_stdin() : wanted;

	if (number == 0)
		number = read_active_from_sysfs();
	if (number > 0)
		return number;

	int fd = open("/dev/tty0", O_WRONLY | OPEN_FLAGS);
	if (fd < 0)
		return -1;
	number = tty_active(fd);
	close(fd);
	return number;
}

int tty_open(int number)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/tty%d", number);

	int fd = open(path, O_RDWR | OPEN_FLAGS);
	if (fd < 0 && vt_of_stdin() == number)
		fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
	/* The group tty may only write, which is enough for all but keys. */
	return fd >= 0 ? fd : open(path, O_WRONLY | OPEN_FLAGS);
}

void tty_revive(int fd, int number)
{
	int fresh = fd < 0 || isatty(fd) ? -1 : tty_open(number);

	if (fresh >= 0) {
		dup3(fresh, fd, O_CLOEXEC);
		close(fresh);
	}
}

bool tty_allow_switch(int fd)
{
	return ioctl(fd, VT_RELDISP, 1) == 0;
}

bool tty_switch_to(int fd, int number)
{
	int64_t give_up = clock_now() + SWITCH_TIMEOUT;

	if (ioctl(fd, VT_ACTIVATE, number) < 0)
		return false;
	/* VT_WAITACTIVE would wait for ever on a program that does not let go. */
	while (tty_active(fd) != number && clock_now() < give_up)
		usleep(1000);
	return true;
}

/* Linux stores `waitv` and gives it no meaning, so it can hold a VT's number past a crash. */
static bool set_switch_signals(int fd, int release, int acquire, int previous)
{
	struct vt_mode mode = { .mode = VT_PROCESS,
				.waitv = (char)previous,
				.relsig = (short)release,
				.acqsig = (short)acquire };

	return ioctl(fd, VT_SETMODE, &mode) == 0;
}

bool tty_claim(int fd, int previous)
{
	int keys;

	/* The raw modes have neither a keymap nor the keys that switch. */
	if (ioctl(fd, KDGKBMODE, &keys) == 0 && keys != K_XLATE && keys != K_UNICODE)
		ioctl(fd, KDSKBMODE, K_UNICODE);
	flock(fd, LOCK_SH | LOCK_NB);
	return set_switch_signals(fd, TTY_RELEASE_SIGNAL, TTY_ACQUIRE_SIGNAL, previous);
}

static bool releases_by(int fd, int signal)
{
	struct vt_mode mode;

	return ioctl(fd, VT_GETMODE, &mode) == 0 && mode.mode == VT_PROCESS &&
	       mode.relsig == signal;
}

bool tty_is_claimed(int fd)
{
	return releases_by(fd, TTY_RELEASE_SIGNAL);
}

bool tty_is_held(int fd)
{
	return releases_by(fd, TTY_HOLDER_SIGNAL);
}

int tty_previous(int fd)
{
	struct vt_mode mode;
	bool is_ours = tty_is_claimed(fd) || tty_is_held(fd);

	return is_ours && ioctl(fd, VT_GETMODE, &mode) == 0 ? mode.waitv : 0;
}

bool tty_is_claimed_by_no_other(int fd)
{
	return tty_is_claimed(fd) && flock(fd, LOCK_EX | LOCK_NB) == 0;
}

bool tty_is_unclaimed(int fd)
{
	struct vt_mode mode;

	return ioctl(fd, VT_GETMODE, &mode) == 0 && mode.mode == VT_AUTO;
}

bool tty_is_graphical(int fd)
{
	int mode;

	return ioctl(fd, KDGETMODE, &mode) == 0 && mode == KD_GRAPHICS;
}

bool tty_set_graphical(int fd, bool graphical)
{
	return ioctl(fd, KDSETMODE, graphical ? KD_GRAPHICS : KD_TEXT) == 0;
}

void tty_restore(int fd)
{
	tty_set_graphical(fd, false);
	ioctl(fd, VT_SETMODE, &(struct vt_mode){ .mode = VT_AUTO });
	flock(fd, LOCK_UN);
}

void tty_give_back(int fd)
{
	struct stat status;
	int previous = tty_previous(fd);

	tty_restore(fd);
	if (previous > 0 && fstat(fd, &status) == 0 && (int)minor(status.st_rdev) == tty_active(fd))
		ioctl(fd, VT_ACTIVATE, previous);
}

void tty_hold(int fd)
{
	tty_renew_hold(fd);
	/* Graphics mode with VT_AUTO would block every switch. */
	set_switch_signals(fd, TTY_HOLDER_SIGNAL, TTY_HOLDER_SIGNAL, tty_previous(fd));
	flock(fd, LOCK_UN);
}

/* A record lock, so that the next daemon's flock() does not meet it. */
void tty_renew_hold(int fd)
{
	/* Each kind of lock needs its own access, and a user's descriptor has only one of them. */
	if (fcntl(fd, F_OFD_SETLK, &(struct flock){ .l_type = F_RDLCK }) < 0)
		fcntl(fd, F_OFD_SETLK, &(struct flock){ .l_type = F_WRLCK });
}

bool tty_is_held_by_nobody(int fd)
{
	struct flock lock = { .l_type = F_WRLCK };

	return tty_is_held(fd) && fcntl(fd, F_OFD_GETLK, &lock) == 0 && lock.l_type == F_UNLCK;
}
