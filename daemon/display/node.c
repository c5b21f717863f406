#include "daemon/display/node.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "daemon/base/log.h"

#define BUSY "held by another program"

struct node *node_create(enum device_kind kind, const char *path, dev_t number)
{
	const struct node_type *type = kind == DEVICE_DRM ? &card_type : &fbdev_type;
	struct node *node = calloc(1, type->size);
	if (!node)
		return NULL;

	*node = (struct node){ .type = type,
			       .path = strdup(path),
			       .number = number,
			       .fd = -1,
			       .attribute_fd = -1,
			       .due = true,
			       .reason = "not open yet" };
	if (!node->path) {
		free(node);
		return NULL;
	}
	return node;
}

void node_destroy(struct node *node)
{
	if (!node)
		return;
	node->type->close(node);
	if (node->attribute_fd >= 0)
		close(node->attribute_fd);
	free(node->path);
	free(node);
}

void node_set_state(struct node *node, enum node_state state, const char *format, ...)
{
	char reason[sizeof(node->reason)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reason, sizeof(reason), format, arguments);
	va_end(arguments);

	if (strcmp(reason, node->reason) != 0)
		log_write(state == NODE_WAITING || state == NODE_FAILED ? LEVEL_WARNING
									: LEVEL_DEBUG,
			  "%s: %s", node->path, reason);
	memcpy(node->reason, reason, sizeof(reason));
	node->state = state;
	node->busy = node->refused = node->unproven = false;
	node->was_used |= state == NODE_IN_USE;
}

void node_fail(struct node *node, const char *action, int failure)
{
	enum node_state state = NODE_FAILED;
	const char *advice = "waiting for it";

	switch (failure) {
	case EACCES:
	case EPERM:
		advice = "run as root or in the group video";
		break;
	case ENOENT:
	case ENODEV:
	case ENXIO:
		break;
	case EINVAL:
	case EISDIR:
	case ENOTDIR:
	case ENOTTY:
		advice = "check `device`";
		break;
	default:
		state = NODE_WAITING;
		advice = "trying again every second";
	}
	node_set_state(node, state, "cannot %s: %s; %s", action, strerror(failure), advice);
}

static void append_process(char *list, size_t size, long pid)
{
	char path[48], name[32] = "";
	size_t length = strlen(list);

	snprintf(path, sizeof(path), "/proc/%ld/comm", pid);

	int fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return;
	if (read(fd, name, sizeof(name) - 1) > 0)
		snprintf(list + length, size - length, "%s%.*s, pid %ld", length ? "; " : "",
			 (int)strcspn(name, "\n"), name, pid);
	close(fd);
}

/* Compares the links' text, since following one could wait on a dead mount. */
static void list_users(const char *device, char *list, size_t size)
{
	char wanted[PATH_MAX], target[PATH_MAX];
	long listed = 0;
	glob_t links;

	if (!realpath(device, wanted) || glob("/proc/[0-9]*/fd/*", 0, NULL, &links) != 0)
		return;
	for (size_t i = 0; i < links.gl_pathc; i++) {
		long pid = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		ssize_t length = readlink(links.gl_pathv[i], target, sizeof(target) - 1);

		/* Init keeps descriptors on behalf of others. */
		if (length < 0 || pid == 1 || pid == listed || pid == getpid())
			continue;
		target[length] = '\0';
		if (strcmp(target, wanted) == 0) {
			append_process(list, size, pid);
			listed = pid;
		}
	}
	globfree(&links);
}

void node_set_busy(struct node *node)
{
	char users[128] = "";

	if (strstr(node->reason, BUSY))
		return;
	list_users(node->path, users, sizeof(users));
	node_set_state(node, NODE_WAITING,
		       "busy: " BUSY "%s%s%s; waiting for it. Stop that program, or use a free VT "
		       "with `--set display.vt=N`",
		       *users ? " (" : "", users, *users ? ")" : "");
	node->busy = true;
}

bool node_has_sibling(const struct node *node, const char *subsystem)
{
	char path[80];

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/%s", major(node->number),
		 minor(node->number), subsystem);
	return access(path, F_OK) == 0;
}

int node_open_attribute(const struct node *node, const char *name)
{
	char path[80];

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/%s", major(node->number),
		 minor(node->number), name);
	return open(path, O_RDONLY | O_CLOEXEC);
}

int node_open(struct node *node)
{
	struct stat status;
	int fd = open(node->path, NODE_OPEN_FLAGS);

	if (fd < 0 && node->just_added)
		node->state = NODE_FAILED;
	else if (fd < 0)
		node_fail(node, "open it", errno);
	else if (fstat(fd, &status) == 0)
		node->number = status.st_rdev;
	node->just_added = false;
	return fd;
}
