#include "daemon/player/loader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/*
 * The kernel refuses a read lease on a file that is open for writing, but tells that only to the
 * file's owner and root. For everybody else, what inotify saw has to do.
 */
static bool has_writer(const struct load *load, int fd)
{
	if (fcntl(fd, F_SETLEASE, F_RDLCK) < 0)
		return errno == EAGAIN || load->write_was_seen;
	fcntl(fd, F_SETLEASE, F_UNLCK);
	return false;
}

/* By ctime, since copying tools set mtime to the original's. */
static bool was_just_changed(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 && llabs(clock_read(CLOCK_REALTIME) -
						clock_from_timespec(status.st_ctim)) < SETTLE_TIME;
}

static bool is_unsettled(const struct load *load, int fd, enum clip_failure failure)
{
	const struct fgif_info *info = load->clip ? load->clip->info : NULL;
	bool whole = info && info->has_trailer && info->damage.status == FGIF_OK;
	bool cut_short = info ? !info->has_trailer : failure == CLIP_CUT_SHORT;

	if (!load->may_be_copying || whole)
		return false;
	return has_writer(load, fd) || (cut_short && was_just_changed(fd));
}

static enum load_outcome load_from(struct load *load, int fd)
{
	struct clip_source source = { load->path, fd, load->rendering,
				      load->carried_palette.count ? &load->carried_palette : NULL };
	enum clip_failure failure;

	load->clip = clip_load(&source, &failure, &load->error);
	if (is_unsettled(load, fd, failure)) {
		error_format(&load->error, "is still being written");
		return LOAD_UNSETTLED;
	}
	if (!load->clip)
		return failure == CLIP_UNLUCKY ? LOAD_UNLUCKY : LOAD_FAILED;
	if (load->clip->info->frame_count == 0)
		return LOAD_PALETTE;
	if (load->compare_with && clip_equals(load->clip, load->compare_with))
		return LOAD_SAME;

	load->reel = reel_create(load->clip);
	if (load->reel)
		return LOAD_OK;
	error_format(&load->error, "out of memory");
	return LOAD_UNLUCKY;
}

/* Whether open() will say the same until the path changes. */
static bool is_lasting(int failure)
{
	return failure == ENOENT || failure == ENOTDIR || failure == EACCES || failure == ELOOP ||
	       failure == ENAMETOOLONG || failure == EINVAL;
}

void load_run(struct load *load)
{
	int fd = load->fd >= 0 ? load->fd : file_open(load->path, &load->error);

	if (fd < 0) {
		load->outcome = is_lasting(errno) ? LOAD_FAILED : LOAD_UNLUCKY;
		/* A folder comes here only because it could not be listed: that is the cause. */
		if (errno == EINVAL && access(load->path, R_OK) < 0)
			error_format(&load->error, "%s", strerror(errno));
		return;
	}
	load->outcome = load_from(load, fd);
	if (fd != load->fd)
		close(fd);
}

void load_finish(struct load *load)
{
	reel_unref(load->reel);
	clip_unref(load->clip);
	clip_unref(load->compare_with);
}

bool load_check(const char *path, enum rendering rendering, struct error *error)
{
	struct load load = { .fd = -1, .rendering = rendering };
	struct stat status;

	if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
		return true;

	snprintf(load.path, sizeof(load.path), "%s", path);
	load_run(&load);
	load_finish(&load);
	return load.outcome == LOAD_OK || error_set(error, "%s: %s", path, load.error.text);
}
