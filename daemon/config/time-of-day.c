#include "daemon/config/time-of-day.h"

#include "daemon/config/config.h"

/* 60, which is not valid, unless they have two digits. */
static int scan_minutes(const struct token **at, struct time_of_day *time)
{
	const struct token *mark = *at;

	if (token_joins_number(mark, TOKEN_COLON) || token_joins_number(mark, TOKEN_DOT)) {
		time->has_minutes = true;
		*at += 2;
		if (token_joins_number(*at, TOKEN_COLON) && (*at)[1].value == 0)
			*at += 2;
	} else if (mark->kind == TOKEN_HOUR && mark[1].kind == TOKEN_NUMBER &&
		   (mark[1].joined || (!mark->joined && token_is_range_mark(&mark[2])) ||
		    mark[2].kind == TOKEN_END)) {
		time->has_h = true;
		*at += 2;
	} else {
		return 0;
	}
	return mark[1].length == 2 ? mark[1].value : 60;
}

/* Takes am, pm or the "noon" of "12 noon" into the hour. */
static bool scan_half(const struct token **at, int *hour, struct time_of_day *time)
{
	const struct token *word = *at;

	if (!token_take(at, TOKEN_AM_PM) && !(*hour == 12 && token_take(at, TOKEN_NOON)))
		return true;

	bool agrees = *hour <= 12 ? *hour > 0 || word->value == 0 : *hour < 24 && word->value == 12;
	time->has_half = true;
	time->is_word = word->kind == TOKEN_NOON;
	*hour = *hour % 12 + word->value;
	return agrees;
}

bool time_of_day_scan(const struct token **at, struct time_of_day *time)
{
	const struct token *first = *at;
	int hour = first->value, minute = 0;

	*time = (struct time_of_day){ .first = first, .is_valid = true };
	if (token_take(at, TOKEN_NOON)) {
		time->has_half = time->is_word = true;
	} else if (token_take(at, TOKEN_NUMBER)) {
		minute = scan_minutes(at, time);
		time->is_compact = *at == first + 1 && (first->length == 3 || first->length == 4);
		if (time->is_compact) {
			minute = hour % 100;
			hour /= 100;
		}
		time->is_padded = hour < 10 && first->length > (time->is_compact ? 3 : 1);
		time->has_h |= token_take(at, TOKEN_HOUR);
		time->is_valid = scan_half(at, &hour, time);
	} else {
		return false;
	}
	time->end = *at;
	time->minute = hour * 60 + minute;
	time->is_valid &= minute < 60 && time->minute <= MINUTES_PER_DAY;
	return true;
}
