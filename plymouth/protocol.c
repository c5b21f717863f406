#include "plymouth/protocol.h"

#include <string.h>

#define ARGUMENT_FOLLOWS 0x02

socklen_t plymouth_address(struct sockaddr_un *address)
{
	static const char name[] = "\0/org/freedesktop/plymouthd";

	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	memcpy(address->sun_path, name, sizeof(name));
	return offsetof(struct sockaddr_un, sun_path) + sizeof(name) - 1;
}

bool plymouth_peer_is_root(int fd)
{
	struct ucred peer;
	socklen_t size = sizeof(peer);

	return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == 0;
}

size_t plymouth_encode(uint8_t out[PLYMOUTH_MAX_REQUEST], uint8_t type, const char *argument)
{
	out[0] = type;
	out[1] = argument ? ARGUMENT_FOLLOWS : 0;
	if (!argument)
		return 2;

	size_t length = strnlen(argument, PLYMOUTH_MAX_ARGUMENT);
	while (length > 0 && (argument[length] & 0xc0) == 0x80)
		length--;
	out[2] = (uint8_t)(length + 1);
	memcpy(out + 3, argument, length);
	out[3 + length] = 0;
	return 3 + length + 1;
}

int plymouth_decode(const uint8_t *bytes, size_t count, struct plymouth_request *request)
{
	if (count < 2)
		return 0;
	*request = (struct plymouth_request){ .type = bytes[0] };
	if (bytes[1] != ARGUMENT_FOLLOWS)
		return bytes[1] == 0 ? 2 : -1;
	if (count < 3 || count - 3 < bytes[2])
		return 0;

	size_t size = bytes[2];
	if (size == 0 || bytes[3 + size - 1] != 0)
		return -1;
	memcpy(request->argument, bytes + 3, size);
	return (int)(3 + size);
}
