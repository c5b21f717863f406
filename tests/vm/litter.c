/*
 * litter CARD: leaves what a desktop can on the first CRTC, which must be lit: a cursor and, where
 * the driver has them, an overlay and an inverted gamma ramp. Then it drops master, and a child
 * keeps the card open.
 */
#include <fcntl.h>
#include <libdrm/drm.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define SIDE 64
#define RAMP_SIZE 256

/* Returns the handle of a white square, or 0. */
static uint32_t make_square(int card)
{
	struct drm_mode_create_dumb dumb = { .width = SIDE, .height = SIDE, .bpp = 32 };
	if (ioctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) < 0)
		return 0;

	struct drm_mode_map_dumb map = { .handle = dumb.handle };
	if (ioctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map) < 0)
		return 0;

	void *pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, card, (off_t)map.offset);
	if (pixels == MAP_FAILED)
		return 0;
	memset(pixels, 0xff, dumb.size);
	return dumb.handle;
}

static void show_overlay(int card, uint32_t crtc_id, uint32_t handle)
{
	struct drm_mode_fb_cmd fb = { .width = SIDE,
				      .height = SIDE,
				      .pitch = SIDE * 4,
				      .bpp = 32,
				      .depth = 24,
				      .handle = handle };
	struct drm_mode_set_plane plane = { .crtc_id = crtc_id,
					    .crtc_x = 2 * SIDE,
					    .crtc_w = SIDE,
					    .crtc_h = SIDE,
					    .src_w = SIDE << 16,
					    .src_h = SIDE << 16 };
	/* A client that has not asked for universal planes is given only the overlays. */
	struct drm_mode_get_plane_res overlays = { (uintptr_t)&plane.plane_id, 1 };

	if (ioctl(card, DRM_IOCTL_MODE_GETPLANERESOURCES, &overlays) < 0 || !plane.plane_id ||
	    ioctl(card, DRM_IOCTL_MODE_ADDFB, &fb) < 0)
		return;
	plane.fb_id = fb.fb_id;
	if (ioctl(card, DRM_IOCTL_MODE_SETPLANE, &plane) == 0)
		puts("overlay");
}

static void invert_gamma(int card, uint32_t crtc_id)
{
	uint16_t ramp[RAMP_SIZE];
	uintptr_t address = (uintptr_t)ramp;
	struct drm_mode_crtc_lut lut = { crtc_id, RAMP_SIZE, address, address, address };

	for (int i = 0; i < RAMP_SIZE; i++)
		ramp[i] = (uint16_t)(UINT16_MAX - i * 0x101);
	if (ioctl(card, DRM_IOCTL_MODE_SETGAMMA, &lut) == 0)
		puts("gamma");
}

int main(int argc, char **argv)
{
	int card = argc == 2 ? open(argv[1], O_RDWR) : -1;
	struct drm_mode_cursor cursor = { .flags = DRM_MODE_CURSOR_BO,
					  .width = SIDE,
					  .height = SIDE,
					  .handle = make_square(card) };
	struct drm_mode_card_res resources = { .crtc_id_ptr = (uintptr_t)&cursor.crtc_id,
					       .count_crtcs = 1 };

	if (!cursor.handle || ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources) < 0 ||
	    ioctl(card, DRM_IOCTL_MODE_CURSOR, &cursor) < 0) {
		perror("show a cursor");
		return 1;
	}
	puts("cursor");
	show_overlay(card, cursor.crtc_id, cursor.handle);
	invert_gamma(card, cursor.crtc_id);
	ioctl(card, DRM_IOCTL_DROP_MASTER, NULL);

	/* Under this name it is ended with the rest of a test's processes. */
	fflush(stdout);
	if (fork() == 0)
		execlp("sleep", "sleep", "1000", NULL);
	return 0;
}
