#include "cli/files/files.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/text.h"

struct verdict {
	bool whole;
	size_t frames; /* that play */
	struct error cause;
};

static bool decode_all(const struct input *input, size_t *frames, struct error *error)
{
	struct progress progress = { "Checking" };
	size_t count = input->info->frames;

	if (!media_start(input->media, error))
		return false;
	while (*frames < count && media_seek_and_wait(input->media, *frames, error))
		progress_show(&progress, (double)++*frames / (double)count);
	progress_finish(&progress);
	if (*frames == count)
		return !input->info->damage || error_set(error, "%s", input->info->damage);

	/* A first frame that is cut short plays, if it has drawn anything. */
	if (!*frames && !rect_empty(media_take_damage(input->media)))
		*frames = 1;
	return false;
}

static const char *result_name(const struct verdict *verdict)
{
	return verdict->whole ? "ok" : verdict->frames ? "damaged" : "refused";
}

static void print_line(const struct input *input, const struct verdict *verdict)
{
	text_print(stdout, input->name, strlen(input->name));
	printf(": %s", result_name(verdict));
	if (verdict->whole || verdict->frames)
		printf(", %dx%d, %zu frame%s", input->info->width, input->info->height,
		       verdict->frames, plural(verdict->frames));
	if (!verdict->whole)
		printf(": %s", verdict->cause.text);
	putchar('\n');
}

static bool print_object(const struct input *input, const struct verdict *verdict)
{
	cJSON *object = cJSON_CreateObject();

	cJSON_AddBoolToObject(object, "ok", verdict->whole);
	json_add_text(object, "file", input->name);
	json_add_text(object, "result", result_name(verdict));
	cJSON_AddNumberToObject(object, "frames", (double)verdict->frames);
	json_add_text(object, "error", verdict->whole ? NULL : verdict->cause.text);

	bool printed = print_json(cJSON_GetArraySize(object) == 5 ? object : NULL);
	cJSON_Delete(object);
	return printed;
}

/* If so, a cause that stands in a file's line need not be said again. */
static bool stderr_is_stdout(void)
{
	struct stat out, err;

	return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &err) == 0 &&
	       out.st_dev == err.st_dev && out.st_ino == err.st_ino;
}

static bool check_file(const struct cli_options *options, struct input *input, const char *path)
{
	struct verdict verdict = { 0 };
	bool printed = true;

	verdict.whole = input_open(input, path, &verdict.cause) &&
			decode_all(input, &verdict.frames, &verdict.cause);
	if (options->json)
		printed = print_object(input, &verdict);
	else
		print_line(input, &verdict);
	fflush(stdout);
	if (!verdict.whole && !stderr_is_stdout())
		complain("%s: %s", input->name, verdict.cause.text);
	input_close(input);
	return verdict.whole && printed;
}

enum exit_status run_check(const struct cli_options *options, int argc, char **argv)
{
	static const struct option flags[] = { { RENDERING_FLAG }, { 0 } };
	static const struct syntax syntax = { flags, NULL, 1, INT_MAX };
	struct error error;
	struct call call;

	if (!call_parse(&call, &syntax, NULL, argc, argv, &error))
		return fail(options, STATUS_WRONG_CALL, error.text);
	heap_use_huge_pages();

	struct input input = { .rendering = call.rendering };
	enum exit_status status = STATUS_DONE;

	for (int i = 0; i < call.file_count; i++)
		if (!check_file(options, &input, call.files[i]))
			status = STATUS_FAILED;
	return status;
}
