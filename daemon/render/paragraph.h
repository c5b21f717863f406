/* Any bytes at all, as lines of text that fit a box. */
#ifndef FLIPBOOK_RENDER_PARAGRAPH_H
#define FLIPBOOK_RENDER_PARAGRAPH_H

#include "daemon/render/typeface.h"

#define PARAGRAPH_MAX_LINES 64

struct text_line {
	const char *start, *end;
	int width;
};

struct paragraph {
	struct text_line lines[PARAGRAPH_MAX_LINES];
	int line_count;
	bool cut; /* the last line ends in an ellipsis, which its width includes */
	int width, height;
};

/*
 * Breaks at newlines, at spaces and, where a word is too long, anywhere. Text that is not empty
 * gets a line however small the box. The paragraph points into `text`, which may be NULL.
 */
void paragraph_wrap(struct paragraph *paragraph, const struct typeface *typeface, const char *text,
		    int width, int height);

/* Lines are aligned within the width of `box`, from its top. */
void paragraph_paint(const struct paragraph *paragraph, const struct typeface *typeface,
		     struct sheet *sheet, struct rect box, int alignment, uint32_t color);

#endif
