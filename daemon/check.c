#include "daemon/check.h"

#include <glob.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "daemon/base/log.h"
#include "daemon/config/array.h"
#include "daemon/playlist/listing.h"
#include "daemon/playlist/playlist.h"
#include "daemon/playlist/warnings.h"

/* As in flipbook.service. */
#define SIGN_USER "flipbook"

/* How many of a folder's files are opened in the search for one that plays. */
#define MAX_TRIED_FILES 20

struct trial {
	const struct config *config;
	const char *path;
	bool plays;
	struct error error; /* of the last that was tried and does not */
};

/* A path that cannot be read has a warning of its own. */
static void try_file(void *data, const char *name)
{
	struct trial *trial = data;
	char path[PATH_MAX];

	if (!trial->plays && listing_path(trial->path, name, path) && access(path, R_OK) == 0)
		trial->plays = playlist_check_path(path, trial->config->animation.rendering,
						   &trial->error);
}

/* `playlist` is NULL for a path of [animation]. */
static void check_content(struct string_list *warnings, const struct config *config,
			  const struct playlist_config *playlist, const char *path)
{
	struct trial trial = { config, path };
	struct listing listing = { playlist, playlist && playlist->subfolders,
				   -1,       try_file,
				   &trial,   MAX_TRIED_FILES };

	if (path)
		listing_run(&listing, path);
	if (trial.plays || !trial.error.text[0])
		return;
	if (listing.files > 1 || listing.subfolders_skipped)
		error_format(&trial.error, "%s; no other file that was tried there plays%s",
			     trial.error.text,
			     listing.subfolders_skipped ? ", and subfolders need `subfolders = yes`"
							: "");
	warnings_add_about(warnings, config, SUBJECT_PATH, path, trial.error.text);
}

static void check_contents(struct string_list *warnings, const struct config *config)
{
	const char *path;

	for (size_t i = 0; config_media_path(config, i, &path); i++)
		check_content(warnings, config, NULL, path);
	for (size_t i = 0; i < config->playlist_count; i++) {
		const struct item_list *list = &config->playlists[i].items;

		for (size_t j = 0; j < list->count; j++)
			check_content(warnings, config, &config->playlists[i], list->items[j].path);
	}
}

static void check_conf_files(struct string_list *warnings, const struct config *config)
{
	const struct string_list *files = &config->notes->files;

	for (size_t i = 0; i < files->count; i++) {
		char *path = realpath(files->items[i], NULL);

		if (!path || access(path, R_OK) < 0)
			warnings_add(warnings,
				     "%s: the user " SIGN_USER
				     " cannot read this conf; open it and "
				     "the folders above it to that user",
				     files->items[i]);
		free(path);
	}
}

/* Root can read what the sign cannot, so the rest of the check is done as the sign's user. */
static bool become_sign_user(void)
{
	const struct passwd *user = geteuid() == 0 ? getpwnam(SIGN_USER) : NULL;

	return user && initgroups(SIGN_USER, user->pw_gid) == 0 && setgid(user->pw_gid) == 0 &&
	       setresuid(user->pw_uid, user->pw_uid, 0) == 0;
}

static bool is_disconnected(const char *connector)
{
	char path[PATH_MAX], status[16] = "";

	snprintf(path, sizeof(path), "%s/status", connector);

	FILE *file = fopen(path, "re");
	bool disconnected = file && fgets(status, sizeof(status), file) && status[0] == 'd';
	if (file)
		fclose(file);
	return disconnected;
}

static void list_sysfs(struct string_list *names, const char *pattern, bool are_connectors)
{
	glob_t found;

	if (glob(pattern, 0, NULL, &found) != 0)
		return;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *name = path_name(found.gl_pathv[i]);

		if (!are_connectors)
			string_list_take(names, strdup(name));
		else if (!is_disconnected(found.gl_pathv[i]))
			string_list_take(names, strdup(strchr(name, '-') + 1));
	}
	globfree(&found);
}

/* By sysfs, since a check must not touch a display that is in use. */
static void list_screens(const struct device *device, struct string_list *names)
{
	char name[32];

	for (size_t i = 0; i < device->virtual_count; i++) {
		snprintf(name, sizeof(name), "virtual-%zu", i + 1);
		string_list_take(names, strdup(name));
	}
	if (device->kind == DEVICE_AUTO || device->kind == DEVICE_DRM)
		list_sysfs(names, "/sys/class/drm/card*-*", true);
	if (device->kind == DEVICE_FBDEV || (device->kind == DEVICE_AUTO && !names->count))
		list_sysfs(names, "/sys/class/graphics/fb[0-9]*", false);
}

static void log_warnings(const struct options *options, const struct config *config)
{
	struct string_list warnings = { 0 }, screens = { 0 };

	string_list_add_all(&warnings, &config->notes->warnings);
	warn_of_playlists(&warnings, config, clock_wall_seconds());
	list_screens(&config->device, &screens);
	warn_of_outputs(&warnings, config, &screens);

	bool is_sign_user = !options->splash && become_sign_user();
	if (is_sign_user)
		check_conf_files(&warnings, config);
	warn_of_files(&warnings, config);
	check_contents(&warnings, config);
	if (is_sign_user && setresuid(0, 0, 0) < 0)
		log_error("cannot go back to being root");

	for (size_t i = 0; i < warnings.count; i++)
		log_warning("%s", warnings.items[i]);
	string_list_finish(&warnings);
	string_list_finish(&screens);
}

bool check_run(const struct options *options, const struct config *config)
{
	struct error error;
	bool ok = true;

	config_print(config, stdout);
	if (fflush(stdout) != 0) {
		log_error("cannot write the settings");
		return false;
	}
	for (size_t i = 0; i < options->file_count; i++) {
		if (!playlist_check_path(options->files[i], config->animation.rendering, &error)) {
			log_error("%s", error.text);
			ok = false;
		}
	}
	log_warnings(options, config);
	return ok;
}
