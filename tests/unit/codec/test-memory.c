/* The linker sends the library's allocations through here, to be counted and to fail in turn. */
#include <stdlib.h>

#include "tests/unit/codec/builder.h"
#include "tests/unit/unit.h"

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *old, size_t size) __asm__("__wrap_realloc");
void *counted_reallocarray(void *old, size_t count, size_t size) __asm__("__wrap_reallocarray");

static struct sample gif;
static unsigned allocations, doomed;

void *counted_malloc(size_t size)
{
	return ++allocations == doomed ? NULL : real_malloc(size);
}

void *counted_calloc(size_t count, size_t size)
{
	return ++allocations == doomed ? NULL : real_calloc(count, size);
}

void *counted_realloc(void *old, size_t size)
{
	return ++allocations == doomed ? NULL : real_realloc(old, size);
}

void *counted_reallocarray(void *old, size_t count, size_t size)
{
	return counted_realloc(old, count * size);
}

static void build_animation(void)
{
	begin(&gif, 4, 2, "RGBW");
	for (int index = 0; index < 20; index++) {
		add_control(&gif, (struct fgif_control){ 2, (uint8_t)(index % 4) });
		ADD_IMAGE(&gif, "RG/BW", .x = index % 3, .palette = "WBGR");
	}
}

static void playing_allocates_nothing(void **state)
{
	build_animation();
	add_text(&gif, (struct fgif_text){ { 0, 0, 4, 2 }, 2, 2 }, "ab");

	struct fgif_decoder *decoder = fgif_decoder_create(parse(&gif, SPEC));

	assert_int_not_equal(allocations, 0);
	allocations = 0;
	for (size_t step = 0; step < 50; step++)
		assert_int_equal(fgif_decoder_seek(decoder, step % 21, SIZE_MAX, NULL), FGIF_OK);
	assert_int_equal(allocations, 0);
	fgif_decoder_destroy(decoder);
}

static enum fgif_status parse_decode_and_rewrite(void)
{
	struct fgif_options options = { .verify = true };
	struct fgif_edits edits = { .optimize = true, .interlace = true };
	struct fgif_error error = { FGIF_OK };
	struct fgif_file *file = fgif_file_parse(gif.bytes, gif.size, &options, &error);
	size_t size;

	if (!file)
		return error.status;

	struct fgif_decoder *decoder = fgif_decoder_create(file);
	void *data = fgif_file_rewrite(file, &edits, &size, &error);
	enum fgif_status status = decoder ? error.status : FGIF_NO_MEMORY;

	assert_int_equal(!data, error.status != FGIF_OK);
	free(data);
	fgif_decoder_destroy(decoder);
	fgif_file_destroy(file);
	return status;
}

static void each_allocation_may_fail(void **state)
{
	build_animation();
	allocations = 0;
	assert_int_equal(parse_decode_and_rewrite(), FGIF_OK);
	for (doomed = allocations; doomed; doomed--) {
		allocations = 0;
		assert_int_equal(parse_decode_and_rewrite(), FGIF_NO_MEMORY);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(playing_allocates_nothing),
		cmocka_unit_test(each_allocation_may_fail),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
