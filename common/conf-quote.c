#include "common/conf-quote.h"

#include <string.h>

#include "common/text.h"

void conf_print_quoted(FILE *stream, const char *prefix, const char *text)
{
	fprintf(stream, "\"%s", prefix);
	while (*text) {
		size_t plain = strcspn(text, "\"\\");

		text_print(stream, text, plain);
		text += plain;
		if (*text)
			fprintf(stream, "\\%c", *text++);
	}
	fputc('"', stream);
}
