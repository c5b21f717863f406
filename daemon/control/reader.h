/* Finds the requests in what a client sends: lines, and the sequences of GIF89a's Appendix G. */
#ifndef FLIPBOOK_CONTROL_READER_H
#define FLIPBOOK_CONTROL_READER_H

#include <flipbook/gif.h>

#include "common/error.h"

enum reading {
	READ_NOTHING, /* not yet */
	READ_LINE,    /* for reader_take_line() */
	READ_GIF,     /* for reader_take_gif() */
	READ_CAPABILITY_ENQUIRY,
	READ_REFUSED, /* the next request can still be read */
	READ_BROKEN,  /* the start of the next request is unknown */
};

enum reader_state {
	READER_IN_LINE,
	READER_AFTER_SEQUENCE, /* in which a line end does not count */
	READER_AFTER_PRINT,    /* the same, and a GIF may follow that is discarded */
	READER_IN_GIF,
};

/* Start from all zeroes. */
struct reader {
	enum reader_state state;
	char *line;
	size_t line_length;
	struct fgif_scanner scanner;
	bool keeps_gif; /* in gif_fd */
	int gif_fd;
	size_t gif_size;
};

/* Frees everything, and leaves the reader as new. */
void reader_finish(struct reader *reader);

/* Uses some of the bytes, and none past the end of a request. Explains a refusal or a break. */
enum reading reader_feed(struct reader *reader, const char *data, size_t size, size_t *used,
			 struct error *error);

/* The result for the unfinished request, at the end of the input. */
enum reading reader_end(struct reader *reader, struct error *error);

/* The line, from malloc(), or a memory file with the GIF. Both are then the caller's. */
char *reader_take_line(struct reader *reader);
int reader_take_gif(struct reader *reader);

#endif
