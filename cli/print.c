#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "common/text.h"

void complain(const char *format, ...)
{
	char line[8192];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);

	/* Where both streams go to one place, the complaint follows what it is about. */
	fflush(stdout);
	fputs("flipbook: ", stderr);
	text_print(stderr, line, strlen(line));
	fputc('\n', stderr);
}

bool print_json(const cJSON *value)
{
	char *line = cJSON_PrintUnformatted(value);
	if (!line) {
		complain("out of memory");
		return false;
	}
	puts(line);
	free(line);
	return true;
}

enum exit_status fail(const struct cli_options *options, enum exit_status status, const char *cause)
{
	if (options->json) {
		cJSON *refusal = cJSON_CreateObject();

		cJSON_AddFalseToObject(refusal, "ok");
		json_add_text(refusal, "error", cause);
		print_json(refusal);
		cJSON_Delete(refusal);
	}
	complain("%s", cause);
	return status;
}
