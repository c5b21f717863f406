/* Hangs a VT up and puts it in text mode, as a service manager does before it starts a getty. */
#include <fcntl.h>
#include <linux/kd.h>
#include <stdio.h>
#include <sys/ioctl.h>

int main(int argc, char **argv)
{
	int fd = argc == 2 ? open(argv[1], O_RDWR | O_NOCTTY) : -1;

	if (ioctl(fd, TIOCVHANGUP) == 0)
		fd = open(argv[1], O_RDWR | O_NOCTTY);
	/* By way of graphics mode, which also thaws a console that an earlier test has frozen. */
	if (ioctl(fd, KDSETMODE, KD_GRAPHICS) == 0 && ioctl(fd, KDSETMODE, KD_TEXT) == 0)
		return 0;
	perror("reset-vt");
	return 1;
}
