#include "common/message.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

union ancillary {
	struct cmsghdr header;
	char bytes[CMSG_SPACE(MESSAGE_MAX_DESCRIPTORS * sizeof(int))];
};

ssize_t message_send(int socket, const void *data, size_t size, const int *fds, size_t count)
{
	struct iovec vector = { (void *)data, size };
	struct msghdr message = { .msg_iov = &vector, .msg_iovlen = 1 };
	union ancillary ancillary = { .bytes = "" };

	if (count) {
		ancillary.header.cmsg_level = SOL_SOCKET;
		ancillary.header.cmsg_type = SCM_RIGHTS;
		ancillary.header.cmsg_len = (socklen_t)CMSG_LEN(count * sizeof(int));
		memcpy(ancillary.bytes + CMSG_LEN(0), fds, count * sizeof(int));
		message.msg_control = &ancillary;
		message.msg_controllen = (socklen_t)CMSG_SPACE(count * sizeof(int));
	}
	return sendmsg(socket, &message, MSG_NOSIGNAL);
}

static void descriptors_add(struct descriptors *descriptors, const struct cmsghdr *header)
{
	size_t count = (header->cmsg_len - CMSG_LEN(0)) / sizeof(int);

	for (size_t i = 0; i < count; i++) {
		int fd;

		memcpy(&fd, CMSG_DATA(header) + i * sizeof(fd), sizeof(fd));
		if (descriptors->count < MESSAGE_MAX_DESCRIPTORS) {
			descriptors->fds[descriptors->count++] = fd;
		} else {
			close(fd);
			descriptors->some_lost = true;
		}
	}
}

/* musl's macro mixes signs. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wsign-compare"
static struct cmsghdr *next_header(struct msghdr *message, struct cmsghdr *header)
{
	return CMSG_NXTHDR(message, header);
}
#pragma GCC diagnostic pop

ssize_t message_receive(int socket, void *data, size_t size, struct descriptors *descriptors)
{
	union ancillary ancillary;
	struct iovec vector = { data, size };
	struct msghdr message = {
		.msg_iov = &vector,
		.msg_iovlen = 1,
		.msg_control = &ancillary,
		.msg_controllen = sizeof(ancillary),
	};

	ssize_t received = recvmsg(socket, &message, MSG_CMSG_CLOEXEC);
	if (received < 0)
		return received;

	for (struct cmsghdr *header = CMSG_FIRSTHDR(&message); header;
	     header = next_header(&message, header)) {
		if (header->cmsg_level == SOL_SOCKET && header->cmsg_type == SCM_RIGHTS)
			descriptors_add(descriptors, header);
	}
	if (message.msg_flags & MSG_CTRUNC)
		descriptors->some_lost = true;
	return received;
}

void descriptors_truncate(struct descriptors *descriptors, size_t count)
{
	while (descriptors->count > count)
		close(descriptors->fds[--descriptors->count]);
}
