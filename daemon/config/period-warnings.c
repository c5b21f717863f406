/* Warnings about a period that is valid, but is unlikely to be the one that was meant. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/config/builder.h"
#include "daemon/config/period.h"

#define HOURS(count) ((count)*60)
#define NOON HOURS(12)

/* The line in hand, and one of the periods that it has added to a key. */
struct doubt {
	const char *text; /* folded */
	const struct period *key_start, *line_start, *period;
	bool is_except;
	int start, end; /* minutes of the day */
	struct error warning;
};

enum mark {
	MARK_ZERO = 1 << 0, /* a leading one */
	MARK_AM = 1 << 1,
	MARK_PM = 1 << 2,
};

static unsigned half_mark(const char *after_hour)
{
	const char *suffix = after_hour + strspn(after_hour, ":.h0123456789 ");
	const char *rest = suffix[0] ? suffix + 1 : suffix;
	bool is_mark = *rest == 'm' || *rest < 'a' || *rest > 'z';

	return !is_mark ? 0 : *suffix == 'a' ? MARK_AM : *suffix == 'p' ? MARK_PM : 0;
}

struct marks {
	unsigned anywhere, everywhere;
};

/* How the text writes this hour, which it may name several times. */
static struct marks marks_of(const char *text, int hour)
{
	struct marks marks = { 0, MARK_ZERO | MARK_AM | MARK_PM };

	for (const char *at = text; *(at += strcspn(at, "0123456789"));) {
		char *after;
		long number = strtol(at, &after, 10);
		bool is_minute = at > text && at[-1] == ':';

		if (!is_minute && (after - at > 2 ? number / 100 : number) == hour) {
			unsigned own = (at[0] == '0' ? MARK_ZERO : 0) | half_mark(after);

			marks.anywhere |= own;
			marks.everywhere &= own;
		}
		at = after;
	}
	marks.everywhere &= marks.anywhere;
	return marks;
}

/* 9:00-5:00. A shop that writes 02:00 may well close then, but few are open until 04:00. */
static bool may_be_a_day(struct doubt *doubt)
{
	int start = doubt->start, end = doubt->end;
	unsigned marks = marks_of(doubt->text, end / 60).everywhere;

	if (end > start || end < HOURS(1) || end >= NOON || end + NOON <= start ||
	    start >= HOURS(13) || marks & MARK_AM || (marks & MARK_ZERO && end < HOURS(4)))
		return false;
	error_format(
		&doubt->warning,
		"is a night of %.3g hours; write %02d:%02d if it ends that day, or %d:%02dam if "
		"it ends the next",
		(end + MINUTES_PER_DAY - start) / 60.0, end / 60 + 12, end % 60, end / 60,
		end % 60);
	return true;
}

static bool follows_later_hours(const struct doubt *doubt)
{
	const struct period *period = doubt->period;

	return period > doubt->line_start && period[-1].weekdays == period->weekdays &&
	       period[-1].start_minute > period->start_minute;
}

/* 5:30-9:30, or the second of "11am-2pm, 6-10". */
static bool may_be_the_evening(struct doubt *doubt)
{
	int start = doubt->start, end = doubt->end;

	if (start < HOURS(1) || end <= start || end >= NOON ||
	    (start >= HOURS(6) && !follows_later_hours(doubt)) ||
	    marks_of(doubt->text, start / 60).anywhere || marks_of(doubt->text, end / 60).anywhere)
		return false;
	error_format(&doubt->warning,
		     "is in the morning; write %02d:%02d-%02d:%02d for the later hours, or add am",
		     start / 60 + 12, start % 60, end / 60 + 12, end % 60);
	return true;
}

static bool may_swap_noon_and_midnight(struct doubt *doubt)
{
	unsigned marks = marks_of(doubt->text, 12).anywhere;

	if (marks & MARK_PM && doubt->start > NOON && doubt->end / 60 == 12 &&
	    doubt->end < doubt->start)
		error_format(&doubt->warning, "ends the next day, since 12pm is noon; write "
					      "midnight or noon");
	else if (marks & MARK_AM && doubt->start < HOURS(1) && doubt->end > NOON &&
		 doubt->end < MINUTES_PER_DAY - 1)
		error_format(&doubt->warning, "starts in the night, since 12am is midnight; write "
					      "noon or midnight");
	else
		return false;
	return true;
}

/* 01.08-15.08 */
static bool may_be_dates(struct doubt *doubt)
{
	int first_month = doubt->start % 60, last_month = doubt->end % 60;

	if (strchr(doubt->text, ':') || !strchr(doubt->text, '.') || strchr(doubt->text, 'm') ||
	    MIN(first_month, last_month) < 1 || MAX(first_month, last_month) > 12)
		return false;
	error_format(&doubt->warning,
		     "is read as hours; write them with colons, or dates as %d.%d.-%d.%d.",
		     doubt->start / 60, first_month, doubt->end / 60, last_month);
	return true;
}

static bool never_comes(struct doubt *doubt)
{
	const struct period *period = doubt->period;
	int64_t today = clock_wall_seconds() / 60 / MINUTES_PER_DAY;
	unsigned weekdays = 0;

	if (period->is_yearly || period->last_day == INT_MAX)
		return false;
	for (int day = period->last_day;
	     day >= MAX(MAX(period->first_day, 0), period->last_day - 6); day--)
		weekdays |= 1u << weekday_of(day);

	/* Two days allow for the time zone, and for a night. */
	if (period->last_day < today - 2)
		error_format(&doubt->warning,
			     "is over; remove it, or leave out the year for every year");
	else if (!(weekdays & period->weekdays))
		error_format(&doubt->warning,
			     "never holds, since none of its dates is such a weekday");
	else
		return false;
	return true;
}

/* "on = 7-22" and then "on = Dec 24 7-14". */
static bool adds_nothing(struct doubt *doubt)
{
	const struct period *period = doubt->period;

	/* A holiday may well fall on a weekday that is closed anyway. */
	if (doubt->is_except)
		return false;
	for (const struct period *other = doubt->key_start; other < doubt->line_start; other++) {
		if (!period->weekdays || !period_includes(other, period) ||
		    period_equals(other, &period_always))
			continue;
		error_format(&doubt->warning, "adds nothing to the lines above it; to shorten a "
					      "day, name the other hours in `except`");
		return true;
	}
	return false;
}

static void warn_of_period(struct builder *builder, const struct doubt *doubt)
{
	char period[128] = "";
	FILE *stream = fmemopen(period, sizeof(period) - 1, "w");
	struct error text;

	if (stream) {
		period_print(doubt->period, stream);
		fclose(stream);
	}
	error_format(&text, "%s %s", period, doubt->warning.text);
	builder_warn(builder, text.text);
}

void builder_check_periods(struct builder *builder, const struct key *key, const struct when *when,
			   size_t first, struct span value)
{
	static bool (*const checks[])(struct doubt *) = {
		may_be_dates, may_be_a_day, may_be_the_evening, may_swap_noon_and_midnight,
		never_comes,  adds_nothing,
	};
	struct phrase folded = span_fold(value);

	for (size_t i = first; i < when->count; i++) {
		const struct period *period = &when->periods[i];
		struct doubt doubt = { folded.text,
				       when->periods,
				       &when->periods[first],
				       period,
				       key->type == &type_except,
				       period->start_minute,
				       period->end_minute % MINUTES_PER_DAY };
		size_t check = 0;

		while (check < ARRAY_SIZE(checks) && !checks[check](&doubt))
			check++;
		if (check < ARRAY_SIZE(checks))
			warn_of_period(builder, &doubt);
	}
}
