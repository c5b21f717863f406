#include "common/socket-path.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <linux/openat2.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "common/file.h"

static const char *chosen_path(const char *flag)
{
	const char *variable = getenv("FLIPBOOK_SOCKET");

	if (flag)
		return flag;
	return variable && *variable ? variable : NULL;
}

static bool find_user_path(char path[PATH_MAX])
{
	const char *folder = getenv("XDG_RUNTIME_DIR");

	if (!folder || folder[0] != '/')
		return false;
	snprintf(path, PATH_MAX, "%s/flipbook/control", folder);
	return true;
}

char *socket_path_for_daemon(const char *flag, const char *configured, bool splash)
{
	const char *chosen = chosen_path(flag);
	char user_path[PATH_MAX];

	if (chosen || configured)
		return strdup(chosen ? chosen : configured);
	if (splash)
		return strdup(SPLASH_SOCKET);
	return strdup(geteuid() != 0 && find_user_path(user_path) ? user_path : SIGN_SOCKET);
}

size_t socket_addresses_for_client(const char *flag, bool splash, struct sockaddr_un addresses[2],
				   struct error *error)
{
	const char *only = chosen_path(flag);
	char user_path[PATH_MAX];
	size_t count = 0;

	if (only || splash)
		return socket_address(only ? only : SPLASH_SOCKET, addresses, error);
	if (find_user_path(user_path))
		count += socket_address(user_path, addresses, error);
	return count + socket_address(SIGN_SOCKET, addresses + count, error);
}

bool socket_address(const char *path, struct sockaddr_un *address, struct error *error)
{
	size_t length = strlen(path);

	if (length == 0)
		return error_set(error, "the socket's path is empty");
	if (length >= sizeof(address->sun_path))
		return error_set(error, "the socket's path is too long, past %zu bytes: %s",
				 sizeof(address->sun_path) - 1, path);
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	memcpy(address->sun_path, path, length);
	return true;
}

int socket_open_folder(const char *path)
{
	char copy[PATH_MAX];

	snprintf(copy, sizeof(copy), "%s", path);
	return open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

static struct flock mark_of(const struct stat *socket, short type)
{
	return (struct flock){
		.l_type = type,
		.l_whence = SEEK_SET,
		.l_start = (off_t)(socket->st_ino % INT64_MAX),
		.l_len = 1,
	};
}

int socket_mark_served(const char *path)
{
	struct stat socket;

	if (stat(path, &socket) < 0)
		return -1;

	struct flock mark = mark_of(&socket, F_RDLCK);
	int folder = socket_open_folder(path);
	if (folder >= 0 && fcntl(folder, F_OFD_SETLK, &mark) < 0) {
		close(folder);
		return -1;
	}
	return folder;
}

static bool is_mount_point(int folder, const char *name)
{
	struct open_how how = { .flags = O_PATH | O_CLOEXEC, .resolve = RESOLVE_NO_XDEV };
	int fd = (int)syscall(SYS_openat2, folder, name, &how, sizeof(how));

	if (fd < 0)
		return errno == EXDEV;
	close(fd);
	return false;
}

bool socket_may_be_served(const char *path)
{
	char real_path[PATH_MAX];
	struct stat socket;

	if (!realpath(path, real_path) || stat(real_path, &socket) < 0)
		return errno != ENOENT;

	int folder = socket_open_folder(real_path);
	if (folder < 0)
		return true;

	struct flock mark = mark_of(&socket, F_WRLCK);
	/* A socket that is mounted by itself, as into a container, has its mark somewhere else. */
	bool may_be_served = fcntl(folder, F_OFD_GETLK, &mark) < 0 || mark.l_type != F_UNLCK ||
			     is_mount_point(folder, path_name(real_path));
	close(folder);
	return may_be_served;
}
