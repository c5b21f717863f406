#include "codec/writer.h"

#include <stdlib.h>
#include <string.h>

#include "codec/area.h"
#include "codec/failure.h"
#include "codec/file.h"
#include "codec/lzw-encode.h"

struct fgif_writer {
	struct buffer out;
	bool needs_89a;
	struct fgif_error error; /* the first */
};

struct fgif_writer *fgif_writer_create(void)
{
	return calloc(1, sizeof(struct fgif_writer));
}

void fgif_writer_destroy(struct fgif_writer *writer)
{
	if (!writer)
		return;
	free(writer->out.data);
	free(writer);
}

/* False if the writer has failed, now or before. */
static bool require(struct fgif_writer *writer, bool condition, const char *otherwise)
{
	if (writer->out.failed && writer->error.status == FGIF_OK)
		failure_no_memory(&writer->error);
	if (!condition && writer->error.status == FGIF_OK)
		failure_set(&writer->error, FGIF_INVALID, writer->out.size,
			    "cannot write %s at byte %zu", otherwise, writer->out.size);
	return writer->error.status == FGIF_OK;
}

static bool begin_block(struct fgif_writer *writer, const struct fgif_block *block)
{
	bool screen = block->type == FGIF_BLOCK_SCREEN;

	if (screen)
		writer->needs_89a |= block->screen.table.sorted || block->screen.aspect;
	else
		writer->needs_89a |= block->type != FGIF_BLOCK_IMAGE || block->image.table.sorted;
	return require(writer, screen == !writer->out.size,
		       screen ? "a second screen" : "a block before the screen");
}

static void put_dimension(struct fgif_writer *writer, int value)
{
	require(writer, value >= 0 && value <= UINT16_MAX, "a size or place outside 0 to 65535");
	buffer_add_le16(&writer->out, (unsigned)value);
}

static void put_rect(struct fgif_writer *writer, struct fgif_rect rect)
{
	put_dimension(writer, rect.x);
	put_dimension(writer, rect.y);
	put_dimension(writer, rect.width);
	put_dimension(writer, rect.height);
}

static uint8_t table_flags(const struct fgif_color_table *table)
{
	uint8_t flags = table->count ? FLAG_TABLE : 0;

	while (table_count(flags) < MIN(table->count, 256))
		flags++;
	return flags;
}

static void put_table(struct fgif_writer *writer, const struct fgif_color_table *table)
{
	if (!require(writer, table->count <= 256, "more than 256 colours"))
		return;
	buffer_add(&writer->out, table->rgb, 3 * table->count);
	for (unsigned i = table->count; i < table_count(table_flags(table)); i++)
		buffer_add(&writer->out, "\0\0\0", 3);
}

static void put_screen(struct fgif_writer *writer, const struct fgif_screen *screen)
{
	unsigned resolution = (screen->color_resolution - 1u) % 8; /* 0 stands for 8 */

	buffer_add(&writer->out, "GIF89a", 6);
	put_dimension(writer, screen->width);
	put_dimension(writer, screen->height);
	buffer_add_byte(&writer->out, table_flags(&screen->table) | resolution << 4 |
					      (screen->table.sorted ? FLAG_SCREEN_SORTED : 0));
	buffer_add_byte(&writer->out, screen->background);
	buffer_add_byte(&writer->out, screen->aspect);
	put_table(writer, &screen->table);
}

static void put_descriptor(struct fgif_writer *writer, const struct fgif_image *image)
{
	buffer_add_byte(&writer->out, INTRODUCER_IMAGE);
	put_rect(writer, image->rect);
	buffer_add_byte(&writer->out, table_flags(&image->table) |
					      (image->interlaced ? FLAG_INTERLACED : 0u) |
					      (image->table.sorted ? FLAG_IMAGE_SORTED : 0u));
	put_table(writer, &image->table);
	buffer_add_byte(&writer->out, image->code_size);
}

void writer_add_encoded(struct fgif_writer *writer, const struct fgif_image *image,
			const struct buffer *data)
{
	writer->out.failed |= data->failed;
	writer->needs_89a |= image->table.sorted;
	put_descriptor(writer, image);
	buffer_add(&writer->out, data->data, data->size);
}

static void put_image(struct fgif_writer *writer, struct fgif_image image, const uint8_t *indices,
		      size_t count)
{
	uint8_t least_code_size = lzw_code_size_of(indices, count), *interlaced = NULL;

	if (!image.code_size)
		image.code_size = least_code_size;
	require(writer, image.code_size >= least_code_size && image.code_size <= 8,
		"an image whose code size is outside 2 to 8, or too small for its indices");
	put_descriptor(writer, &image);
	if (!require(writer, count == area_pixels(image.rect),
		     "an image with too many or few indices"))
		return;

	if (image.interlaced && count) {
		interlaced = malloc(count);
		if (!interlaced) {
			writer->out.failed = true;
			return;
		}
		interlace_rows(interlaced, indices, image.rect);
		indices = interlaced;
	}
	lzw_encode(&(struct lzw_source){ indices, indices, count, image.code_size }, &writer->out);
	free(interlaced);
}

static void put_control(struct fgif_writer *writer, const struct fgif_control *control)
{
	require(writer, control->disposal <= 7, "a disposal method above 7");
	buffer_add(&writer->out, (uint8_t[]){ LABEL_CONTROL, CONTROL_FIELDS }, 2);
	buffer_add_byte(&writer->out, (unsigned)control->disposal << 2 |
					      (control->user_input ? FLAG_USER_INPUT : 0) |
					      (control->has_transparent ? FLAG_TRANSPARENT : 0));
	buffer_add_le16(&writer->out, control->delay);
	buffer_add_byte(&writer->out, control->transparent);
}

static void put_text(struct fgif_writer *writer, const struct fgif_text *text)
{
	uint8_t rest[] = { text->cell_width, text->cell_height, text->foreground,
			   text->background };

	buffer_add(&writer->out, (uint8_t[]){ LABEL_TEXT, TEXT_FIELDS }, 2);
	put_rect(writer, text->grid);
	buffer_add(&writer->out, rest, sizeof(rest));
}

static void put_application(struct fgif_writer *writer, const struct fgif_application *application)
{
	buffer_add(&writer->out, (uint8_t[]){ LABEL_APPLICATION, APPLICATION_FIELDS }, 2);
	buffer_add(&writer->out, application->name, APPLICATION_FIELDS);
	if (application->has_loop) {
		buffer_add(&writer->out, (uint8_t[]){ 3, LOOP_SUB_BLOCK }, 2);
		buffer_add_le16(&writer->out, application->loop_count);
	}
}

static void put_extension(struct fgif_writer *writer, const struct fgif_block *block,
			  const uint8_t *data, size_t size)
{
	buffer_add_byte(&writer->out, INTRODUCER_EXTENSION);
	if (block->type == FGIF_BLOCK_CONTROL)
		put_control(writer, &block->control);
	else if (block->type == FGIF_BLOCK_TEXT)
		put_text(writer, &block->text);
	else if (block->type == FGIF_BLOCK_APPLICATION)
		put_application(writer, &block->application);
	else
		buffer_add_byte(&writer->out,
				block->type == FGIF_BLOCK_COMMENT ? LABEL_COMMENT : block->label);

	for (size_t done = 0, length; done < size; done += length) {
		length = MIN(size - done, SUB_BLOCK_MAX);
		buffer_add_byte(&writer->out, (unsigned)length);
		buffer_add(&writer->out, data + done, length);
	}
	buffer_add_byte(&writer->out, 0);
}

void fgif_writer_add(struct fgif_writer *writer, const struct fgif_block *block,
		     const void *content, size_t size)
{
	if (!begin_block(writer, block))
		return;
	if (block->type == FGIF_BLOCK_SCREEN)
		put_screen(writer, &block->screen);
	else if (block->type == FGIF_BLOCK_IMAGE)
		put_image(writer, block->image, content, size);
	else
		put_extension(writer, block, content, size);
}

void fgif_writer_copy(struct fgif_writer *writer, const struct fgif_file *file,
		      const struct fgif_block *block)
{
	if (begin_block(writer, block))
		buffer_add(&writer->out, file->bytes.data + block->offset, block->size);
}

void *fgif_writer_finish(struct fgif_writer *writer, size_t *size, struct fgif_error *error)
{
	uint8_t *data = NULL;

	buffer_add_byte(&writer->out, INTRODUCER_TRAILER);
	if (require(writer, writer->out.size > SCREEN_SIZE, "a GIF with no screen")) {
		data = writer->out.data;
		*size = writer->out.size;
		data[strlen("GIF8")] = writer->needs_89a ? '9' : '7';
	} else {
		free(writer->out.data);
		if (error)
			*error = writer->error;
	}
	*writer = (struct fgif_writer){ 0 };
	return data;
}
