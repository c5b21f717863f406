/*
 * read-screen CARD FILE: copies the buffer that the card's first CRTC shows into FILE, which is
 * mapped, after four 32-bit words: width, height, pitch and depth. Root can, whoever is master.
 */
#include <fcntl.h>
#include <libdrm/drm.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

static int fail(const char *action)
{
	perror(action);
	return 1;
}

int main(int argc, char **argv)
{
	struct drm_mode_crtc crtc = { 0 };
	struct drm_mode_card_res resources = { .crtc_id_ptr = (uintptr_t)&crtc.crtc_id,
					       .count_crtcs = 1 };
	int card = argc == 3 ? open(argv[1], O_RDWR) : -1;

	/* Opening a card that has no master has made us master. */
	ioctl(card, DRM_IOCTL_DROP_MASTER, NULL);
	if (ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources) < 0 ||
	    ioctl(card, DRM_IOCTL_MODE_GETCRTC, &crtc) < 0)
		return fail("read the CRTC");

	struct drm_mode_fb_cmd fb = { .fb_id = crtc.fb_id };
	if (ioctl(card, DRM_IOCTL_MODE_GETFB, &fb) < 0)
		return fail("read the framebuffer");

	struct drm_mode_map_dumb dumb = { .handle = fb.handle };
	if (ioctl(card, DRM_IOCTL_MODE_MAP_DUMB, &dumb) < 0)
		return fail("find the buffer");

	uint32_t header[] = { fb.width, fb.height, fb.pitch, fb.bpp };
	size_t size = (size_t)fb.pitch * fb.height;
	char *pixels = mmap(NULL, size, PROT_READ, MAP_SHARED, card, (off_t)dumb.offset);
	char *copy =
		mmap(NULL, sizeof(header) + size, PROT_WRITE, MAP_SHARED, open(argv[2], O_RDWR), 0);
	if (pixels == MAP_FAILED || copy == MAP_FAILED)
		return fail("map");
	memcpy(copy, header, sizeof(header));
	memcpy(copy + sizeof(header), pixels, size);
	return 0;
}
