/* Values that name things: paths, devices, groups and playlists. Their letter case matters. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/conf-quote.h"
#include "common/text.h"
#include "daemon/config/array.h"
#include "daemon/config/quote.h"
#include "daemon/config/scan.h"
#include "daemon/config/value.h"

#define MAX_NAME_BYTES 255

char *value_resolve_path(struct span path, const char *folder, struct error *error)
{
	bool relative = !span_starts_with(path, "/");
	char *resolved = NULL;

	if (relative && !folder) {
		error_format(error, "the folder that it starts at is unknown; give the whole path");
		return NULL;
	}
	while (span_starts_with(path, "./"))
		path.start += 2;
	if (!relative)
		folder = "";

	const char *slash = relative && strcmp(folder, "/") != 0 ? "/" : "";
	if (strlen(folder) + strlen(slash) + span_length(path) >= PATH_MAX) {
		error_format(error, "a path is at most %d bytes long", PATH_MAX - 1);
		return NULL;
	}
	if (asprintf(&resolved, "%s%s%.*s", folder, slash, (int)span_length(path), path.start) <
	    0) {
		error_format(error, "out of memory");
		return NULL;
	}
	return resolved;
}

static bool replace_string(char **field, char *text)
{
	if (!text)
		return false;
	free(*field);
	*field = text;
	return true;
}

static bool parse_path(const struct value *value, void *field, struct error *error)
{
	return replace_string(field,
			      value_resolve_path(span_of(value->text), value->folder, error));
}

static bool parse_group(const struct value *value, void *field, struct error *error)
{
	return replace_string(field, strdup(value->text)) || error_no_memory(error);
}

static void print_string(const struct value_type *type, const void *field, FILE *stream)
{
	const char *text = *(char *const *)field;

	if (quote_is_needed(text))
		conf_print_quoted(stream, "", text);
	else
		fputs(text, stream);
}

static bool strings_equal(const void *a, const void *b)
{
	return text_equals(*(char *const *)a, *(char *const *)b);
}

static bool copy_string(void *to, const void *from)
{
	const char *text = *(char *const *)from;

	return !text || replace_string(to, strdup(text));
}

static void finish_string(void *field)
{
	free(*(char **)field);
}

static const struct keyword device_kinds[] = {
	[DEVICE_AUTO] = { "auto", DEVICE_AUTO },
	[DEVICE_DRM] = { "drm", DEVICE_DRM },
	[DEVICE_FBDEV] = { "fbdev", DEVICE_FBDEV },
	[DEVICE_TERMINAL] = { "terminal", DEVICE_TERMINAL },
	[DEVICE_VIRTUAL] = { "virtual", DEVICE_VIRTUAL },
	{ NULL, 0 },
};

static bool read_virtual_outputs(const char *cursor, struct device *device, struct error *error)
{
	do {
		if (device->virtual_count == MAX_VIRTUAL_OUTPUTS)
			return error_set(error, "the limit is %d virtual outputs",
					 MAX_VIRTUAL_OUTPUTS);
		if (!value_scan_size(&cursor, &device->virtual_outputs[device->virtual_count++]))
			return error_set(error,
					 "expected sizes from 1x1 to %dx%d, such as "
					 "virtual:1920x1080,800x600",
					 PICTURE_MAX_SIDE, PICTURE_MAX_SIDE);
	} while (scan_literal(&cursor, ","));
	return scan_at_end(cursor);
}

/* The kind of device that a path names by itself, or DEVICE_AUTO. */
static enum device_kind kind_of_path(struct span path)
{
	struct span rest = path;

	if (span_take_word(&rest, "#;").end != path.end)
		return DEVICE_AUTO;
	if (span_starts_with(path, "/dev/fb"))
		return DEVICE_FBDEV;
	return span_starts_with(path, "/dev/dri/") ? DEVICE_DRM : DEVICE_AUTO;
}

/* Splits KIND:ARGUMENT. */
static bool split_device(const struct value *value, enum device_kind *kind, struct span *argument)
{
	const char *colon = strchrnul(value->text, ':');
	struct phrase word = span_fold((struct span){ value->text, colon });
	const char *cursor = word.text;
	int number;

	*argument = span_of(value->text);
	*kind = kind_of_path(*argument);
	if (*kind != DEVICE_AUTO)
		return true;
	if (!value_scan_keyword(&cursor, value->type->keywords, &number) &&
	    !value_scan_keyword(&cursor, value->type->synonyms, &number))
		return false;
	*kind = (enum device_kind)number;
	*argument = span_of(*colon ? colon + 1 : colon);
	return scan_at_end(cursor);
}

static bool parse_device(const struct value *value, void *field, struct error *error)
{
	struct device device = { 0 };
	struct span argument;

	if (!split_device(value, &device.kind, &argument))
		return false;
	if (device.kind == DEVICE_VIRTUAL) {
		if (!read_virtual_outputs(span_fold(argument).text, &device, error))
			return false;
	} else if (!span_empty(argument) || strchr(value->text, ':')) {
		if ((device.kind != DEVICE_DRM && device.kind != DEVICE_FBDEV) ||
		    span_empty(argument))
			return false;
		argument.start = span_trim(argument).start;
		device.path = value_resolve_path(argument, value->folder, error);
		if (!device.path)
			return false;
	}
	value_clear(value->type, field);
	*(struct device *)field = device;
	return true;
}

static void print_device(const struct value_type *type, const void *field, FILE *stream)
{
	const struct device *device = field;
	char prefix[sizeof("terminal:")];

	snprintf(prefix, sizeof(prefix), "%s%s", device_kinds[device->kind].word,
		 device->path ? ":" : "");
	if (device->path && quote_is_needed(device->path))
		conf_print_quoted(stream, prefix, device->path);
	else
		fprintf(stream, "%s%s", prefix, device->path ? device->path : "");
	for (size_t i = 0; i < device->virtual_count; i++)
		fprintf(stream, "%c%dx%d", i ? ',' : ':', device->virtual_outputs[i].width,
			device->virtual_outputs[i].height);
}

static bool devices_equal(const void *a, const void *b)
{
	const struct device *x = a, *y = b;

	return x->kind == y->kind && text_equals(x->path, y->path) &&
	       x->virtual_count == y->virtual_count &&
	       !memcmp(x->virtual_outputs, y->virtual_outputs,
		       x->virtual_count * sizeof(struct mode));
}

static bool copy_device(void *to, const void *from)
{
	const struct device *original = from;
	struct device *copy = to;

	*copy = *original;
	copy->path = NULL;
	return copy_string(&copy->path, &original->path);
}

static void finish_device(void *field)
{
	free(((struct device *)field)->path);
}

bool value_check_name(struct span name, struct error *error)
{
	char text[MAX_NAME_BYTES + 1] = "";
	struct span rest = name;

	if (span_length(name) > MAX_NAME_BYTES)
		return error_set(error, "a name is at most %d bytes long", MAX_NAME_BYTES);
	memcpy(text, name.start, span_length(name));
	if (span_take_word(&rest, ",=[]\"").end != name.end || quote_is_needed(text))
		return error_set(error, "a name is one word, with no quote, comma, = or bracket");
	return true;
}

static bool add_names(struct string_list *names, struct span rest, struct error *error)
{
	while (!span_empty(rest)) {
		struct span name = quote_inside(span_take_word(&rest, ","));

		if (span_empty(name))
			continue;
		if (!value_check_name(name, error))
			return false;
		if (names->count == MAX_LIST_LENGTH)
			return error_set(error, "the limit is %d names", MAX_LIST_LENGTH);
		if (!string_list_take(names, span_copy(name)))
			return error_no_memory(error);
	}
	return true;
}

static bool parse_playlists(const struct value *value, void *field, struct error *error)
{
	struct string_list names = { 0 };

	if (!add_names(&names, span_of(value->text), error) ||
	    !add_names(&names, value->after_quotes, error)) {
		string_list_finish(&names);
		return false;
	}
	string_list_finish(field);
	*(struct string_list *)field = names;
	return true;
}

static void print_playlists(const struct value_type *type, const void *field, FILE *stream)
{
	const struct string_list *names = field;

	for (size_t i = 0; i < names->count; i++)
		fprintf(stream, "%s%s", i ? " " : "", names->items[i]);
}

static bool playlists_equal(const void *a, const void *b)
{
	const struct string_list *x = a, *y = b;
	bool equal = x->count == y->count;

	for (size_t i = 0; equal && i < x->count; i++)
		equal = strcmp(x->items[i], y->items[i]) == 0;
	return equal;
}

static bool copy_playlists(void *to, const void *from)
{
	const struct string_list *names = from;

	for (size_t i = 0; i < names->count; i++) {
		if (!string_list_take(to, strdup(names->items[i])))
			return false;
	}
	return true;
}

static void finish_playlists(void *field)
{
	string_list_finish(field);
}

const struct value_type type_path = {
	.size = sizeof(char *),
	.optional = true,
	.privileged = true,
	.is_path = true,
	.parse = parse_path,
	.print = print_string,
	.equals = strings_equal,
	.copy = copy_string,
	.finish = finish_string,
};

const struct value_type type_group = {
	.size = sizeof(char *),
	.optional = true,
	.parse = parse_group,
	.print = print_string,
	.equals = strings_equal,
	.copy = copy_string,
	.finish = finish_string,
};

const struct value_type type_device = {
	.size = sizeof(struct device),
	.expected = "auto, drm, drm:PATH, fbdev, fbdev:PATH, terminal or virtual:WxH[,WxH...]",
	.privileged = true,
	.keywords = device_kinds,
	.synonyms = KEYWORDS({ "kms", DEVICE_DRM }, { "fb", DEVICE_FBDEV },
			     { "framebuffer", DEVICE_FBDEV }),
	.parse = parse_device,
	.print = print_device,
	.equals = devices_equal,
	.copy = copy_device,
	.finish = finish_device,
};

const struct value_type type_playlists = {
	.size = sizeof(struct string_list),
	.optional = true,
	.reads_after_quotes = true,
	.parse = parse_playlists,
	.print = print_playlists,
	.equals = playlists_equal,
	.copy = copy_playlists,
	.finish = finish_playlists,
};
