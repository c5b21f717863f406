/* Warnings about a line that is valid, but is unlikely to mean what it says. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/builder.h"

#define HALF_DAY (MINUTES_PER_DAY / 2)
/* A shop that writes 02:00 may well close then; few are open until 04:00. */
#define LATEST_LIKELY_END (4 * 60)

static bool is_schedule(const struct key *key)
{
	return key->type == &type_when || key->type == &type_power_on || key->type == &type_except;
}

/* Whether the text has this end of a night with "am", or for an early one with a leading zero. */
static bool is_plainly_morning(const char *folded, int end)
{
	for (const char *at = folded; *(at += strcspn(at, "0123456789"));) {
		char *after;
		bool is_that_hour = strtol(at, &after, 10) == end / 60;
		const char *suffix = after + strspn(after, ":.h0123456789 ");

		if (at[0] == '0' && after - at == 4)
			is_that_hour = strtol(at, NULL, 10) / 100 == end / 60;
		if (is_that_hour &&
		    ((at[0] == '0' && end < LATEST_LIKELY_END) || strncmp(suffix, "am", 2) == 0 ||
		     strncmp(suffix, "a.m", 3) == 0))
			return true;
		at = after;
	}
	return false;
}

static void check_night(struct builder *builder, const struct period *period, struct span value)
{
	int start = period->start_minute, end = period->end_minute - MINUTES_PER_DAY;
	struct error text;

	if (end < 60 || end >= HALF_DAY || end + HALF_DAY <= start || start >= HALF_DAY + 60 ||
	    is_plainly_morning(span_fold(value).text, end))
		return;
	error_format(
		&text,
		"%02d:%02d-%02d:%02d is a night of %.3g hours; write %02d:%02d if it ends that "
		"day, or %d:%02dam if it ends the next",
		start / 60, start % 60, end / 60, end % 60, (period->end_minute - start) / 60.0,
		end / 60 + 12, end % 60, end / 60, end % 60);
	builder_warn(builder, text.text);
}

size_t builder_count_periods(const struct key *key, const void *field)
{
	return is_schedule(key) ? ((const struct when *)field)->count : 0;
}

void builder_check_periods(struct builder *builder, const struct key *key, const void *field,
			   size_t first, struct span value)
{
	for (size_t i = first; i < builder_count_periods(key, field); i++)
		check_night(builder, &((const struct when *)field)->periods[i], value);
}

/* As in "Mon-Fri 9:00-17:00 ; weekdays": each part that the remark has is the period's. */
static bool restates(const struct period *remark, const struct period *period)
{
	bool has_dates = remark->first_day != INT_MIN || remark->last_day != INT_MAX;
	bool has_hours = remark->end_minute - remark->start_minute != MINUTES_PER_DAY;

	return (!has_dates ||
		(remark->first_day == period->first_day && remark->last_day == period->last_day)) &&
	       (remark->weekdays == 0x7f || remark->weekdays == period->weekdays) &&
	       (!has_hours || (remark->start_minute == period->start_minute &&
			       remark->end_minute == period->end_minute));
}

static bool adds_a_period(const struct key *key, const struct when *when, struct span comment)
{
	struct when lost = { 0 };
	struct error unused;
	bool adds = false;
	const char *next = memchr(comment.start, ';', span_length(comment));

	value_parse(key->type, span_trim((struct span){ comment.start, next ? next : comment.end }),
		    NULL, &lost, &unused);
	for (size_t i = 0; !adds && i < lost.count; i++) {
		adds = lost.periods[i].weekdays;
		for (size_t j = 0; adds && j < when->count; j++)
			adds = !restates(&lost.periods[i], &when->periods[j]);
	}
	value_clear(key->type, &lost);
	return adds;
}

static bool names_a_gif(struct span text)
{
	return span_length(text) > 4 && strncasecmp(text.end - 4, ".gif", 4) == 0;
}

void builder_check_comment(struct builder *builder, struct section section, const struct key *key,
			   struct span comment)
{
	const void *field = key_field(key, builder->config, section);
	struct error text;

	if (!span_starts_with(comment, ";"))
		return;
	comment = span_trim((struct span){ comment.start + 1, comment.end });
	if (is_schedule(key) ? !adds_a_period(key, field, comment)
			     : key->type != &type_items || !names_a_gif(comment))
		return;
	error_format(
		&text,
		"\"; %s\" is a comment; to make it count, give it a line `%s = ...` of its own",
		span_show(comment).text, key->name);
	builder_warn(builder, text.text);
}
