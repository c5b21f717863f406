/*
 * A framebuffer device as one output. Where it can pan, its two halves are the buffers. Elsewhere
 * the buffers are in ordinary memory, and a present copies its damage.
 */
#include <errno.h>
#include <linux/fb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/display/describe.h"
#include "daemon/display/fbdev-format.h"
#include "daemon/display/node.h"

#define FINGERPRINT_STEP 23

struct fbdev {
	struct node node;
	struct fb_fix_screeninfo fixed;
	struct fb_var_screeninfo variable;
	struct fb_var_screeninfo original;
	bool deepened, must_restore;
	bool panning, panning_failed;
	bool blanked;
	struct mode wished_mode;
	uint64_t kept_fingerprint;

	void *map;
	size_t map_size;
	uint8_t *memory;
	struct output output;
};

static const char *name_of(const struct fbdev *fbdev)
{
	const char *slash = strrchr(fbdev->node.path, '/');

	return slash ? slash + 1 : fbdev->node.path;
}

static struct mode mode_of(const struct fbdev *fbdev)
{
	return (struct mode){ (int)fbdev->variable.xres, (int)fbdev->variable.yres };
}

static bool pan_to(struct fbdev *fbdev, uint32_t row)
{
	struct fb_var_screeninfo panned = fbdev->variable;

	panned.xoffset = 0;
	panned.yoffset = row;
	if (ioctl(fbdev->node.fd, FBIOPAN_DISPLAY, &panned) < 0)
		return false;
	fbdev->variable.xoffset = 0;
	fbdev->variable.yoffset = row;
	return true;
}

static uint8_t *visible_pixel(const struct fbdev *fbdev, int x, int y)
{
	const struct fb_var_screeninfo *variable = &fbdev->variable;

	return fbdev->memory + (variable->yoffset + (size_t)y) * fbdev->fixed.line_length +
	       (variable->xoffset + (size_t)x) * fbdev->output.info.format.bytes;
}

static void copy_to_screen(const struct fbdev *fbdev, struct rect area)
{
	const struct output *output = &fbdev->output;
	size_t bytes = output->info.format.bytes;
	const uint8_t *source = output->buffers[output->front] + (size_t)area.x * bytes;

	for (int y = area.y; y < area.y + area.height; y++)
		memcpy(visible_pixel(fbdev, area.x, y), source + (size_t)y * output->stride,
		       (size_t)area.width * bytes);
}

static void paint_black(const struct fbdev *fbdev)
{
	const struct output_info *info = &fbdev->output.info;

	for (int y = 0; y < info->height; y++)
		memset(visible_pixel(fbdev, 0, y), 0, (size_t)info->width * info->format.bytes);
}

static void set_blanked(struct fbdev *fbdev, bool blanked)
{
	if (fbdev->blanked != blanked)
		ioctl(fbdev->node.fd, FBIOBLANK, blanked ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK);
	fbdev->blanked = blanked;
}

static void fbdev_present(void *owner, struct rect damage)
{
	struct fbdev *fbdev = owner;

	if (!fbdev->panning) {
		copy_to_screen(fbdev, damage);
	} else if (!pan_to(fbdev, (uint32_t)fbdev->output.front * fbdev->variable.yres)) {
		log_warning("%s: cannot pan (%s); copying instead", name_of(fbdev),
			    strerror(errno));
		fbdev->panning_failed = true;
		event_active(fbdev->node.changed, 0, 0);
		return;
	}
	set_blanked(fbdev, false);
	output_presented(&fbdev->output);
}

/* The firmware's framebuffers cannot blank, so black is the best that they can do. */
static void fbdev_power_off(void *owner)
{
	paint_black(owner);
	set_blanked(owner, true);
}

static const struct output_ops fbdev_ops = { fbdev_present, fbdev_power_off };

static void fbdev_close(struct node *node)
{
	struct fbdev *fbdev = (struct fbdev *)node;

	output_finish(&fbdev->output);
	/* Only now, in text mode, does the console follow a change of depth. */
	if (fbdev->must_restore)
		ioctl(node->fd, FBIOPUT_VSCREENINFO, &fbdev->original);
	if (fbdev->map)
		munmap(fbdev->map, fbdev->map_size);
	if (node->fd >= 0)
		close(node->fd);
	fbdev->map = NULL;
	node->fd = -1;
}

static bool read_screen(struct fbdev *fbdev)
{
	struct node *node = &fbdev->node;

	if (ioctl(node->fd, FBIOGET_FSCREENINFO, &fbdev->fixed) < 0 ||
	    ioctl(node->fd, FBIOGET_VSCREENINFO, &fbdev->variable) < 0) {
		node_fail(node, "use it as a framebuffer", errno);
		return false;
	}
	snprintf(node->driver, sizeof(node->driver), "%.16s", fbdev->fixed.id);
	return true;
}

/* Why `device = auto` leaves this framebuffer alone, or NULL. */
static const char *reason_to_yield(const struct fbdev *fbdev)
{
	const struct node *node = &fbdev->node;

	if (node->display->device.kind != DEVICE_AUTO)
		return NULL;
	if (strstr(node->driver, "drmfb") || node_has_sibling(node, "drm"))
		return "it belongs to a DRM card, and KMS is preferred";
	if (node->kms_has_screens && fbdev_format_is_firmware(&fbdev->fixed))
		return "it is the firmware's, and KMS is preferred";
	return NULL;
}

static bool find_format(struct fbdev *fbdev, struct pixel_format *format)
{
	struct node *node = &fbdev->node;

	if (!fbdev_format_read(&fbdev->fixed, &fbdev->variable, format) &&
	    fbdev_format_deepen(node->fd, &fbdev->variable)) {
		fbdev->deepened = true;
		if (!read_screen(fbdev))
			return false;
	}
	if (!fbdev_format_read(&fbdev->fixed, &fbdev->variable, format)) {
		node_set_state(node, NODE_FAILED,
			       "its pixels (%u bits) are not packed colour of 16, 24 or 32 bits",
			       fbdev->variable.bits_per_pixel);
		return false;
	}
	if (!fbdev_format_fits(&fbdev->fixed, &fbdev->variable)) {
		node_set_state(node, NODE_FAILED, "its memory is too small for its mode");
		return false;
	}
	return true;
}

static bool map_memory(struct fbdev *fbdev)
{
	size_t offset = fbdev->fixed.smem_start % (size_t)getpagesize();

	fbdev->map_size = offset + fbdev->fixed.smem_len;

	void *map =
		mmap(NULL, fbdev->map_size, PROT_READ | PROT_WRITE, MAP_SHARED, fbdev->node.fd, 0);
	if (map == MAP_FAILED) {
		node_fail(&fbdev->node, "map it", errno);
		return false;
	}
	fbdev->map = map;
	fbdev->memory = (uint8_t *)map + offset;
	return true;
}

static bool provide_buffers(struct fbdev *fbdev)
{
	struct output *output = &fbdev->output;

	fbdev->panning = !fbdev->panning_failed &&
			 fbdev_format_can_pan(&fbdev->fixed, &fbdev->variable, OUTPUT_BUFFERS);
	if (!fbdev->panning)
		return output_allocate(output);
	output->stride = fbdev->fixed.line_length;
	for (size_t i = 0; i < OUTPUT_BUFFERS; i++)
		output->buffers[i] = fbdev->memory + i * fbdev->variable.yres * output->stride;
	return true;
}

static bool add_output(struct fbdev *fbdev)
{
	struct node *node = &fbdev->node;
	struct output *output = &fbdev->output;
	struct pixel_format format;

	fbdev->original = fbdev->variable;
	fbdev->deepened = false;
	if (!find_format(fbdev, &format) || !map_memory(fbdev))
		return false;

	struct mode mode = mode_of(fbdev);
	*output = (struct output){ .info = { "", "fbdev", mode.width, mode.height, format },
				   .ops = &fbdev_ops,
				   .owner = fbdev };
	snprintf(output->info.name, sizeof(output->info.name), "%s", name_of(fbdev));
	if (!provide_buffers(fbdev) || !output_init(output, node->display)) {
		node_fail(node, "make its buffers", ENOMEM);
		return false;
	}
	node_set_state(node, NODE_IN_USE, fbdev->panning ? "panning" : "copying what changes");
	output_announce(output, false);
	return true;
}

static void check_mode(struct fbdev *fbdev, struct mode wished)
{
	struct mode mode = mode_of(fbdev);

	if (wished.width && memcmp(&wished, &fbdev->wished_mode, sizeof(wished)) != 0 &&
	    (wished.width != mode.width || wished.height != mode.height))
		log_warning("%s has no mode %s; it has only %s", name_of(fbdev),
			    mode_name(wished).text, mode_name(mode).text);
	fbdev->wished_mode = wished;
}

/* While we were away, the console or fbset may have changed the mode. */
static bool output_is_outdated(struct fbdev *fbdev)
{
	struct fb_fix_screeninfo fixed = fbdev->fixed;
	struct fb_var_screeninfo variable = fbdev->variable;

	return !read_screen(fbdev) || (fbdev->panning && fbdev->panning_failed) ||
	       fixed.line_length != fbdev->fixed.line_length ||
	       fixed.smem_len != fbdev->fixed.smem_len || variable.xres != fbdev->variable.xres ||
	       variable.yres != fbdev->variable.yres ||
	       variable.bits_per_pixel != fbdev->variable.bits_per_pixel ||
	       !fbdev_format_fits(&fbdev->fixed, &fbdev->variable);
}

/* False if the device is not to be used; the state says why. */
static bool open_for_use(struct fbdev *fbdev)
{
	struct node *node = &fbdev->node;

	if (node->fd < 0 && ((node->fd = node_open(node)) < 0 || !read_screen(fbdev)))
		return false;

	struct output_wish wish = display_wish(node->display, name_of(fbdev));
	const char *reason = reason_to_yield(fbdev);
	if (!reason && !wish.enabled) {
		reason = REASON_DISABLED;
		if (fbdev->output.available)
			paint_black(fbdev);
	}
	if (reason) {
		node_set_state(node, NODE_IDLE, "%s", reason);
		return false;
	}
	check_mode(fbdev, wish.mode);
	return fbdev->output.announced || add_output(fbdev);
}

static void fbdev_update(struct node *node)
{
	struct fbdev *fbdev = (struct fbdev *)node;

	if (!node->due && !(fbdev->panning && fbdev->panning_failed))
		return;
	node->due = false;
	if (node->fd >= 0 && output_is_outdated(fbdev))
		fbdev_close(node);
	if (!open_for_use(fbdev)) {
		fbdev->panning = false;
		fbdev_close(node);
		return;
	}
	if (fbdev->output.available)
		return;
	vt_show_picture(node->vt);
	fbdev_format_load_ramp(node->fd, &fbdev->fixed, &fbdev->variable);
	ioctl(node->fd, FBIOBLANK, FB_BLANK_UNBLANK);
	output_set_available(&fbdev->output, true);
}

static void fbdev_pause(struct node *node)
{
	struct fbdev *fbdev = (struct fbdev *)node;

	if (!fbdev->output.announced)
		return;
	set_blanked(fbdev, false);
	/* The console will draw in these buffers, and its text is not for a screenshot. */
	if (fbdev->panning)
		fbdev->output.front = NO_BUFFER;
	output_set_available(&fbdev->output, false);
}

static void fbdev_repaint(struct node *node)
{
	struct fbdev *fbdev = (struct fbdev *)node;

	if (fbdev->output.available)
		output_reset(&fbdev->output);
}

/* Enough of the screen to notice that another program has drawn on it; 0 if it has changed mode. */
static uint64_t fingerprint(const struct fbdev *fbdev)
{
	struct fb_var_screeninfo now;
	struct mode mode = mode_of(fbdev);
	uint64_t sum = 1;

	if (ioctl(fbdev->node.fd, FBIOGET_VSCREENINFO, &now) < 0 ||
	    memcmp(&now, &fbdev->variable, offsetof(struct fb_var_screeninfo, grayscale)) != 0)
		return 0;
	for (int y = 0; y < mode.height; y += FINGERPRINT_STEP) {
		for (int x = 0; x < mode.width; x += FINGERPRINT_STEP) {
			const uint8_t *pixel = visible_pixel(fbdev, x, y);

			for (size_t i = 0; i < fbdev->output.info.format.bytes; i++)
				sum = sum * 257 + pixel[i];
		}
	}
	return sum;
}

static size_t fbdev_count_shown(const struct node *node)
{
	const struct fbdev *fbdev = (const struct fbdev *)node;

	return fbdev->kept_fingerprint && fingerprint(fbdev) == fbdev->kept_fingerprint;
}

static bool fbdev_leave(struct node *node, bool keep)
{
	struct fbdev *fbdev = (struct fbdev *)node;

	keep &= fbdev->output.powered;
	if (!keep && fbdev->output.available) {
		if (fbdev->panning)
			pan_to(fbdev, fbdev->original.yoffset);
		/* No console may be there to draw over the picture. */
		paint_black(fbdev);
		fbdev->must_restore = fbdev->deepened;
	}
	fbdev_pause(node);
	/* The picture stays by itself, but the console needs somebody to bring it back. */
	node->needs_holder = keep && vt_is_claimed(node->vt);
	if (node->needs_holder)
		fbdev->kept_fingerprint = fingerprint(fbdev);
	return keep;
}

static void fbdev_describe(const struct node *node, cJSON *connectors)
{
	const struct fbdev *fbdev = (const struct fbdev *)node;

	if (fbdev->output.announced)
		describe_fixed_screen(connectors, name_of(fbdev), mode_of(fbdev), &fbdev->output);
}

const struct node_type fbdev_type = {
	.backend = "fbdev",
	.size = sizeof(struct fbdev),
	.update = fbdev_update,
	.pause = fbdev_pause,
	.repaint = fbdev_repaint,
	.leave = fbdev_leave,
	.count_shown = fbdev_count_shown,
	.close = fbdev_close,
	.describe = fbdev_describe,
};
