/* Bytes with descriptors, over a Unix socket. Both calls are as send() and recv(). */
#ifndef FLIPBOOK_COMMON_MESSAGE_H
#define FLIPBOOK_COMMON_MESSAGE_H

#include <stdbool.h>
#include <sys/types.h>

/* As many as the kernel takes in one message. */
#define MESSAGE_MAX_DESCRIPTORS 253

struct descriptors {
	int fds[MESSAGE_MAX_DESCRIPTORS];
	size_t count;
	bool some_lost; /* more came than there was room for, here or in the process */
};

/* The descriptors go with the first byte, and stay the caller's. Raises no SIGPIPE. */
ssize_t message_send(int socket, const void *data, size_t size, const int *fds, size_t count);

/* Adds the descriptors that come to `descriptors`. */
ssize_t message_receive(int socket, void *data, size_t size, struct descriptors *descriptors);

/* Closes all but the first `count`. */
void descriptors_truncate(struct descriptors *descriptors, size_t count);

#endif
