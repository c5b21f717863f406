/* Opens a source from a path or a descriptor, and detects a file that is still being copied. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "media/gif.h"

/*
 * The kernel refuses a read lease on a file that is open for writing, but tells that only to the
 * file's owner and root. Others rely on what the caller saw through inotify.
 */
static bool has_writer(const struct media_options *options, int fd)
{
	if (fcntl(fd, F_SETLEASE, F_RDLCK) < 0)
		return errno == EAGAIN || options->write_was_seen;
	fcntl(fd, F_SETLEASE, F_UNLCK);
	return false;
}

/* By ctime, since copying tools set mtime to the original's. */
static bool was_just_changed(int fd)
{
	struct stat status;

	return fstat(fd, &status) == 0 &&
	       llabs(clock_read(CLOCK_REALTIME) - clock_from_timespec(status.st_ctim)) <
		       MEDIA_SETTLE_TIME;
}

/* `media` is NULL if the file could not be opened, for the cause `failure`. */
static bool is_being_copied(const struct media_options *options, int fd, const struct media *media,
			    enum media_failure failure)
{
	const struct media_info *info = media ? media_info(media) : NULL;
	bool is_cut_short = info ? !info->has_end : failure == MEDIA_CUT_SHORT;

	if (!options->may_be_copying || (info && info->has_end && !info->damage))
		return false;
	return has_writer(options, fd) || (is_cut_short && was_just_changed(fd));
}

static struct media *open_source(const struct media_options *options, int fd,
				 enum media_failure *failure, struct error *error)
{
	*failure = MEDIA_TRANSIENT;
	error_format(error, "out of memory");

	void *state = gif_source.open(options, fd, failure, error);
	struct media *media = state ? media_create(&gif_source, state) : NULL;

	if (!is_being_copied(options, fd, media, *failure))
		return media;
	media_unref(media);
	*failure = MEDIA_COPYING;
	error_format(error, "is still being written");
	return NULL;
}

/* Whether open() will fail in the same way until the path changes. */
static bool is_lasting(int failure)
{
	return failure == ENOENT || failure == ENOTDIR || failure == EACCES || failure == ELOOP ||
	       failure == ENAMETOOLONG || failure == EINVAL;
}

struct media *media_open(const struct media_options *options, enum media_failure *failure,
			 struct error *error)
{
	int fd = options->fd >= 0 ? options->fd : file_open(options->name, error);

	if (fd < 0) {
		*failure = is_lasting(errno) ? MEDIA_BAD : MEDIA_TRANSIENT;
		/* For a folder that could not be listed, that is the cause to report. */
		if (errno == EINVAL && access(options->name, R_OK) < 0)
			error_format(error, "%s", strerror(errno));
		return NULL;
	}

	struct media *media = open_source(options, fd, failure, error);
	if (fd != options->fd)
		close(fd);
	return media;
}
