#include "cli/files/info.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *boolean(bool value)
{
	return value ? "true" : "false";
}

/* `before` is JSON: punctuation and a key. */
static bool print_string(const char *before, const void *text, size_t length)
{
	cJSON *string = json_text(text, length);
	char *printed = cJSON_PrintUnformatted(string);
	bool ok = printed;

	if (ok)
		printf("%s%s", before, printed);
	cJSON_free(printed);
	cJSON_Delete(string);
	return ok;
}

static bool print_data(const char *before, const struct input *input,
		       const struct fgif_block *block)
{
	struct bytes text;
	bool ok =
		info_block_data(input, block, &text) && print_string(before, text.data, text.size);

	free(text.data);
	return ok;
}

static bool print_fault(const char *before, const struct fgif_error *fault)
{
	if (fault->status != FGIF_OK)
		return print_string(before, fault->text, strlen(fault->text));
	printf("%snull", before);
	return true;
}

static void print_rect(struct fgif_rect rect)
{
	printf(",\"x\":%d,\"y\":%d,\"width\":%d,\"height\":%d", rect.x, rect.y, rect.width,
	       rect.height);
}

static void print_palette(const struct fgif_color_table *table)
{
	if (!table->count) {
		printf(",\"palette\":null");
		return;
	}
	printf(",\"palette\":{\"sorted\":%s,\"colors\":[", boolean(table->sorted));
	for (size_t i = 0; i < 3 * (size_t)table->count; i += 3)
		printf("%s\"#%02x%02x%02x\"", i ? "," : "", table->rgb[i], table->rgb[i + 1],
		       table->rgb[i + 2]);
	printf("]}");
}

static bool print_head(const struct input *input)
{
	const struct media_info *info = input->info;
	struct fgif_screen screen = info_screen(input);

	if (!print_string("{\"ok\":true,\"file\":", input->name, strlen(input->name)) ||
	    !print_string(",\"version\":", screen.version, 3))
		return false;
	printf(",\"size\":%zu,\"width\":%d,\"height\":%d,\"plays\":%u", input->gif_size,
	       info->width, info->height, info->plays);
	printf(",\"still\":%s,\"duration_ms\":%" PRIu64, boolean(info->frames == 1),
	       info_duration_ms(input));
	printf(",\"screen_width\":%d,\"screen_height\":%d,\"color_resolution\":%u", screen.width,
	       screen.height, screen.color_resolution);
	printf(",\"background\":%u,\"aspect\":%u,\"pixel_aspect\":%.7g", screen.background,
	       screen.aspect, info->pixel_aspect);
	print_palette(&screen.table);
	return true;
}

static bool print_extension(const struct input *input, const struct fgif_block *block)
{
	const struct fgif_application *application = &block->application;
	const struct fgif_text *text = &block->text;
	bool ok = true;

	printf("{\"label\":%u,\"offset\":%zu,\"size\":%zu", block->label, block->offset,
	       fgif_file_block_data(input->gif, block, NULL, 0));
	if (block->type == FGIF_BLOCK_APPLICATION) {
		ok = print_string(",\"type\":\"application\",\"name\":", application->name,
				  sizeof(application->name) - 1);
		if (application->has_loop)
			printf(",\"loop_count\":%u", application->loop_count);
	} else if (block->type == FGIF_BLOCK_TEXT) {
		ok = print_data(",\"type\":\"plain-text\",\"text\":", input, block);
		print_rect(text->grid);
		printf(",\"cell_width\":%u,\"cell_height\":%u,\"foreground\":%u,\"background\":%u",
		       text->cell_width, text->cell_height, text->foreground, text->background);
	} else {
		printf(",\"type\":\"unknown\"");
	}
	putchar('}');
	return ok;
}

static bool print_extensions(const struct input *input)
{
	size_t comments = 0, others = 0;
	bool ok = true;

	printf(",\"comments\":[");
	for (struct fgif_block block = { 0 }; ok && fgif_file_next_block(input->gif, &block);)
		if (block.type == FGIF_BLOCK_COMMENT)
			ok = print_data(comments++ ? "," : "", input, &block);
	printf("],\"extensions\":[");
	for (struct fgif_block block = { 0 }; ok && fgif_file_next_block(input->gif, &block);) {
		if (block.type == FGIF_BLOCK_APPLICATION || block.type == FGIF_BLOCK_TEXT ||
		    block.type == FGIF_BLOCK_EXTENSION) {
			fputs(others++ ? "," : "", stdout);
			ok = print_extension(input, &block);
		}
	}
	putchar(']');
	return ok;
}

static bool print_faults(const struct input *input)
{
	const char *quirk;
	bool ok = true;

	printf(",\"quirks\":[");
	for (size_t index = 0; ok && (quirk = fgif_file_quirk(input->gif, index)); index++)
		ok = print_string(index ? "," : "", quirk, strlen(quirk));
	return ok && print_fault("],\"warning\":", &fgif_file_info(input->gif)->warning) &&
	       print_fault(",\"damage\":", &fgif_file_info(input->gif)->damage);
}

static void print_frame(const struct frame_facts *facts)
{
	printf("%s{\"delay_ms\":%u,\"stored_delay_ms\":%u,\"type\":\"%s\"",
	       facts->count > 1 ? "," : "", facts->frame->delay_ms, facts->control.delay * 10u,
	       facts->block.type == FGIF_BLOCK_TEXT ? "plain-text" : "image");
	print_rect(facts->image.rect);
	printf(",\"disposal\":\"%s\",\"user_input\":%s,\"interlaced\":%s,\"transparent\":",
	       info_disposal_name(facts->control.disposal), boolean(facts->control.user_input),
	       boolean(facts->image.interlaced));
	if (facts->control.has_transparent)
		printf("%u", facts->control.transparent);
	else
		printf("null");
	printf(",\"offset\":%zu,\"size\":%zu", facts->block.offset, facts->block.size);
	print_palette(&facts->image.table);
	putchar('}');
}

bool info_print_json(const struct input *input)
{
	if (!print_head(input) || !print_extensions(input) || !print_faults(input))
		return false;
	printf(",\"frames\":[");
	for (struct frame_facts facts = { 0 }; info_next_frame(input, &facts);)
		print_frame(&facts);
	puts("]}");
	return true;
}
