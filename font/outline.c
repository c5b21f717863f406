#include "font/outline.h"

#include <dlfcn.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdlib.h>

#include "common/file.h"

#define FREETYPE_LIBRARY "libfreetype.so.6"
#define MAX_FONT_FILE_SIZE (64 << 20)
#define LOAD_FLAGS (FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT)

/* A font's metrics are clamped to this many ems. */
#define MOST_EMS 4

#define RESOLVE(font, name) ((font)->name = (__typeof__(name) *)dlsym((font)->shared_object, #name))

/* A short list avoids fontconfig, which takes seconds without a cache. */
static const char *const system_fonts[] = {
	"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
	"/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
	"/usr/share/fonts/dejavu/DejaVuSans.ttf",
	"/usr/share/fonts/TTF/DejaVuSans.ttf",
	"/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
	"/usr/share/fonts/google-noto/NotoSans-Regular.ttf",
	"/usr/share/fonts/noto/NotoSans-Regular.ttf",
	"/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
};

struct outline_font {
	void *shared_object;
	__typeof__(FT_Init_FreeType) *FT_Init_FreeType;
	__typeof__(FT_Done_FreeType) *FT_Done_FreeType;
	__typeof__(FT_New_Memory_Face) *FT_New_Memory_Face;
	__typeof__(FT_Set_Pixel_Sizes) *FT_Set_Pixel_Sizes;
	__typeof__(FT_Load_Char) *FT_Load_Char;

	struct bytes file;
	FT_Library library;
	FT_Face face;
	int size;
};

static bool start_freetype(struct outline_font *font, struct error *error)
{
	font->shared_object = dlopen(FREETYPE_LIBRARY, RTLD_LAZY);
	if (!font->shared_object)
		return error_set(error, "FreeType (%s) cannot be loaded", FREETYPE_LIBRARY);
	if (!RESOLVE(font, FT_Init_FreeType) || !RESOLVE(font, FT_Done_FreeType) ||
	    !RESOLVE(font, FT_New_Memory_Face) || !RESOLVE(font, FT_Set_Pixel_Sizes) ||
	    !RESOLVE(font, FT_Load_Char))
		return error_set(error, "%s is not FreeType 2", FREETYPE_LIBRARY);
	return font->FT_Init_FreeType(&font->library) == 0 || error_no_memory(error);
}

static bool open_face(struct outline_font *font, struct error *error)
{
	FT_Error failure = font->FT_New_Memory_Face(font->library, font->file.data,
						    (FT_Long)font->file.size, 0, &font->face);

	if (failure == FT_Err_Out_Of_Memory)
		return error_no_memory(error);
	if (failure || !FT_IS_SCALABLE(font->face))
		return error_set(error, "not a scalable font, such as TrueType or OpenType");
	return true;
}

static struct outline_font *open_font(const char *path, struct error *error)
{
	struct outline_font *font = calloc(1, sizeof(*font));

	if (!font) {
		error_format(error, "out of memory");
		return NULL;
	}
	if (!file_read(path, MAX_FONT_FILE_SIZE, &font->file, error) ||
	    !start_freetype(font, error) || !open_face(font, error)) {
		outline_font_close(font);
		return NULL;
	}
	return font;
}

struct outline_font *outline_font_find(const char *path, struct error *warning)
{
	struct outline_font *font = path ? open_font(path, warning) : NULL;
	struct error ignored;

	if (font || !path)
		warning->text[0] = '\0';
	for (size_t i = 0; !font && i < ARRAY_SIZE(system_fonts); i++)
		font = open_font(system_fonts[i], &ignored);
	return font;
}

void outline_font_close(struct outline_font *font)
{
	if (!font)
		return;
	if (font->library)
		font->FT_Done_FreeType(font->library);
	if (font->shared_object)
		dlclose(font->shared_object);
	free(font->file.data);
	free(font);
}

bool outline_font_set_size(struct outline_font *font, int size)
{
	if (size != font->size)
		font->size = font->FT_Set_Pixel_Sizes(font->face, 0, (FT_UInt)size) == 0 ? size : 0;
	return font->size;
}

static int in_pixels(const struct outline_font *font, FT_Pos sixty_fourths)
{
	return (int)MAX(0, MIN(sixty_fourths / 64, MOST_EMS * font->size));
}

int outline_font_line_height(const struct outline_font *font)
{
	const FT_Size_Metrics *metrics = &font->face->size->metrics;

	return MAX(in_pixels(font, metrics->ascender - metrics->descender), font->size);
}

int outline_font_advance(struct outline_font *font, uint32_t character)
{
	if (font->FT_Load_Char(font->face, character, LOAD_FLAGS) != 0)
		return 0;
	return in_pixels(font, font->face->glyph->advance.x);
}

struct glyph outline_font_glyph(struct outline_font *font, uint32_t character)
{
	FT_GlyphSlot slot = font->face->glyph;
	const FT_Bitmap *bitmap = &slot->bitmap;

	if (font->FT_Load_Char(font->face, character, LOAD_FLAGS | FT_LOAD_RENDER) != 0 ||
	    bitmap->pixel_mode != FT_PIXEL_MODE_GRAY)
		return (struct glyph){ 0 };
	return (struct glyph){
		.coverage = bitmap->buffer,
		.width = (int)bitmap->width,
		.height = (int)bitmap->rows,
		.stride = bitmap->pitch,
		.left = slot->bitmap_left,
		.top = in_pixels(font, font->face->size->metrics.ascender) - slot->bitmap_top,
	};
}
