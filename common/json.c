#include "common/json.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/text.h"

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

cJSON *json_text(const char *text, size_t length)
{
	char *valid = calloc(length + 1, strlen(REPLACEMENT_CHARACTER));
	if (!valid)
		return NULL;

	char *out = valid;
	for (const char *end = text + length; text < end;) {
		const char *start = text;
		uint32_t code = text_next(&text, end);

		if (code == TEXT_INVALID || code == 0)
			out = stpcpy(out, REPLACEMENT_CHARACTER);
		else
			out = mempcpy(out, start, (size_t)(text - start));
	}
	cJSON *string = cJSON_CreateString(valid);
	free(valid);
	return string;
}

void json_add_text(cJSON *object, const char *key, const char *text)
{
	if (object)
		json_add(object, key, text ? json_text(text, strlen(text)) : cJSON_CreateNull());
}

cJSON *json_add(cJSON *object, const char *key, cJSON *item)
{
	if (cJSON_AddItemToObject(object, key, item))
		return item;
	cJSON_Delete(item);
	return NULL;
}

cJSON *json_append(cJSON *array, cJSON *item)
{
	if (cJSON_AddItemToArray(array, item))
		return item;
	cJSON_Delete(item);
	return NULL;
}

void json_add_time(cJSON *object, const char *key, int64_t time, bool with_milliseconds)
{
	time_t seconds = (time_t)(time / SECOND);
	char date[32], fraction[8] = "", text[64];
	struct tm local = { 0 };

	tzset();
	localtime_r(&seconds, &local);
	strftime(date, sizeof(date), "%Y-%m-%dT%H:%M:%S", &local);
	if (with_milliseconds)
		snprintf(fraction, sizeof(fraction), ".%03d", (int)(time % SECOND / MILLISECOND));

	int minutes = (int)(local.tm_gmtoff < 0 ? -local.tm_gmtoff : local.tm_gmtoff) / 60;
	snprintf(text, sizeof(text), "%s%s%c%02d:%02d", date, fraction,
		 local.tm_gmtoff < 0 ? '-' : '+', minutes / 60, minutes % 60);
	json_add_text(object, key, text);
}
