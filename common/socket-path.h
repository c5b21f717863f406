/* Where each instance of the daemon listens, and how to tell whether it does. */
#ifndef FLIPBOOK_COMMON_SOCKET_PATH_H
#define FLIPBOOK_COMMON_SOCKET_PATH_H

#include <stdbool.h>
#include <sys/un.h>

#include "common/error.h"

#define SIGN_SOCKET "/run/flipbook/control"
#define SPLASH_SOCKET "/run/flipbook-splash/control"

/* The first of: `flag`, FLIPBOOK_SOCKET, `configured`, the instance's own. From malloc(). */
char *socket_path_for_daemon(const char *flag, const char *configured, bool splash);

/* Fills in the addresses for the client to try, in order, and returns how many; 0 on failure. */
size_t socket_addresses_for_client(const char *flag, bool splash, struct sockaddr_un addresses[2],
				   struct error *error);

bool socket_address(const char *path, struct sockaddr_un *address, struct error *error);

/*
 * To connect to a socket that the service manager holds is to start the daemon, so connecting is no
 * way to ask whether it runs. Instead the daemon marks its socket as served, with a read lock on
 * the folder at the byte of the socket's inode number. That needs no right to write, leaves no
 * file, and ends with the daemon however that ends.
 */

/* The mark lasts until the returned descriptor, which is of the folder, is closed. -1 with errno.
 */
int socket_mark_served(const char *path);

/* False only if it is certain that no daemon has marked the socket. */
bool socket_may_be_served(const char *path);

/* Opens the folder that holds `path`. -1 with errno on failure. */
int socket_open_folder(const char *path);

#endif
