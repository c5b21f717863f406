#include "daemon/control/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/file.h"
#include "common/socket-path.h"
#include "daemon/base/log.h"
#include "daemon/control/access.h"

#define FOLDER_MODE 0755
#define LOCK_TRIES 100
#define LOCK_PAUSE (5 * MILLISECOND)
#define WAY_OUT "choose another socket with --socket"

static bool fail_to_listen(const char *path, struct error *error)
{
	return error_set(error, "cannot listen on %s: %s; " WAY_OUT, path, strerror(errno));
}

static bool make_folders(struct sockaddr_un address, struct error *error)
{
	char *path = address.sun_path;

	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		/* Ignore the umask: access is controlled by the socket's mode. */
		if (mkdir(path, FOLDER_MODE) == 0)
			chmod(path, FOLDER_MODE);
		else if (errno != EEXIST)
			return error_set(error, "cannot make the folder %s: %s; " WAY_OUT, path,
					 strerror(errno));
		*slash = '/';
	}
	return true;
}

/*
 * Two daemons that start together must not both find the socket stale, or one would remove the
 * other's. Anybody can hold a lock on a folder, though, so the wait for it is short.
 */
static void take_turn(int folder)
{
	for (int i = 0; i < LOCK_TRIES; i++) {
		if (flock(folder, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
			return;
		nanosleep(&(struct timespec){ .tv_nsec = LOCK_PAUSE }, NULL);
	}
}

/* A datagram socket learns whether a stream socket is bound without disturbing or activating it. */
static int probe(const struct sockaddr_un *address)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return errno;

	int result = connect(fd, (const struct sockaddr *)address, sizeof(*address)) ? errno : 0;
	close(fd);
	return result;
}

static bool remove_stale_socket(const struct sockaddr_un *address, struct error *error)
{
	const char *path = address->sun_path;
	struct stat file;

	if (lstat(path, &file) < 0)
		return errno == ENOENT || fail_to_listen(path, error);
	if (!S_ISSOCK(file.st_mode))
		return error_set(error, "%s exists and is not a socket; remove it, or " WAY_OUT,
				 path);

	errno = probe(address);
	if (errno == ECONNREFUSED || errno == ENOENT)
		return unlink(path) == 0 || errno == ENOENT || fail_to_listen(path, error);
	if (errno != 0 && errno != EPROTOTYPE)
		return fail_to_listen(path, error);
	if (socket_may_be_served(path))
		return error_set(error,
				 "another flipbookd is already running on %s; end it with "
				 "`flipbook quit`, or " WAY_OUT,
				 path);
	return error_set(error,
			 "%s is already in use by another program, such as systemd for "
			 "flipbook.socket; stop that, or " WAY_OUT,
			 path);
}

static bool mark_served(struct listener *listener)
{
	const char *path = listener->address.sun_path;

	if (stat(path, &listener->file) == 0)
		listener->folder = socket_mark_served(path);
	return listener->folder >= 0;
}

static bool bind_and_listen(struct listener *listener, struct error *error)
{
	const struct sockaddr_un *address = &listener->address;
	const char *path = address->sun_path;

	listener->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (listener->fd < 0 ||
	    bind(listener->fd, (const struct sockaddr *)address, sizeof(*address)) < 0)
		return fail_to_listen(path, error);

	/* No client can connect before listen(), so setting the mode here is no race. */
	if (chmod(path, 0600) == 0 && mark_served(listener) && listen(listener->fd, SOMAXCONN) == 0)
		return true;
	fail_to_listen(path, error);
	unlink(path);
	return false;
}

static bool open_own(struct listener *listener, const char *path, struct error *error)
{
	if (!socket_address(path, &listener->address, error) ||
	    !make_folders(listener->address, error))
		return false;

	int folder = socket_open_folder(path);
	if (folder < 0)
		return fail_to_listen(path, error);

	take_turn(folder);
	bool ok =
		remove_stale_socket(&listener->address, error) && bind_and_listen(listener, error);
	close(folder);
	return ok;
}

static bool adopt(struct listener *listener, struct error *error)
{
	socklen_t address_size = sizeof(listener->address) - 1;
	int type = 0, listens = 0;
	socklen_t size = sizeof(int);

	getsockname(listener->fd, (struct sockaddr *)&listener->address, &address_size);
	getsockopt(listener->fd, SOL_SOCKET, SO_TYPE, &type, &size);
	getsockopt(listener->fd, SOL_SOCKET, SO_ACCEPTCONN, &listens, &size);
	if (listener->address.sun_family != AF_UNIX || type != SOCK_STREAM || !listens)
		return error_set(error, "the service manager passed no listening Unix socket; the "
					"socket unit needs ListenStream=PATH and Accept=no");

	if (evutil_make_socket_nonblocking(listener->fd) < 0 ||
	    evutil_make_socket_closeonexec(listener->fd) < 0)
		return error_set(error, "cannot use the socket that was passed: %s",
				 strerror(errno));
	if (!mark_served(listener))
		log_warning("`flipbook quit` will not find this daemon: cannot lock the folder of "
			    "%s: %s",
			    listener->address.sun_path, strerror(errno));
	return true;
}

struct listener *listener_create(struct event_base *base, const char *path, int activated_fd,
				 void (*accepted)(void *data, int fd), void *data,
				 struct error *error)
{
	struct listener *listener = malloc(sizeof(*listener));
	if (!listener) {
		error_no_memory(error);
		return NULL;
	}
	*listener = (struct listener){
		.activated = activated_fd >= 0,
		.fd = activated_fd,
		.folder = -1,
	};

	bool open = listener->activated ? adopt(listener, error) : open_own(listener, path, error);
	if (open)
		listener->acceptor =
			acceptor_create(base, listener->fd, "the control socket", accepted, data);
	if (listener->acceptor)
		return listener;
	if (open)
		error_no_memory(error);
	listener_destroy(listener);
	return NULL;
}

static bool is_own_file(const struct listener *listener, int folder, const char *path)
{
	struct stat file;

	return listener->folder >= 0 && fstatat(folder, path, &file, AT_SYMLINK_NOFOLLOW) == 0 &&
	       file.st_dev == listener->file.st_dev && file.st_ino == listener->file.st_ino;
}

/* The file's name in its folder, which holds across a change of root; NULL if it was replaced. */
static const char *own_name(const struct listener *listener)
{
	const char *name = path_name(listener->address.sun_path);

	return is_own_file(listener, listener->folder, name) ? name : NULL;
}

void listener_destroy(struct listener *listener)
{
	if (!listener)
		return;

	const char *name = own_name(listener);
	if (listener->activated)
		listener_admit(listener, NO_GROUP);
	else if (name)
		unlinkat(listener->folder, name, 0);

	acceptor_destroy(listener->acceptor);
	if (listener->folder >= 0)
		close(listener->folder);
	if (listener->fd >= 0)
		close(listener->fd);
	free(listener);
}

bool listener_is_at(const struct listener *listener, const char *path)
{
	return is_own_file(listener, AT_FDCWD, path);
}

/*
 * Only a member may chown a file to a group, and the daemon's user need not be one. The socket is
 * then open to all, and the check of peer credentials controls access.
 */
void listener_admit(struct listener *listener, gid_t group)
{
	const char *name = own_name(listener);
	bool has_group = group != NO_GROUP;

	if (!name || (!has_group && !listener->has_group))
		return;
	listener->has_group = has_group;

	gid_t owner = has_group ? group : listener->file.st_gid;
	bool handed_over =
		fchownat(listener->folder, name, (uid_t)-1, owner, AT_SYMLINK_NOFOLLOW) == 0;
	mode_t mode = listener->file.st_mode & 0777;
	if (has_group)
		mode |= handed_over ? 0060 : 0066;
	if (fchmodat(listener->folder, name, mode, 0) < 0 && has_group)
		log_warning("cannot open %s to [control] group: %s; its own mode decides",
			    listener->address.sun_path, strerror(errno));
}
