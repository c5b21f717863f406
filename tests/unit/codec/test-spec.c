/* Where GIF89a to the letter differs from a browser. */
#include "font/bitmap.h"
#include "tests/unit/codec/builder.h"
#include "tests/unit/unit.h"

static struct sample gif;

static const struct fgif_frame *frame(size_t index)
{
	return fgif_file_frame(parse(&gif, SPEC), index);
}

static void the_background_fills_and_is_restored(void **state)
{
	for (uint8_t disposal = 2; disposal <= 4; disposal++) {
		begin(&gif, 4, 1, "RGBW");
		add_control(&gif, (struct fgif_control){ 0, disposal, false, true, WHITE });
		ADD_IMAGE(&gif, "RWR", 0);
		ADD_IMAGE(&gif, "G", .x = 3);
		ASSERT_FRAMES(&gif, SPEC, "RBRB", disposal < 4 ? "BBBG" : "RBRG");
	}
}

static void without_a_global_palette_there_is_no_background(void **state)
{
	begin(&gif, 2, 1, NULL);
	ADD_IMAGE(&gif, "R", .palette = "RGBW");
	ASSERT_FRAMES(&gif, SPEC, "R.");
}

static void the_screen_clips_the_first_frame_unless_it_has_no_size(void **state)
{
	for (int side = 0; side < 2; side++) {
		begin(&gif, side, side, "RGBW");
		ADD_IMAGE(&gif, "RG", 0);
		ASSERT_FRAMES(&gif, SPEC, side ? "R" : "RG");
	}
}

static void delays_and_user_input_are_as_written(void **state)
{
	begin(&gif, 1, 1, "RGBW");
	ADD_IMAGE(&gif, "R", 0);
	add_control(&gif, (struct fgif_control){ 1, .user_input = true });
	ADD_IMAGE(&gif, "G", 0);
	assert_int_equal(frame(0)->delay_ms, 0);
	assert_false(frame(0)->waits_for_input);
	assert_int_equal(frame(1)->delay_ms, 10);
	assert_true(frame(1)->waits_for_input);
}

static void the_aspect_byte_shapes_pixels(void **state)
{
	begin(&gif, 1, 1, "RGBW");
	ADD_IMAGE(&gif, "R", 0);
	assert_true(info_of(&gif, SPEC)->pixel_aspect == 1);
	gif.bytes[12] = 113;
	assert_true(info_of(&gif, SPEC)->pixel_aspect == 2);
	gif.bytes[12] = 1;
	assert_true(info_of(&gif, SPEC)->pixel_aspect == 0.25);
}

static void the_default_palette_starts_with_black_and_white(void **state)
{
	begin(&gif, 2, 1, NULL);
	ADD_IMAGE(&gif, "01", 0);
	ASSERT_FRAMES(&gif, SPEC, "kW");
}

static void a_stream_can_load_a_palette_for_the_next(void **state)
{
	begin(&gif, 0, 0, "WBGR");
	ADD(&gif, ";");
	assert_int_equal(info_of(&gif, SPEC)->frame_count, 0);

	struct fgif_palette carried = info_of(&gif, SPEC)->palette;

	begin(&gif, 4, 1, NULL);
	ADD_IMAGE(&gif, "0123", 0);
	for (int spec = 0; spec < 2; spec++) {
		struct fgif_options options = { spec ? SPEC : BROWSER, true, &carried };
		struct fgif_file *file = fgif_file_parse(gif.bytes, gif.size, &options, NULL);

		assert_file_shows(file, (const char *[]){ spec ? "WBGR" : "kkkk", NULL });
		fgif_file_destroy(file);
	}
}

/* In cells of one pixel, a character with any ink is the foreground. */
static void text_fills_its_grid_in_reading_order(void **state)
{
	begin(&gif, 4, 3, "RGBW");
	add_text(&gif, (struct fgif_text){ { 1, 0, 3, 3 }, 1, 1, WHITE, RED }, "a b\x1f\xf7\xf8~");
	ASSERT_FRAMES(&gif, SPEC, "BWRW/BRWR/BWBB");
}

static void fractions_of_cells_and_surplus_text_are_dropped(void **state)
{
	begin(&gif, 5, 3, "RGBW");
	add_text(&gif, (struct fgif_text){ { 0, 0, 5, 3 }, 2, 2, WHITE, RED }, "      ");
	add_text(&gif, (struct fgif_text){ { 0, 0, 5, 3 }, 0, 0, WHITE, GREEN }, "  ");
	ASSERT_FRAMES(&gif, SPEC, "RRRRB/RRRRB/BBBBB", "RRRRB/RRRRB/BBBBB");
}

static void text_beyond_the_canvas_keeps_its_place(void **state)
{
	begin(&gif, 2, 2, "RGBW");
	add_text(&gif, (struct fgif_text){ { 0, 0, 4, 65535 }, 1, 1, WHITE, RED }, "a aa a");
	ASSERT_FRAMES(&gif, SPEC, "WR/RW");
}

static void text_is_a_frame_with_its_own_control(void **state)
{
	begin(&gif, 3, 1, "RGBW");
	add_control(&gif, (struct fgif_control){ 50, 2, false, true, RED });
	add_text(&gif, (struct fgif_text){ { 0, 0, 2, 1 }, 1, 1, WHITE, RED }, "a ");
	ADD_IMAGE(&gif, "R", .x = 2);
	ASSERT_FRAMES(&gif, SPEC, "WBB", "BBR");
	assert_int_equal(frame(0)->delay_ms, 500);
	assert_int_equal(frame(1)->delay_ms, 0);
}

static void glyphs_scale_to_their_cells(void **state)
{
	enum {
		WIDTH = 2 * FONT_WIDTH,
		HEIGHT = 3 * FONT_HEIGHT
	};
	char picture[HEIGHT][WIDTH + 1];

	for (int y = 0; y < HEIGHT; y++) {
		for (int x = 0; x < WIDTH; x++)
			picture[y][x] = font_pixel('F', x / 2, y / 3) ? 'W' : 'R';
		picture[y][WIDTH] = y + 1 < HEIGHT ? '/' : '\0';
	}
	begin(&gif, WIDTH, HEIGHT, "RGBW");
	add_text(&gif, (struct fgif_text){ { 0, 0, WIDTH, HEIGHT }, WIDTH, HEIGHT, WHITE, RED },
		 "F");
	ASSERT_FRAMES(&gif, SPEC, (const char *)picture);
}

static void an_unknown_block_that_draws_takes_the_control(void **state)
{
	begin(&gif, 1, 1, "RGBW");
	add_control(&gif, (struct fgif_control){ 50 });
	ADD(&gif, "\x21\x42\0");
	ADD_IMAGE(&gif, "R", 0);
	add_control(&gif, (struct fgif_control){ 50 });
	ADD(&gif, "\x21\xfa\0");
	ADD_IMAGE(&gif, "G", 0);
	assert_int_equal(frame(0)->delay_ms, 0);
	assert_int_equal(frame(1)->delay_ms, 500);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_background_fills_and_is_restored),
		cmocka_unit_test(without_a_global_palette_there_is_no_background),
		cmocka_unit_test(the_screen_clips_the_first_frame_unless_it_has_no_size),
		cmocka_unit_test(delays_and_user_input_are_as_written),
		cmocka_unit_test(the_aspect_byte_shapes_pixels),
		cmocka_unit_test(the_default_palette_starts_with_black_and_white),
		cmocka_unit_test(a_stream_can_load_a_palette_for_the_next),
		cmocka_unit_test(text_fills_its_grid_in_reading_order),
		cmocka_unit_test(fractions_of_cells_and_surplus_text_are_dropped),
		cmocka_unit_test(text_beyond_the_canvas_keeps_its_place),
		cmocka_unit_test(text_is_a_frame_with_its_own_control),
		cmocka_unit_test(glyphs_scale_to_their_cells),
		cmocka_unit_test(an_unknown_block_that_draws_takes_the_control),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
