/* Warnings about the paths in the settings. */
#include "daemon/playlist/warnings.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "daemon/playlist/listing.h"

/* Bounds the work in a large folder, whose files are likely to be alike. */
#define MAX_CHECKED_FILES 1000

struct findings {
	const char *path;
	int failure; /* the errno of the first that cannot be read, or 0 */
	char failed[PATH_MAX];
};

static void check_file(void *data, const char *name)
{
	struct findings *findings = data;

	if (findings->failure || !listing_path(findings->path, name, findings->failed))
		return;
	/* A file in a folder may go at any moment, which is no mistake in the settings. */
	if (faccessat(AT_FDCWD, findings->failed, R_OK, AT_EACCESS) < 0 &&
	    (!name[0] || errno == EACCES))
		findings->failure = errno;
}

/* The start of the path's part that has `at`. What was typed began there, as a relative path. */
static const char *part_around(const char *path, const char *at)
{
	while (at > path && at[-1] != '/')
		at--;
	return at;
}

static const char *find_windows_path(const char *path)
{
	for (const char *at = path; (at = strchr(at, ':')); at++) {
		if (at - part_around(path, at) == 1 && isalpha((unsigned char)at[-1]))
			return at - 1;
	}
	return strchr(path, '\\') ? part_around(path, strchr(path, '\\')) : NULL;
}

/* The "10s" of "a.gif 10s", or NULL. */
static const char *find_bare_duration(const char *path)
{
	const char *dot = strchr(path_name(path), '.');
	struct error unused;
	int64_t duration;

	for (const char *at = dot ? dot : path_name(path); (at = strchr(at, ' ')); at++) {
		if (config_parse_duration(at + 1, &duration, &unused) &&
		    (dot || isalpha((unsigned char)at[strlen(at) - 1])))
			return at + 1;
	}
	return NULL;
}

static void explain_missing(const char *path, bool is_item, struct error *text)
{
	const char *scheme = strstr(path, "://"), *home = strstr(path, "/~");
	const char *windows = find_windows_path(path);
	const char *duration = is_item ? find_bare_duration(path) : NULL;

	if (scheme && scheme - part_around(path, scheme) > 1)
		error_format(
			text,
			"%s is a URL, and only files play; give the path of a copy on this machine",
			part_around(path, scheme));
	else if (windows)
		error_format(
			text,
			"%s is a Windows path; give a path on this machine, such as /srv/signs",
			windows);
	else if (home)
		error_format(text, "%s is not expanded; write the whole path, as in /home/NAME/...",
			     home + 1);
	else if (!is_item && strchr(path, '*'))
		error_format(text,
			     "%s does not exist; wildcards work only in the `item` of a [playlist]",
			     path);
	else if (memchr(path, '*', (size_t)(path_name(path) - path)))
		error_format(text,
			     "%s does not exist; wildcards work only in the last part of a path",
			     path);
	else if (duration && duration - path_name(path) > 5 &&
		 strncmp(duration - 5, " for ", 5) == 0)
		error_format(text,
			     "%s does not exist; for a time, put quotes around the path alone",
			     path);
	else if (duration)
		error_format(text, "%s does not exist; for a time, write \"%.*sfor %s\"", path,
			     (int)(duration - path_name(path)), path_name(path), duration);
	else
		error_format(text, "%s does not exist; correct the path, or put the files there",
			     path);
}

static void explain_unreadable(const char *path, struct error *text)
{
	struct passwd entry, *user = NULL;
	char buffer[4096];

	getpwuid_r(geteuid(), &entry, buffer, sizeof(buffer), &user);
	error_format(text,
		     "the user %s cannot read %s; open it and the folders above it to that user, "
		     "or move it to a folder such as /srv/signs",
		     user ? user->pw_name : "of the daemon", path);
}

/* `playlist` is NULL for a path of [animation]. */
static void check_path(struct string_list *warnings, const struct config *config,
		       const struct playlist_config *playlist, const char *path)
{
	struct findings findings = { path };
	struct listing listing = { playlist,  playlist && playlist->subfolders,
				   -1,        check_file,
				   &findings, MAX_CHECKED_FILES };
	struct error text;

	listing_run(&listing, path);
	if (findings.failure == ENOENT || findings.failure == ENOTDIR)
		explain_missing(path, playlist, &text);
	else if (findings.failure == EACCES)
		explain_unreadable(findings.failed, &text);
	else if (findings.failure)
		error_format(&text, "%s: %s", path, strerror(findings.failure));
	else if (!listing.files && !listing.failure && access(path, F_OK) < 0)
		error_format(&text, "no file matches %s; correct it, or put the files there", path);
	else if (!listing.files && listing.subfolders_skipped)
		error_format(
			&text,
			"%s has no file to play, only subfolders; %s`subfolders = yes` plays those",
			path, playlist ? "" : "a [playlist] with ");
	else
		return;
	warnings_add_about(warnings, config, SUBJECT_PATH, path, text.text);
}

void warn_of_files(struct string_list *warnings, const struct config *config)
{
	const char *path;

	for (size_t i = 0; config_media_path(config, i, &path); i++) {
		if (path && strcmp(path, config->default_animation) != 0)
			check_path(warnings, config, NULL, path);
	}
	for (size_t i = 0; i < config->playlist_count; i++) {
		const struct playlist_config *playlist = &config->playlists[i];

		for (size_t j = 0; j < playlist->items.count; j++)
			check_path(warnings, config, playlist, playlist->items.items[j].path);
	}
}
