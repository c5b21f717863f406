/* Opening and mapping a framebuffer: once, or for each use if it is the firmware's. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/file.h"
#include "daemon/display/fbdev-format.h"
#include "daemon/display/fbdev.h"
#include "daemon/display/firmware.h"

const char *fbdev_name(const struct fbdev *fbdev)
{
	return path_name(fbdev->node.path);
}

static bool get_screen(int fd, struct fb_fix_screeninfo *fixed, struct fb_var_screeninfo *variable)
{
	return ioctl(fd, FBIOGET_FSCREENINFO, fixed) == 0 &&
	       ioctl(fd, FBIOGET_VSCREENINFO, variable) == 0;
}

static bool read_screen(struct fbdev *fbdev)
{
	struct node *node = &fbdev->node;

	if (!get_screen(node->fd, &fbdev->fixed, &fbdev->variable)) {
		node_fail(node, "use it as a framebuffer", errno);
		return false;
	}
	snprintf(node->driver, sizeof(node->driver), "%.16s", fbdev->fixed.id);
	return true;
}

bool fbdev_device_open(struct fbdev *fbdev)
{
	fbdev->node.fd = node_open(&fbdev->node);
	return fbdev->node.fd >= 0 && read_screen(fbdev);
}

static bool find_format(struct fbdev *fbdev, struct pixel_format *format)
{
	struct node *node = &fbdev->node;

	fbdev->original = fbdev->variable;
	fbdev->deepened = !fbdev_format_read(&fbdev->fixed, &fbdev->variable, format) &&
			  fbdev_format_deepen(node->fd, &fbdev->variable);
	if (fbdev->deepened && !read_screen(fbdev))
		return false;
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
	if (map == MAP_FAILED)
		return false;
	/* A mapping keeps its device open, and the holder needs neither. */
	madvise(map, fbdev->map_size, MADV_DONTFORK);
	fbdev->map = map;
	fbdev->memory = (uint8_t *)map + offset;
	return true;
}

static void unmap_and_close(struct fbdev *fbdev)
{
	if (fbdev->map)
		munmap(fbdev->map, fbdev->map_size);
	if (fbdev->node.fd >= 0)
		close(fbdev->node.fd);
	fbdev->map = fbdev->memory = NULL;
	fbdev->node.fd = -1;
}

static bool open_folder(struct fbdev *fbdev)
{
	const char *path = fbdev->node.path;
	char folder[PATH_MAX];

	snprintf(folder, sizeof(folder), "%.*s.", (int)(fbdev_name(fbdev) - path), path);
	fbdev->folder = open(folder, O_PATH | O_DIRECTORY | O_CLOEXEC);
	fbdev->opens_on_demand = fbdev->folder >= 0;
	return fbdev->opens_on_demand;
}

bool fbdev_device_prepare(struct fbdev *fbdev, struct pixel_format *format)
{
	struct node *node = &fbdev->node;
	bool is_firmware = firmware_owns(node->driver);

	node->firmware_address = is_firmware ? fbdev->fixed.smem_start : 0;
	if (!find_format(fbdev, format))
		return false;
	if (!map_memory(fbdev) || (is_firmware && !open_folder(fbdev))) {
		node_fail(node, "map it", errno);
		return false;
	}
	fbdev_device_end(fbdev);
	return true;
}

/* Reads the pan offsets afresh too. A native driver's framebuffer can take over the node's name. */
static bool has_same_screen(struct fbdev *fbdev)
{
	struct fb_fix_screeninfo fixed;
	struct fb_var_screeninfo variable;

	if (!get_screen(fbdev->node.fd, &fixed, &variable) ||
	    strncmp(fixed.id, fbdev->fixed.id, sizeof(fixed.id)) != 0 ||
	    fixed.line_length != fbdev->fixed.line_length ||
	    fixed.smem_len != fbdev->fixed.smem_len || variable.xres != fbdev->variable.xres ||
	    variable.yres != fbdev->variable.yres ||
	    variable.bits_per_pixel != fbdev->variable.bits_per_pixel ||
	    !fbdev_format_fits(&fixed, &variable))
		return false;
	fbdev->fixed = fixed;
	fbdev->variable = variable;
	return true;
}

bool fbdev_device_begin(struct fbdev *fbdev)
{
	if (!fbdev->opens_on_demand)
		return true;
	fbdev->node.fd = openat(fbdev->folder, fbdev_name(fbdev), NODE_OPEN_FLAGS);
	if (fbdev->node.fd >= 0 && has_same_screen(fbdev) && map_memory(fbdev))
		return true;
	unmap_and_close(fbdev);
	return false;
}

void fbdev_device_end(struct fbdev *fbdev)
{
	if (fbdev->opens_on_demand)
		unmap_and_close(fbdev);
}

bool fbdev_device_has_changed(struct fbdev *fbdev)
{
	/* Each use checks a device that opens on demand. */
	return !fbdev->opens_on_demand && !has_same_screen(fbdev);
}

void fbdev_device_close(struct fbdev *fbdev)
{
	/* Only now, in text mode, does the console follow a change of depth. */
	if (fbdev->must_restore && fbdev_device_begin(fbdev))
		ioctl(fbdev->node.fd, FBIOPUT_VSCREENINFO, &fbdev->original);
	unmap_and_close(fbdev);
	if (fbdev->opens_on_demand)
		close(fbdev->folder);
	fbdev->opens_on_demand = fbdev->must_restore = false;
}
