#include "daemon/render/paragraph.h"

#include <string.h>

#include "common/text.h"

/* Text is laid out on the event loop, and marks that take no room would never fill the box. */
#define MAX_TEXT_SIZE 2048

#define REPLACEMENT_CHARACTER 0xfffd
#define ELLIPSIS_DOTS 3

static uint32_t next_character(const char **text, const char *end)
{
	uint32_t character = text_next(text, end);

	if (character == '\t' || character == '\r')
		return ' ';
	if (character == TEXT_INVALID || character < ' ' || (character >= 0x7f && character < 0xa0))
		return REPLACEMENT_CHARACTER;
	return character;
}

/* Takes as much as fits, and at least one character. Leaves *text at the start of the next line. */
static struct text_line take_line(const struct typeface *typeface, const char **text,
				  const char *end, int width)
{
	struct text_line line = { *text, *text, 0 }; /* without the spaces after it */
	struct text_line whole_words = line;
	const char *next_word = NULL;
	int pen = 0;

	while (*text < end && **text != '\n') {
		const char *at = *text;
		uint32_t character = next_character(text, end);

		pen += typeface_advance(typeface, character);
		if (character == ' ') {
			whole_words = line;
			next_word = line.end > line.start ? *text : NULL;
		} else if (pen <= width || at == line.start) {
			line.end = *text;
			line.width = pen;
		} else {
			*text = next_word ? next_word : at;
			return next_word ? whole_words : line;
		}
	}
	*text += *text < end;
	return line;
}

static void end_with_ellipsis(struct text_line *line, const struct typeface *typeface, int width)
{
	int ellipsis = ELLIPSIS_DOTS * typeface_advance(typeface, '.');
	const char *text = line->start;

	*line = take_line(typeface, &text, line->end, width - ellipsis);
	line->width += ellipsis;
}

void paragraph_wrap(struct paragraph *paragraph, const struct typeface *typeface, const char *text,
		    int width, int height)
{
	*paragraph = (struct paragraph){ 0 };
	if (!text || !*text)
		return;

	const char *end = text + strnlen(text, MAX_TEXT_SIZE);
	int most_lines = MIN(height / typeface->line_height, PARAGRAPH_MAX_LINES);

	do
		paragraph->lines[paragraph->line_count++] = take_line(typeface, &text, end, width);
	while (text < end && paragraph->line_count < most_lines);

	paragraph->cut = *text != '\0';
	if (paragraph->cut)
		end_with_ellipsis(&paragraph->lines[paragraph->line_count - 1], typeface, width);
	for (int i = 0; i < paragraph->line_count; i++)
		paragraph->width = MAX(paragraph->width, paragraph->lines[i].width);
	paragraph->height = paragraph->line_count * typeface->line_height;
}

void paragraph_paint(const struct paragraph *paragraph, const struct typeface *typeface,
		     struct sheet *sheet, struct rect box, int alignment, uint32_t color)
{
	for (int i = 0; i < paragraph->line_count; i++) {
		const struct text_line *line = &paragraph->lines[i];
		const char *text = line->start;
		int x = box.x + aligned_start(alignment, box.width - line->width);
		int top = box.y + i * typeface->line_height;
		int dots = paragraph->cut && i == paragraph->line_count - 1 ? ELLIPSIS_DOTS : 0;

		while (text < line->end || dots-- > 0) {
			uint32_t character =
				text < line->end ? next_character(&text, line->end) : '.';

			typeface_paint(typeface, character, sheet, x, top, color);
			x += typeface_advance(typeface, character);
		}
	}
}
