/*
 * hoard CARD SPARE: takes all of a card's memory for dumb buffers but SPARE MiB, and drops master.
 * A child keeps the buffers until it is killed, and its pid is printed.
 */
#include <fcntl.h>
#include <libdrm/drm.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define MAX_BUFFERS 64

/* Returns its handle, or 0. */
static uint32_t take_a_mebibyte(int card)
{
	struct drm_mode_create_dumb dumb = { .width = 512, .height = 512, .bpp = 32 };

	return ioctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) == 0 ? dumb.handle : 0;
}

int main(int argc, char **argv)
{
	int card = argc == 3 ? open(argv[1], O_RDWR) : -1;
	long spare = argc == 3 ? strtol(argv[2], NULL, 10) : 0, count = 0;
	struct drm_mode_destroy_dumb buffers[MAX_BUFFERS];

	while (count < MAX_BUFFERS && (buffers[count].handle = take_a_mebibyte(card)))
		count++;
	if (count <= spare || count == MAX_BUFFERS) {
		fprintf(stderr, "the card gave %ld MiB\n", count);
		return 1;
	}
	/* The last ones are next to each other, so a large buffer fits in their place. */
	for (long i = 0; i < spare; i++)
		ioctl(card, DRM_IOCTL_MODE_DESTROY_DUMB, &buffers[--count]);
	ioctl(card, DRM_IOCTL_DROP_MASTER, NULL);

	/* Under this name it is ended with the rest of a test's processes. */
	pid_t child = fork();
	if (child == 0)
		execlp("sleep", "sleep", "1000", NULL);
	printf("%d\n", child);
	return child <= 0;
}
