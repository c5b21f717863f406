/* Where each instance of the daemon listens. */
#ifndef FLIPBOOK_COMMON_SOCKET_PATH_H
#define FLIPBOOK_COMMON_SOCKET_PATH_H

#include <stdbool.h>

/* The first of: `flag`, FLIPBOOK_SOCKET, `configured`, the instance's own. From malloc(). */
char *socket_path_for_daemon(const char *flag, const char *configured, bool splash);

#endif
