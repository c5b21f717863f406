/*
 * A DRM card behind the real libdrm: this program's ioctl() answers for it, and a FIFO is its node.
 * It stands in for hardware that QEMU does not have.
 */
#ifndef FLIPBOOK_TESTS_FAKE_CARD_H
#define FLIPBOOK_TESTS_FAKE_CARD_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <xf86drmMode.h>

#define FAKE_CONNECTORS 4
#define FAKE_CRTCS 3
#define FAKE_MODES 6
#define FAKE_GAMMA_SIZE 256
#define FAKE_OPAQUE 0xffff

struct fake_connector {
	uint32_t type; /* 0: there is no such connector */
	uint32_t status;
	uint32_t possible_crtcs;
	bool has_edid, non_desktop, link_bad, has_hdr;
	uint64_t colorspace;
	const char *orientation;
	drmModeModeInfo modes[FAKE_MODES];
	uint32_t mode_count;
	struct fake_crtc *crtc;
};

struct fake_crtc {
	bool active;
	drmModeModeInfo mode;
	uint32_t fb_id;
	int plane_offset; /* from its own primary plane to the one that shows fb_id */
	bool has_cursor, has_overlay, has_gamma, has_vrr;
	unsigned full_modesets; /* those that blank a monitor */
	unsigned flips;
	struct drm_mode_rect damage; /* of the last commit or DirtyFB; zero if it had none */
	bool withholds_events;
	uint64_t pending_event;
};

/* A primary plane. */
struct fake_plane {
	uint64_t alpha, rotation;
	bool is_refused;
};

struct fake_card {
	char path[64];
	struct fake_connector connectors[FAKE_CONNECTORS];
	struct fake_crtc crtcs[FAKE_CRTCS];
	struct fake_plane planes[FAKE_CRTCS];

	/* How the driver behaves. */
	uint32_t formats[4];
	bool lacks_atomic, lacks_page_flip, loses_events, held_by_another;
	int commit_failure, atomic_failure; /* errnos */
	bool only_renders;
	bool shares_primaries;         /* any primary plane fits any CRTC, as on tidss and msm */
	bool hides_cursors;            /* from the list of planes, as on virtual GPUs */
	bool lacks_gamma_lut;          /* it has only the legacy ramp */
	bool turns_off_without_master; /* as NVIDIA's does */
	uint32_t refused_format;       /* though it is offered */
	uint32_t max_buffer_size, max_pinned_size, memory;
	uint32_t max_clock, max_total_clock;
	uint32_t max_widths[FAKE_CRTCS]; /* 0: any */
	atomic_bool probe_blocks;
	atomic_int ioctls_until_failure; /* counts down if positive */

	/* What it has seen. */
	bool master;
	atomic_uint probes, ioctls;
	unsigned commits, refused_commits; /* TEST_ONLY counts as neither */
	unsigned attempts_at_master, allocations;
	int buffers, blobs;
};

extern struct fake_card fake;

/* One connected HDMI monitor that prefers 640x360, and three CRTCs. */
void fake_card_init(void);
void fake_card_finish(void);

bool fake_card_is_open(void);

drmModeModeInfo fake_mode(uint16_t width, uint16_t height, uint32_t hertz, uint32_t type);

/* A monitor like the first. */
struct fake_connector *fake_connect(int index, uint32_t type);

/* Sends the event that the CRTC has withheld. */
void fake_finish_flip(struct fake_crtc *crtc);

#endif
