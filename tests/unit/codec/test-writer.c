#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/codec/builder.h"
#include "tests/unit/codec/properties.h"
#include "tests/unit/unit.h"

static uint8_t blues[3 * 256]; /* an index is its colour's blue */

struct written {
	uint8_t *data;
	size_t size, read;
	struct fgif_error error;
};

static struct fgif_block screen_of(int width, int height)
{
	for (int i = 0; i < 256; i++)
		blues[3 * i + 2] = (uint8_t)i;
	return (struct fgif_block){ FGIF_BLOCK_SCREEN,
				    .screen = { "", width, height, { blues, 256 } } };
}

static struct written write_two(struct fgif_block first, struct fgif_block second,
				const void *content, size_t size)
{
	struct fgif_writer *writer = fgif_writer_create();
	struct written written = { 0 };

	fgif_writer_add(writer, &first, NULL, 0);
	fgif_writer_add(writer, &second, content, size);
	written.data = fgif_writer_finish(writer, &written.size, &written.error);
	fgif_writer_destroy(writer);
	return written;
}

static int feed_giflib(GifFileType *gif, GifByteType *to, int size)
{
	struct written *written = gif->UserData;

	assert_true((size_t)size <= written->size - written->read);
	memcpy(to, written->data + written->read, (size_t)size);
	written->read += (size_t)size;
	return size;
}

static void assert_round_trip(struct fgif_image image, const uint8_t *indices)
{
	size_t count = (size_t)image.rect.width * (size_t)image.rect.height;
	struct written written =
		write_two(screen_of(image.rect.width, image.rect.height),
			  (struct fgif_block){ FGIF_BLOCK_IMAGE, .image = image }, indices, count);
	struct fgif_options options = { .verify = true };
	struct fgif_file *file = fgif_file_parse(written.data, written.size, &options, NULL);
	struct fgif_decoder *decoder = fgif_decoder_create(file);
	GifFileType *peer = DGifOpen(&written, feed_giflib, NULL);

	assert_null(fgif_file_quirk(file, 0));
	assert_int_equal(fgif_decoder_seek(decoder, 0, SIZE_MAX, NULL), FGIF_OK);
	for (size_t i = 0; i < count; i++)
		assert_int_equal(fgif_decoder_canvas(decoder)[i], 0xff000000 | indices[i]);
	assert_int_equal(DGifSlurp(peer), GIF_OK);
	assert_memory_equal(peer->SavedImages[0].RasterBits, indices, count);
	DGifCloseFile(peer, NULL);
	fgif_decoder_destroy(decoder);
	fgif_file_destroy(file);
	free(written.data);
}

static void every_code_size_comes_back(void **state)
{
	static uint8_t indices[211 * 203];
	uint64_t random = 1;

	for (unsigned round = 0; round < 7 * 2 * 3; round++) {
		struct fgif_image image = { { 0, 0, 211, 203 } };
		unsigned run = (unsigned[]){ 1, 6, 9000 }[round / 14];

		image.code_size = (uint8_t)(2 + round % 7);
		image.interlaced = round % 2;
		for (size_t i = 0; i < sizeof(indices); i++)
			indices[i] =
				i && random_below(&random, run)
					? indices[i - 1]
					: (uint8_t)random_below(&random, 1u << image.code_size);
		assert_round_trip(image, indices);
	}
}

/* The end code falls on each side of a change of width, of a sub-block's end and of a full table.
 */
static void every_length_comes_back(void **state)
{
	static uint8_t indices[4000];
	uint64_t random = 1;

	for (size_t i = 0; i < sizeof(indices); i++)
		indices[i] = (uint8_t)random_below(&random, 256);
	for (int width = 1; width < 4000; width = width == 300 ? 3900 : width + 1)
		assert_round_trip((struct fgif_image){ { 0, 0, width, 1 } }, indices);
}

static void assert_version(struct fgif_block screen, struct fgif_block block, const char *version)
{
	struct written written = write_two(screen, block, NULL, 0);

	assert_memory_equal(written.data, version, 6);
	free(written.data);
}

static void the_version_is_the_earliest_that_will_do(void **state)
{
	struct fgif_block image = { FGIF_BLOCK_IMAGE }, sorted_image = image;
	struct fgif_block screen = screen_of(1, 1), sorted = screen, shaped = screen;

	sorted_image.image.table = (struct fgif_color_table){ blues, 3, true };
	sorted.screen.table.sorted = true;
	shaped.screen.aspect = 49;
	assert_version(screen, image, "GIF87a");
	assert_version(screen, sorted_image, "GIF89a");
	assert_version(sorted, image, "GIF89a");
	assert_version(shaped, image, "GIF89a");
	assert_version(screen, (struct fgif_block){ FGIF_BLOCK_COMMENT }, "GIF89a");
}

#define ASSERT_BYTES(content, expected, ...)                                                       \
	assert_bytes((struct fgif_block){ __VA_ARGS__ }, content, expected ";", sizeof(expected))

static void assert_bytes(struct fgif_block block, const char *content, const char *expected,
			 size_t size)
{
	struct fgif_block screen = {
		FGIF_BLOCK_SCREEN, .screen = { "", 258, 3, { (const uint8_t *)"abc", 1 }, 5, 7, 9 }
	};
	struct written written = write_two(screen, block, content, strlen(content));

	assert_int_equal(written.size, 19 + size);
	assert_memory_equal(written.data, "GIF89a\2\1\3\0\xc0\7\11abc\0\0\0", 19);
	assert_memory_equal(written.data + 19, expected, size);
	free(written.data);
}

static void each_extension_has_the_bytes_of_the_specification(void **state)
{
	ASSERT_BYTES("", "!\xf9\4\x0f\2\1\5\0", FGIF_BLOCK_CONTROL,
		     .control = { 258, 3, true, true, 5 });
	ASSERT_BYTES("hi", "!\xfe\2hi\0", FGIF_BLOCK_COMMENT);
	ASSERT_BYTES("hi", "!\1\14\1\0\2\0\3\0\4\0\5\6\7\10\2hi\0", FGIF_BLOCK_TEXT,
		     .text = { { 1, 2, 3, 4 }, 5, 6, 7, 8 });
	ASSERT_BYTES("", "!\xff\13NETSCAPE2.0\3\1\2\1\0", FGIF_BLOCK_APPLICATION,
		     .application = { "NETSCAPE2.0", true, 258 });
	ASSERT_BYTES("hi", "!\xff\13OUR NAME1.0\2hi\0", FGIF_BLOCK_APPLICATION,
		     .application = { "OUR NAME1.0" });
	ASSERT_BYTES("hi", "!\x42\2hi\0", FGIF_BLOCK_EXTENSION, 0x42);
}

static void assert_refused(struct fgif_block first, struct fgif_image image, const char *words)
{
	struct written written =
		write_two(first, (struct fgif_block){ FGIF_BLOCK_IMAGE, .image = image }, "\7", 1);

	assert_null(written.data);
	assert_int_equal(written.error.status, FGIF_INVALID);
	assert_contains(written.error.text, words);
}

static void what_gif_cannot_hold_is_refused(void **state)
{
	struct fgif_block screen = screen_of(1, 1), comment = { FGIF_BLOCK_COMMENT };
	struct fgif_rect pixel = { 0, 0, 1, 1 };

	assert_refused(comment, (struct fgif_image){ pixel }, "before the screen");
	assert_refused(screen, (struct fgif_image){ { -1, 0, 1, 1 } }, "0 to 65535");
	assert_refused(screen, (struct fgif_image){ { 0, 0, 2, 1 } }, "few indices");
	assert_refused(screen, (struct fgif_image){ pixel, { blues, 257 } }, "256 colours");
	assert_refused(screen, (struct fgif_image){ pixel, .code_size = 2 }, "code size");
	assert_refused(screen, (struct fgif_image){ pixel, .code_size = 9 }, "code size");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_code_size_comes_back),
		cmocka_unit_test(every_length_comes_back),
		cmocka_unit_test(the_version_is_the_earliest_that_will_do),
		cmocka_unit_test(each_extension_has_the_bytes_of_the_specification),
		cmocka_unit_test(what_gif_cannot_hold_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
