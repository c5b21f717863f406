#include "daemon/boot/switch-root.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "daemon/boot/boot.h"

/* https://systemd.io/ROOT_STORAGE_DAEMONS/ */
void boot_prepare_splash(char **argv)
{
	if (access("/etc/initrd-release", F_OK) == 0 && argv[0][0] != '\0')
		argv[0][0] = '@';
}

bool switch_root_follow(const char *path, struct error *error)
{
	if (chroot(path) < 0 || chdir("/") < 0)
		return error_set(error, "cannot move to the new root '%s': %s", path,
				 strerror(errno));
	return true;
}
