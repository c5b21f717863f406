#include "daemon/playlist/listing.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <linux/magic.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include "common/file.h"
#include "common/macros.h"
#include "daemon/base/path-watch.h"

struct walk {
	struct listing *listing;
	const char *path;
	const char *pattern;         /* or NULL */
	char name[LISTED_NAME_SIZE]; /* of the folder or file in hand */
};

/* The folders that lead to the one in hand, to detect a link back to one of them. */
struct ancestor {
	const struct ancestor *parent;
	dev_t device;
	ino_t inode;
};

static bool is_one_of(const char *text, const char *const *list)
{
	while (*list && strcasecmp(text, *list) != 0)
		list++;
	return *list;
}

/* The names that Syncthing, Dropbox, Nextcloud (new and old) and Resilio give to the losing copy.
 */
static bool is_sync_conflict(const char *name)
{
	static const char *const patterns[] = {
		"*.sync-conflict-*",
		"*(*[Cc]onflicted [Cc]opy*)*",
		"*([Cc]ase [Cc]onflict*)*",
		"*_conflict-20[0-9][0-9][0-9][0-9][0-9][0-9]-*",
		"*.Conflict",
		"*.Conflict.???",
		"*.Conflict.????",
		"*.Conflict[0-9]*",
	};

	for (size_t i = 0; strstr(name, "onflict") && i < ARRAY_SIZE(patterns); i++) {
		if (fnmatch(patterns[i], name, 0) == 0)
			return true;
	}
	return false;
}

bool name_is_passed_over(const char *name)
{
	static const char *const endings[] = {
		".tmp", ".temp",     ".part", ".partial", ".filepart", ".crdownload",
		".swp", ".download", ".bak",  ".!sync",   ".rsls",     NULL,
	};
	static const char *const names[] = {
		"Thumbs.db", "desktop.ini", "Icon\r",       "lost+found",
		"__MACOSX",  "@eaDir",      "$RECYCLE.BIN", "System Volume Information",
		NULL,
	};
	const char *ending = strrchr(name, '.');
	char last = name[strlen(name) - 1];

	if (name[0] == '.' || name[0] == '~' || last == '~' || (name[0] == '#' && last == '#') ||
	    is_sync_conflict(name))
		return true;
	/* The usual case, which matters in a large folder. */
	if (ending && strcmp(ending, ".gif") == 0)
		return false;
	return (ending && is_one_of(ending, endings)) || is_one_of(name, names);
}

bool listing_path(const char *path, const char *name, char whole[PATH_MAX])
{
	const char *slash = name[0] && *path_name(path) ? "/" : "";

	if (name[0] != '/')
		return snprintf(whole, PATH_MAX, "%s%s%s", path, slash, name) < PATH_MAX;
	return snprintf(whole, PATH_MAX, "%.*s%s", (int)(path_name(path) - path), path, name + 1) <
	       PATH_MAX;
}

static bool is_remote(const char *path)
{
	struct statfs status;

	if (statfs(path, &status) < 0)
		return false;

	unsigned type = (unsigned)status.f_type;
	return type == NFS_SUPER_MAGIC || type == CIFS_SUPER_MAGIC || type == SMB2_SUPER_MAGIC ||
	       type == FUSE_SUPER_MAGIC || type == V9FS_MAGIC || type == CEPH_SUPER_MAGIC;
}

static bool is_subfolder(DIR *folder, const struct dirent *file)
{
	struct stat status;

	if (file->d_type != DT_UNKNOWN && file->d_type != DT_LNK)
		return file->d_type == DT_DIR;
	return fstatat(dirfd(folder), file->d_name, &status, 0) == 0 && S_ISDIR(status.st_mode);
}

static bool is_wanted(const struct walk *walk, const char *name, bool is_folder)
{
	if (is_folder && !walk->listing->enters_subfolders)
		walk->listing->subfolders_skipped++;
	if (is_folder)
		return walk->listing->enters_subfolders;
	return !walk->pattern || fnmatch(walk->pattern, name, FNM_CASEFOLD | FNM_NOESCAPE) == 0;
}

/* Adds a part to the first `length` bytes of the name in hand. */
static bool set_name(struct walk *walk, size_t length, const char *part)
{
	bool needs_slash = length && walk->name[length - 1] != '/';
	size_t size = strlen(part) + 1;

	if (length + needs_slash + size > sizeof(walk->name))
		return false;
	if (needs_slash)
		walk->name[length++] = '/';
	memcpy(walk->name + length, part, size);
	return true;
}

static void visit(struct listing *listing, const char *name)
{
	listing->files++;
	if (listing->visit)
		listing->visit(listing->data, name);
}

static bool is_full(const struct listing *listing)
{
	return listing->limit && listing->files >= listing->limit;
}

/* The watch of a folder does not see what happens to the target of a link in it. */
static void watch_link(const struct walk *walk)
{
	char path[PATH_MAX];

	if (walk->listing->watch_fd >= 0 && listing_path(walk->path, walk->name, path))
		path_watch_add(walk->listing->watch_fd, path);
}

static bool walk_folder(struct walk *walk, const struct ancestor *parent);

/* False if a name was too long. */
static bool read_folder(struct walk *walk, DIR *folder, const struct ancestor *self)
{
	size_t length = strlen(walk->name);
	const struct dirent *file;
	bool all_fit = true;

	while (errno = 0, !is_full(walk->listing) && (file = readdir(folder))) {
		if (name_is_passed_over(file->d_name))
			continue;

		bool is_folder = is_subfolder(folder, file);
		if (!is_wanted(walk, file->d_name, is_folder))
			continue;
		if (!set_name(walk, length, file->d_name)) {
			all_fit = false;
			continue;
		}
		if (file->d_type == DT_LNK && !is_folder)
			watch_link(walk);
		if (!is_folder || !walk_folder(walk, self))
			visit(walk->listing, walk->name);
	}
	if (errno)
		walk->listing->failure = errno;
	walk->name[length] = '\0';
	return all_fit;
}

static bool is_ancestor(const struct ancestor *ancestor, const struct stat *status)
{
	while (ancestor &&
	       (ancestor->device != status->st_dev || ancestor->inode != status->st_ino))
		ancestor = ancestor->parent;
	return ancestor;
}

/* The watch comes first, so that no change between the two is lost. */
static DIR *open_folder(struct walk *walk)
{
	struct listing *listing = walk->listing;
	char path[PATH_MAX];

	if (!listing_path(walk->path, walk->name, path)) {
		errno = ENAMETOOLONG;
		return NULL;
	}
	if (listing->watch_fd >= 0)
		path_watch_add(listing->watch_fd, path);
	listing->is_remote |= is_remote(path);
	return opendir(path);
}

/* False, with errno, if the name in hand is no folder that can be listed whole. */
static bool walk_folder(struct walk *walk, const struct ancestor *parent)
{
	DIR *folder = open_folder(walk);
	struct stat status = { 0 };

	if (!folder && (errno == ENOMEM || errno == EMFILE || errno == ENFILE)) {
		walk->listing->failure = errno;
		return true;
	}
	if (!folder)
		return false;

	fstat(dirfd(folder), &status);
	bool is_whole = is_ancestor(parent, &status) ||
			read_folder(walk, folder,
				    &(struct ancestor){ parent, status.st_dev, status.st_ino });
	closedir(folder);
	errno = ENAMETOOLONG;
	return is_whole;
}

/* Brackets are common in plain names, so with no match such a name is a missing file. */
static bool is_pattern(const char *path)
{
	struct listing probe = { .watch_fd = -1, .limit = 1 };

	if (strpbrk(path_name(path), "*?"))
		return true;
	if (strchr(path_name(path), '['))
		walk_folder(&(struct walk){ &probe, path, path_name(path), "/" }, NULL);
	return probe.files;
}

void listing_run(struct listing *listing, const char *path)
{
	if (walk_folder(&(struct walk){ listing, path }, NULL))
		return;
	if (errno != ENOENT || !listing->expands_wildcards || !is_pattern(path) ||
	    !walk_folder(&(struct walk){ listing, path, path_name(path), "/" }, NULL))
		visit(listing, "");
}
