#include "daemon/config/rule-line.h"

#include "daemon/config/period.h"
#include "daemon/config/rule.h"

struct line {
	struct when *when;
	bool is_holidays;    /* of `except`, which people write as a list of separate days */
	size_t first_period; /* of those that this line added */
	struct extent dates; /* the last that were given together with weekdays */
};

/* Whether that mark stands before the later of the two. */
static bool has_mark(struct extent a, struct extent b, enum token_kind kind)
{
	for (const struct token *at = MAX(a.first, b.first) - 1; token_is_list_mark(at); at--) {
		if (at->kind == kind)
			return true;
	}
	return false;
}

/* "Sun, Dec 25" is more likely a list of two than the Christmases that fall on a Sunday. */
static bool check_weekdays_with_dates(const struct line *line, const struct rule *rule,
				      struct error *error)
{
	struct extent dates = rule->parts[PART_DATES], weekdays = rule->parts[PART_WEEKDAYS];
	struct period period;

	if (!dates.first || rule->weekdays == EVERY_DAY)
		return true;
	date_range_to_period(rule->dates.dates, &period);

	bool is_one_day = period.first_day == period.last_day;
	if (has_mark(dates, weekdays, TOKEN_AND) || has_mark(dates, weekdays, TOKEN_SLASH) ||
	    ((is_one_day ? period.is_yearly : line->is_holidays) &&
	     has_mark(dates, weekdays, TOKEN_COMMA)))
		return error_set(
			error,
			"\"%s\" and \"%s\" could mean days that are both, or either; give each a "
			"line of its own, or put only a space between them for the days that they "
			"share",
			extent_show(dates).text, extent_show(weekdays).text);

	/* The printed form, 2026-12-24 Mon, has always been valid. */
	if (!is_one_day || period.is_yearly ||
	    (rule->dates.dates->form == DATE_YEAR_FIRST &&
	     !(line->is_holidays && has_mark(dates, weekdays, TOKEN_COMMA))))
		return true;

	int weekday = weekday_of(period.first_day);
	return rule->weekdays >> weekday & 1 ||
	       error_set(error, "\"%s\" is a %s, so it cannot go with \"%s\"",
			 tokens_show(dates.first, rule->dates.dates[1].end).text,
			 weekday_names[weekday], extent_show(weekdays).text);
}

/* In "Dec 25, Dec 31 from 4pm" the hours may be meant for the last date alone. */
static bool check_holiday_hours(const struct line *line, const struct rule *rule,
				struct error *error)
{
	const struct extent *parts = rule->parts;

	if (!line->is_holidays || rule->dates.count <= 2 || !parts[PART_HOURS].first)
		return true;
	return error_set(error,
			 "\"%s\" could mean on each of \"%s\" or on one; give each date that has "
			 "hours a line of its own",
			 extent_show(parts[PART_HOURS]).text, extent_show(parts[PART_DATES]).text);
}

/* "daily 9-17, Sun 10-14" is meant to shorten Sunday, but rules only add. */
static bool check_adds_time(const struct line *line, const struct rule *rule,
			    const struct period *period, struct error *error)
{
	for (size_t i = line->first_period; i < line->when->count; i++) {
		const struct period *earlier = &line->when->periods[i];

		if (period_includes(earlier, period) && !period_equals(period, earlier))
			return error_set(
				error,
				"\"%s\" has hours that the line holds already; to shorten a "
				"day, leave it out of the other hours or use the key except",
				extent_show(rule->whole).text);
	}
	return true;
}

static bool add_periods(const struct line *line, const struct rule *rule, struct error *error)
{
	for (size_t date = 0; date < MAX(rule->dates.count, 1); date += 2) {
		struct period period = period_always;

		period.weekdays = rule->weekdays;
		if (rule->dates.count)
			date_range_to_period(&rule->dates.dates[date], &period);
		for (size_t i = 0; i < MAX(rule->hours_count, 1); i++) {
			if (rule->hours_count) {
				period.start_minute = rule->hours[i].start_minute;
				period.end_minute = rule->hours[i].end_minute;
			}
			if (!check_adds_time(line, rule, &period, error) ||
			    !when_add(line->when, &period, error))
				return false;
		}
	}
	return true;
}

/* Among several rules, one with no hours or no days may be meant to share those of another. */
static bool check_complete(const struct rule *rule, bool needs_hours, struct error *error)
{
	const struct extent *parts = rule->parts;

	if (needs_hours && !parts[PART_HOURS].first)
		return error_set(error, "\"%s\" has no hours of its own; add them, or \"all day\"",
				 extent_show(rule->whole).text);
	if (!parts[PART_DATES].first && !parts[PART_WEEKDAYS].first)
		return error_set(error, "\"%s\" has no days of its own; add them, or \"daily\"",
				 extent_show(rule->whole).text);
	return true;
}

/* In "Dec Mon-Fri 9-17, Sat 10-14" the month may be meant for Saturday too. */
static bool check_dates_reach(struct line *line, const struct rule *rule, struct error *error)
{
	const struct extent *parts = rule->parts;

	if (line->dates.first && !parts[PART_DATES].first)
		return error_set(error,
				 "\"%s\" could mean in \"%s\" or all year; "
				 "repeat the dates, or give it a line of its own",
				 extent_show(parts[PART_WEEKDAYS]).text,
				 extent_show(line->dates).text);
	if (parts[PART_DATES].first && parts[PART_WEEKDAYS].first)
		line->dates = parts[PART_DATES];
	return true;
}

static bool read_rules(const struct token *first, struct line *line, struct error *error)
{
	const struct token *at = first;
	struct rule rule;

	do {
		bool is_first = at == first,
		     follows_closely = !is_first && !token_ends_rules(at - 1);

		if (!rule_read(&at, &rule, error))
			return false;

		bool needs_hours = follows_closely || !token_ends_rules(at);
		token_take(&at, TOKEN_SEMICOLON);
		if ((!is_first || at->kind != TOKEN_END) &&
		    !check_complete(&rule, needs_hours, error))
			return false;
		if (!check_dates_reach(line, &rule, error) ||
		    !check_weekdays_with_dates(line, &rule, error) ||
		    !check_holiday_hours(line, &rule, error) || !add_periods(line, &rule, error))
			return false;
	} while (at->kind != TOKEN_END);
	return true;
}

bool rule_line_read(const char *text, bool is_holidays, struct when *when, struct error *error)
{
	struct tokens tokens;
	struct line line = { when, is_holidays, when->count };

	if (!tokens_read(text, &tokens, error))
		return false;
	if (tokens.items[0].kind == TOKEN_NEVER && tokens.items[1].kind == TOKEN_END)
		return when_add(when, &period_never, error);
	if (read_rules(tokens.items, &line, error))
		return true;
	when->count = line.first_period;
	return false;
}
