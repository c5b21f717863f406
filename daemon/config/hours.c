#include "daemon/config/hours.h"

#include "daemon/config/config.h"
#include "daemon/config/time-of-day.h"

#define HALF_DAY (MINUTES_PER_DAY / 2)

/* Few signs have hours that start before this, so "2-5" is as likely to be the afternoon. */
#define EARLY_MORNING (6 * 60)

/* `start` or `end` is all zero where the hours are open at that side. */
struct range {
	const struct token *first, *after;
	struct time_of_day start, end;
};

static bool is_bare(const struct time_of_day *time)
{
	return time->end == time->first + 1 && !time->is_word && !time->is_compact;
}

/* Whether it could be in either half of the day. */
static bool lacks_half(const struct time_of_day *time)
{
	return !time->has_half && !time->has_h && time->minute >= 60 && time->minute < 13 * 60;
}

static bool scan_all_day(const struct token **at)
{
	const struct token *word = *at;

	if (word->kind != TOKEN_NUMBER || word->value != 24 || word[1].kind != TOKEN_HOUR ||
	    token_is_range_mark(&word[2]) || (word[2].kind == TOKEN_NUMBER && word[2].joined))
		return token_take(at, TOKEN_ALL_DAY);
	*at += 2;
	return true;
}

/* After a failure, `range->after` is the token that does not fit. */
static bool scan_range(const struct token *first, struct range *range)
{
	const struct token **at = &range->after;

	*range = (struct range){ .first = first, .after = first };
	if (scan_all_day(at))
		return true;
	if (token_take(at, TOKEN_UNTIL) || token_take(at, TOKEN_BEFORE))
		return time_of_day_scan(at, &range->end);

	bool may_be_open = token_take(at, TOKEN_FROM) || token_take(at, TOKEN_AFTER);
	if (!time_of_day_scan(at, &range->start))
		return false;
	if (!token_is_range_mark(*at))
		return may_be_open;

	bool has_dots = (*at)++->kind == TOKEN_DOTS;
	if (time_of_day_scan(at, &range->end))
		return true;
	range->end = (struct time_of_day){ 0 };
	return has_dots;
}

/* NULL if both are good. 2026-12 is not taken for 20:26-12:00. */
static const struct time_of_day *find_bad_time(const struct range *range)
{
	const struct time_of_day *start = &range->start, *end = &range->end;

	if (start->first && (!start->is_valid || start->minute == MINUTES_PER_DAY))
		return start;
	if (end->first && !end->is_valid)
		return end;
	if (start->first && end->first && start->is_compact && !start->has_half && is_bare(end))
		return start;
	return NULL;
}

const struct token *hours_end(const struct token *at)
{
	struct range range;

	return scan_range(at, &range) && !find_bad_time(&range) ? range.after : NULL;
}

static struct phrase show(struct hours hours)
{
	struct phrase shown = { "all day" };
	int start = hours.start_minute, end = hours.end_minute ? hours.end_minute : MINUTES_PER_DAY;

	if (start != end)
		snprintf(shown.text, sizeof(shown.text), "%02d:%02d-%02d:%02d", start / 60,
			 start % 60, end / 60, end % 60);
	return shown;
}

static bool refuse_both(const struct range *range, struct hours a, struct hours b,
			struct error *error)
{
	return error_set(error, "\"%s\" could mean %s or %s; write the one that you mean",
			 tokens_show(range->first, range->after).text, show(a).text, show(b).text);
}

static int other_half(int minute)
{
	return (minute + HALF_DAY) % MINUTES_PER_DAY;
}

/* The end's am or pm counts for the start too, if the start then comes first: 5:30-9:30pm. */
static bool settle_start(const struct range *range, struct hours *hours, struct error *error)
{
	const struct time_of_day *start = &range->start, *end = &range->end;
	int same_half = start->minute % HALF_DAY + end->minute / HALF_DAY * HALF_DAY;

	if (same_half < end->minute) {
		hours->start_minute = same_half;
		return true;
	}
	if (other_half(start->minute) == end->minute)
		return true;
	/* 10:00-2am has always been read from the morning, and confs rely on that. */
	if (end->minute >= HALF_DAY || (start->has_minutes && !end->is_word))
		return true;
	return refuse_both(range, *hours,
			   (struct hours){ other_half(start->minute), hours->end_minute }, error);
}

/* The end is the first such time after the start: 9am-5. */
static void settle_end(struct hours *hours)
{
	int length = (hours->end_minute - hours->start_minute + MINUTES_PER_DAY) % MINUTES_PER_DAY;

	if (length == 0 || length > HALF_DAY)
		hours->end_minute = other_half(hours->end_minute);
}

/* With no am or pm the clock has 24 hours, but 9-5 and 2-5 are as often meant the other way. */
static bool check_unmarked(const struct range *range, struct hours hours, struct error *error)
{
	struct hours other = { hours.start_minute, other_half(hours.end_minute) };

	if (range->start.has_minutes && range->end.has_minutes)
		return true;
	if (hours.end_minute <= hours.start_minute)
		return refuse_both(range, other, hours, error);
	if (hours.start_minute >= EARLY_MORNING || range->start.is_padded)
		return true;
	other.start_minute = other_half(hours.start_minute);
	return refuse_both(range, other, hours, error);
}

/* 15.12 */
static bool could_be_date(const struct time_of_day *time)
{
	int month = time->minute % 60;

	return time->first && time->end == time->first + 3 && time->first[1].kind == TOKEN_DOT &&
	       month >= 1 && month <= 12;
}

static bool check_open(const struct range *range, struct hours hours, struct error *error)
{
	const struct time_of_day *time = range->start.first ? &range->start : &range->end;
	struct hours other = hours;

	if (could_be_date(time))
		return error_set(error,
				 "\"%s\" could mean a date or a time of day; "
				 "add the date's year, or write the time as %02d:%02d",
				 tokens_show(time->first, time->end).text, time->minute / 60,
				 time->minute % 60);
	if (!lacks_half(time) || time->is_padded || (time->has_minutes && time->minute >= 10 * 60))
		return true;
	*(range->start.first ? &other.start_minute : &other.end_minute) = other_half(time->minute);
	return refuse_both(range, hours, other, error);
}

/* Decides the half of the day for a time that does not give it. A leading zero means 24 hours. */
static bool settle(const struct range *range, struct hours *hours, struct error *error)
{
	const struct time_of_day *start = &range->start, *end = &range->end;

	if (!start->first || !end->first)
		return check_open(range, *hours, error);
	if (end->has_half && lacks_half(start) && (!start->is_padded || end->is_padded))
		return settle_start(range, hours, error);
	if (!lacks_half(end) || (end->is_padded && !(start->has_half && start->is_padded)))
		return true;
	if (start->has_half)
		settle_end(hours);
	return !lacks_half(start) || check_unmarked(range, *hours, error);
}

static bool could_be_year(const struct time_of_day *time)
{
	return time->is_compact && time->end == time->first + 1 && time->first->value > 2020 &&
	       time->first->value < 2100;
}

static const char *advise_time(const struct time_of_day *bad)
{
	if (bad->is_valid && bad->minute == MINUTES_PER_DAY)
		return " to start at; write 00:00";
	if (bad->has_minutes && bad->first[1].kind == TOKEN_DOT)
		return "; a date with no year ends in a dot, as in 1.12.-24.12.";
	return "; hours are like 07:30-21:00, and dates like 2026-12-24 or Dec 24";
}

static bool check_times(const struct range *range, struct error *error)
{
	const struct time_of_day *bad = find_bad_time(range);

	if (bad)
		return error_set(error, "\"%s\" is not a time of day%s",
				 tokens_show(bad->first, bad->end).text, advise_time(bad));
	if ((!range->start.first || could_be_year(&range->start)) &&
	    (!range->end.first || could_be_year(&range->end)))
		return error_set(error,
				 "\"%s\" could mean years or hours; write whole dates, such as "
				 "2026-01-01..2027-12-31, or hours such as 20:30-20:45",
				 tokens_show(range->first, range->after).text);
	return true;
}

static bool refuse_incomplete(const struct range *range, struct error *error)
{
	const struct time_of_day *start = &range->start;

	if (start->first && range->after != start->end &&
	    (range->after->kind == TOKEN_WEEKDAY || range->after->kind == TOKEN_MONTH))
		return error_set(
			error,
			"hours cannot end at \"%s\"; write a night as Fri 22:00-02:00, and "
			"give other days their own hours",
			span_show(range->after->text).text);
	if (!start->first || range->after != start->end)
		return token_refuse(range->after, error);
	return error_set(error,
			 "\"%s\" is neither a date nor hours with a start and an end, such as "
			 "Dec 24 or 07:30-21:00",
			 tokens_show(start->first, start->end).text);
}

bool hours_read(const struct token **at, struct hours *hours, struct error *error)
{
	struct range range;

	if (!scan_range(*at, &range))
		return refuse_incomplete(&range, error);
	*at = range.after;
	*hours = (struct hours){ range.start.minute,
				 range.end.first ? range.end.minute : MINUTES_PER_DAY };
	if (!range.start.first && !range.end.first)
		return true;
	if (!check_times(&range, error) || !settle(&range, hours, error))
		return false;
	if (hours->end_minute == hours->start_minute)
		return error_set(error, "the hours end when they start; all day is 00:00-24:00");
	if (hours->end_minute < hours->start_minute)
		hours->end_minute += MINUTES_PER_DAY;
	return true;
}
