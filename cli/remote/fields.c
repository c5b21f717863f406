#include <stdarg.h>
#include <string.h>
#include <time.h>

#include "cli/remote/report.h"
#include "common/text.h"

const cJSON *field(const cJSON *object, const char *key)
{
	return cJSON_GetObjectItemCaseSensitive(object, key);
}

const char *field_text(const cJSON *object, const char *key, const char *fallback)
{
	const char *text = cJSON_GetStringValue(field(object, key));

	return text ? text : fallback;
}

double field_number(const cJSON *object, const char *key)
{
	const cJSON *number = field(object, key);

	return cJSON_IsNumber(number) ? number->valuedouble : 0;
}

bool field_is_true(const cJSON *object, const char *key)
{
	return cJSON_IsTrue(field(object, key));
}

bool field_is(const cJSON *object, const char *key, const char *text)
{
	return strcmp(field_text(object, key, ""), text) == 0;
}

void print_escaped(const char *format, ...)
{
	char text[8192];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	text_print(stdout, text, strlen(text));
}

void print_time(const char *iso_time)
{
	struct tm time = { 0 };
	char text[32];

	/* timegm() fills in the weekday, which not every strptime() does. */
	if (strptime(iso_time, "%Y-%m-%dT%H:%M", &time) && timegm(&time) != -1 &&
	    strftime(text, sizeof(text), "%a %Y-%m-%d %H:%M", &time))
		fputs(text, stdout);
	else
		print_escaped("%s", iso_time);
}
