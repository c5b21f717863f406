#include "daemon/display/firmware.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libudev.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/file.h"
#include "daemon/base/log.h"

#define PCI_DEVICES "/sys/bus/pci/devices/"
#define PCI_PROBE "/sys/bus/pci/drivers_probe"
/* What libudev's udev_queue calls look at. libudev-zero does not have those calls. */
#define UDEVD_SOCKET "/run/udev/control"
#define UDEVD_QUEUE "/run/udev/queue"

#define PCI_BARS 6
#define PCI_BASE_CLASS_DISPLAY 0x03
#define ANY_ADDRESS 0

/* How long udevd may take to load drivers. */
#define DRIVER_TIMEOUT (8 * SECOND)
/* How long udevd may take to start: a splash starts before it. Later in a boot it never will. */
#define UDEVD_TIMEOUT (3 * SECOND)
#define EARLY_BOOT (60 * SECOND)

/* How long an exit waits for a probe that is under way, and may yet fail. */
#define PROBE_TIMEOUT (500 * MILLISECOND)
#define PROBE_POLL_INTERVAL (10 * MILLISECOND)

struct pci_name {
	char text[32];
};

struct probe {
	uint64_t address;
	struct pci_name device; /* empty if there was no need to probe */
	int failure;
	bool bound;
};

bool firmware_owns(const char *id)
{
	return strcmp(id, "EFI VGA") == 0 || strcmp(id, "VESA VGA") == 0 ||
	       strcmp(id, "simple") == 0 || strncmp(id, "OFfb", strlen("OFfb")) == 0;
}

/* `text` is empty on failure. */
static void read_attribute(const char *device, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", device, name);

	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length = fd < 0 ? 0 : read(fd, text, size - 1);
	text[MAX(length, 0)] = '\0';
	if (fd >= 0)
		close(fd);
}

static bool is_display(const char *device)
{
	char class[16];

	read_attribute(device, "class", class, sizeof(class));
	return strtoul(class, NULL, 16) >> 16 == PCI_BASE_CLASS_DISPLAY;
}

/* Each line of `resource` has a BAR's first address, its last, and flags. */
static bool decodes(const char *device, uint64_t address)
{
	char resources[512], *next = resources;

	read_attribute(device, "resource", resources, sizeof(resources));
	for (int bar = 0; bar < PCI_BARS; bar++) {
		uint64_t first = strtoull(next, &next, 16);
		uint64_t last = strtoull(next, &next, 16);
		uint64_t flags = strtoull(next, &next, 16);

		if (flags && first <= address && address <= last)
			return true;
	}
	return false;
}

/* The name is empty if there is no such device. */
static struct pci_name find_display(uint64_t address)
{
	struct pci_name name = { "" };
	glob_t devices;

	if (glob(PCI_DEVICES "*", 0, NULL, &devices) != 0)
		return name;
	for (size_t i = 0; i < devices.gl_pathc && !*name.text; i++) {
		const char *device = devices.gl_pathv[i];

		if (is_display(device) && (address == ANY_ADDRESS || decodes(device, address)))
			snprintf(name.text, sizeof(name.text), "%s", device + strlen(PCI_DEVICES));
	}
	globfree(&devices);
	return name;
}

/*
 * How long to wait in all. udevd keeps no record of a PCI device that its rules say nothing about,
 * so the framebuffer's record is what shows that the devices present at boot have been queued.
 */
static int64_t udev_timeout(dev_t number)
{
	if (access(UDEVD_SOCKET, F_OK) < 0)
		return clock_now() < EARLY_BOOT ? UDEVD_TIMEOUT : 0;

	struct udev *udev = udev_new();
	struct udev_device *device = udev ? udev_device_new_from_devnum(udev, 'c', number) : NULL;
	bool settled = device && udev_device_get_is_initialized(device) > 0 &&
		       access(UDEVD_QUEUE, F_OK) < 0;

	udev_device_unref(device);
	udev_unref(udev);
	return settled ? 0 : DRIVER_TIMEOUT;
}

bool firmware_awaits_driver(dev_t number, int64_t start)
{
	int64_t timeout = udev_timeout(number);

	if (!timeout || !*find_display(ANY_ADDRESS).text)
		return false;
	if (clock_now() < start + timeout)
		return true;
	log_info("no display driver after %d s; using the firmware's framebuffer",
		 (int)(timeout / SECOND));
	return false;
}

static bool has_entry(const struct pci_name *device, const char *name)
{
	char path[80];

	snprintf(path, sizeof(path), PCI_DEVICES "%s/%s", device->text, name);
	return access(path, F_OK) == 0;
}

/* Also true while a driver's probe is under way. */
static bool has_driver(const struct pci_name *device)
{
	return has_entry(device, "driver");
}

/* The write returns when the driver's probe has ended, which can take seconds. */
static void probe_work(void *data)
{
	struct probe *probe = data;
	struct pci_name device = find_display(probe->address);

	if (!*device.text || has_driver(&device))
		return;
	probe->device = device;

	int fd = open(PCI_PROBE, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || !file_write_all(fd, device.text, strlen(device.text)))
		probe->failure = errno;
	if (fd >= 0)
		close(fd);
	probe->bound = has_driver(&device);
}

static void probe_done(void *data)
{
	const struct probe *probe = data;
	const char *name = probe->device.text;

	if (probe->bound)
		log_info("%s got its display driver at the second probe", name);
	else if (probe->failure)
		log_warning(
			"%s has no display driver, and cannot be probed again: %s; as root, run "
			"`echo %s >" PCI_PROBE "`",
			name, strerror(probe->failure), name);
	else if (*name)
		log_warning("%s has no display driver after a second probe; see `dmesg`", name);
}

void firmware_probe_again(struct jobs *jobs, uint64_t address)
{
	static const struct job_type type = { probe_work, probe_done, free };
	struct probe *probe = malloc(sizeof(*probe));

	if (probe)
		*probe = (struct probe){ .address = address };
	if (!probe || !job_start(jobs, &type, probe))
		log_warning("cannot check that the display has its driver: %s", strerror(errno));
}

void firmware_probe_again_now(uint64_t address)
{
	struct pci_name device = find_display(address);
	struct probe probe = { .address = address };
	int64_t deadline = clock_now() + PROBE_TIMEOUT;

	while (has_driver(&device) && !has_entry(&device, "drm") && clock_now() < deadline)
		nanosleep(&(struct timespec){ .tv_nsec = PROBE_POLL_INTERVAL }, NULL);
	probe_work(&probe);
	probe_done(&probe);
}
