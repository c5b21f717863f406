/*
 * Plymouth's socket protocol, for both of its ends.
 *
 * A request is its type and a NUL; or its type, 0x02, a length that counts the NUL, the text and
 * the NUL. A reply is one byte, which for an answer is followed by a 32-bit little-endian length
 * and the text. Nothing ties a reply to its request but their order.
 */
#ifndef FLIPBOOK_PLYMOUTH_PROTOCOL_H
#define FLIPBOOK_PLYMOUTH_PROTOCOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>
#include <sys/un.h>

#define PLYMOUTH_MAX_ARGUMENT 254
#define PLYMOUTH_MAX_REQUEST (3 + PLYMOUTH_MAX_ARGUMENT + 1)
#define PLYMOUTH_ANSWER_HEADER 5

/* plymouthd's answer for a user who cancelled. */
#define PLYMOUTH_CANCELLED "\x03"

/* The argument of a quit that leaves the picture up. */
#define PLYMOUTH_RETAIN "\x01"

enum plymouth_request_type {
	PLYMOUTH_PING = 'P',
	PLYMOUTH_STATUS = 'U',
	PLYMOUTH_CHANGE_MODE = 'C',
	PLYMOUTH_PROGRESS = 'u',
	PLYMOUTH_ROOT_WRITABLE = 'S',
	PLYMOUTH_DEACTIVATE = 'D',
	PLYMOUTH_REACTIVATE = 'r',
	PLYMOUTH_QUIT = 'Q',
	PLYMOUTH_PASSWORD = '*',
	PLYMOUTH_CACHED_PASSWORDS = 'c',
	PLYMOUTH_QUESTION = 'W',
	PLYMOUTH_SHOW_MESSAGE = 'M',
	PLYMOUTH_HIDE_MESSAGE = 'm',
	PLYMOUTH_WATCH_KEYS = 'K',
	PLYMOUTH_IGNORE_KEYS = 'L',
	PLYMOUTH_PAUSE_PROGRESS = 'A',
	PLYMOUTH_RESUME_PROGRESS = 'a',
	PLYMOUTH_SHOW_SPLASH = '$',
	PLYMOUTH_HIDE_SPLASH = 'H',
	PLYMOUTH_NEW_ROOT = 'R',
	PLYMOUTH_HAS_ACTIVE_VT = 'V',
	PLYMOUTH_ERROR = '!',
	PLYMOUTH_RELOAD = 'l',
};

enum plymouth_reply {
	PLYMOUTH_ANSWER = 0x02,
	PLYMOUTH_NO_ANSWER = 0x05,
	PLYMOUTH_ACK = 0x06,
	PLYMOUTH_NAK = 0x15,
};

struct plymouth_request {
	uint8_t type;
	char argument[PLYMOUTH_MAX_ARGUMENT + 1]; /* empty if there is none */
};

/* Returns the length of the address. */
socklen_t plymouth_address(struct sockaddr_un *address);

bool plymouth_peer_is_root(int fd);

/* `argument` may be NULL. One that is too long is cut between characters. Returns the size. */
size_t plymouth_encode(uint8_t out[PLYMOUTH_MAX_REQUEST], uint8_t type, const char *argument);

/* The size of the request that `bytes` start with; 0 if more must come; -1 if it is none. */
int plymouth_decode(const uint8_t *bytes, size_t count, struct plymouth_request *request);

#endif
