#include "daemon/base/path-watch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "common/file.h"
#include "common/hash.h"
#include "common/macros.h"
#include "daemon/base/timer.h"

#define MAX_LINKS 8
#define BURST (50 * MILLISECOND)

#define GOES_AWAY (IN_MOVE_SELF | IN_DELETE_SELF)
#define GAINS_ENTRY (IN_CREATE | IN_MOVED_TO | IN_ATTRIB)
#define CHANGES (GOES_AWAY | GAINS_ENTRY | IN_DELETE | IN_MOVED_FROM | IN_MODIFY | IN_CLOSE_WRITE)

struct path_watch {
	struct jobs *jobs;
	void (*changed)(void *data);
	void *data;
	int inotify_fd, mounts_fd;
	struct event *inotify_event, *mounts_event, *burst_timer;
	bool had_first_edge;
	/* Hashes of the names that are being written; the oldest is evicted first. */
	uint64_t writers[32];
	size_t next_writer;
};

static void note_change(struct path_watch *watch)
{
	if (!evtimer_pending(watch->burst_timer, NULL))
		timer_set(watch->burst_timer, clock_now() + BURST);
}

static size_t find_writer(const struct path_watch *watch, const char *name)
{
	uint64_t hash = hash_text(0, name);
	size_t index = 0;

	while (index < ARRAY_SIZE(watch->writers) && watch->writers[index] != hash)
		index++;
	return index;
}

bool path_watch_is_being_written(const struct path_watch *watch, const char *name)
{
	return find_writer(watch, name) < ARRAY_SIZE(watch->writers);
}

static void note_event(struct path_watch *watch, const struct inotify_event *event)
{
	const char *name = event->len ? event->name : "";
	size_t writer = find_writer(watch, name);
	bool known = writer < ARRAY_SIZE(watch->writers);

	if (event->mask & IN_Q_OVERFLOW) {
		memset(watch->writers, 0, sizeof(watch->writers));
	} else if (!(event->mask & (IN_MODIFY | IN_ATTRIB))) {
		if (known)
			watch->writers[writer] = 0;
	} else if (event->mask & IN_MODIFY) {
		/* Only the first write to a file is reported. */
		if (known)
			return;
		watch->writers[watch->next_writer++ % ARRAY_SIZE(watch->writers)] =
			hash_text(0, name);
	}
	note_change(watch);
}

static void handle_inotify(evutil_socket_t fd, short events, void *data)
{
	alignas(struct inotify_event) char buffer[4096];
	ssize_t size = read(fd, buffer, sizeof(buffer));

	for (ssize_t offset = 0; offset < size;) {
		const struct inotify_event *event = (const void *)(buffer + offset);

		note_event(data, event);
		offset += (ssize_t)(sizeof(*event) + event->len);
	}
}

static void handle_mounts(evutil_socket_t fd, short events, void *data)
{
	struct path_watch *watch = data;

	/* Discard the initial event, which only means that the table is readable. */
	if (watch->had_first_edge)
		note_change(watch);
	watch->had_first_edge = true;
}

static void handle_burst_end(evutil_socket_t fd, short events, void *data)
{
	struct path_watch *watch = data;

	watch->changed(watch->data);
}

static bool watch_inotify(struct path_watch *watch, struct event_base *base)
{
	watch->inotify_fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (watch->inotify_fd < 0)
		return false;
	watch->inotify_event =
		event_new(base, watch->inotify_fd, EV_READ | EV_PERSIST, handle_inotify, watch);
	return watch->inotify_event && event_add(watch->inotify_event, NULL) == 0;
}

/*
 * inotify does not report mounts. The mount table is always readable, so it is watched edge-
 * triggered.
 */
static bool watch_mounts(struct path_watch *watch, struct event_base *base)
{
	watch->mounts_fd = open("/proc/self/mountinfo", O_RDONLY | O_CLOEXEC);
	if (watch->mounts_fd < 0)
		return errno == ENOENT;
	watch->mounts_event = event_new(base, watch->mounts_fd, EV_READ | EV_ET | EV_PERSIST,
					handle_mounts, watch);
	return watch->mounts_event && event_add(watch->mounts_event, NULL) == 0;
}

struct path_watch *path_watch_create(struct event_base *base, struct jobs *jobs,
				     void (*changed)(void *data), void *data)
{
	struct path_watch *watch = malloc(sizeof(*watch));
	if (!watch)
		return NULL;

	*watch = (struct path_watch){ jobs, changed, data, .inotify_fd = -1, .mounts_fd = -1 };
	watch->burst_timer = evtimer_new(base, handle_burst_end, watch);
	if (watch->burst_timer && watch_inotify(watch, base) && watch_mounts(watch, base))
		return watch;

	int saved_errno = errno;
	path_watch_destroy(watch);
	errno = saved_errno;
	return NULL;
}

static void close_inotify(void *data)
{
	struct path_watch *watch = data;

	if (watch->inotify_fd >= 0)
		close(watch->inotify_fd);
	watch->inotify_fd = -1;
}

static void free_watch(void *data)
{
	close_inotify(data);
	free(data);
}

void path_watch_destroy(struct path_watch *watch)
{
	/* Closing inotify waits for the kernel's readers, long enough to make a frame late. */
	static const struct job_type closing = { .work = close_inotify, .destroy = free_watch };

	if (!watch)
		return;
	event_release(watch->burst_timer);
	event_release(watch->inotify_event);
	event_release(watch->mounts_event);
	if (watch->mounts_fd >= 0)
		close(watch->mounts_fd);
	job_cancel(job_start(watch->jobs, &closing, watch));
}

int path_watch_fd(const struct path_watch *watch)
{
	return watch->inotify_fd;
}

static bool add_prefix(int watch_fd, const char *path, size_t length, uint32_t mask)
{
	char prefix[PATH_MAX];

	if (length >= sizeof(prefix))
		return false;
	*(char *)mempcpy(prefix, path, length) = '\0';
	return inotify_add_watch(watch_fd, length ? prefix : "/", mask | IN_MASK_ADD) >= 0;
}

/*
 * Parent folders are watched only for being moved or deleted, so that activity in /tmp or /home
 * causes no wake-up. A folder is watched for new entries only while the next path component is
 * missing. False if the path ends in a dangling link.
 */
static bool watch_path(int watch_fd, const char *path)
{
	for (size_t parent = 0, end; path[parent]; parent = end) {
		end = parent + 1 + strcspn(path + parent + 1, "/");
		if (add_prefix(watch_fd, path, end, GOES_AWAY | IN_DONT_FOLLOW))
			continue;

		add_prefix(watch_fd, path, parent, GAINS_ENTRY);
		/*
		 * It may have been created meanwhile, or be a folder that we may search but not
		 * read.
		 */
		if (!add_prefix(watch_fd, path, end, GOES_AWAY | IN_DONT_FOLLOW) && errno != EACCES)
			return true;
	}
	return add_prefix(watch_fd, path, strlen(path), CHANGES) || errno != ENOENT;
}

/* Replaces `path` by what it points to. False if it is no link. */
static bool follow_link(char path[PATH_MAX])
{
	char target[PATH_MAX];
	ssize_t length = readlink(path, target, sizeof(target));

	if (length <= 0)
		return false;

	size_t kept = target[0] == '/' ? 0 : (size_t)(path_name(path) - path);
	if (kept + (size_t)length >= PATH_MAX)
		return false;
	*(char *)mempcpy(path + kept, target, (size_t)length) = '\0';
	return true;
}

/* inotify cannot follow a dangling link, so the missing target is watched by its own path. */
void path_watch_add(int watch_fd, const char *path)
{
	char current[PATH_MAX];

	snprintf(current, sizeof(current), "%s", path);
	for (int links = 0; !watch_path(watch_fd, current) && links < MAX_LINKS; links++) {
		if (!follow_link(current))
			return;
	}
}
