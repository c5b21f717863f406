#include "daemon/config/rule.h"

#include "daemon/config/dates.h"
#include "daemon/config/hours.h"
#include "daemon/config/period.h"

#define MAX_HOURS 48

enum part {
	PART_DATES,
	PART_WEEKDAYS,
	PART_HOURS,
	PARTS
};

/* It holds in each of its hours, on each of its dates that is one of its weekdays. */
struct rule {
	struct date_list dates;
	uint8_t weekdays;
	struct hours hours[MAX_HOURS];
	size_t hours_count;
	struct extent {
		const struct token *first, *end; /* NULL if the rule does not have this part */
	} parts[PARTS];
};

static struct phrase show(struct extent extent)
{
	return tokens_show(extent.first, extent.end);
}

static bool weekdays_start(const struct token *at)
{
	if (at->kind == TOKEN_FROM)
		return at[1].kind == TOKEN_WEEKDAY && token_is_range_mark(&at[2]) &&
		       at[3].kind == TOKEN_WEEKDAY;
	return at->kind == TOKEN_WEEKDAY || at->kind == TOKEN_WEEKDAYS;
}

static enum part next_part(const struct token *at)
{
	if (weekdays_start(at))
		return PART_WEEKDAYS;
	return dates_start(at) ? PART_DATES : PART_HOURS;
}

static bool ends_rules(const struct token *at)
{
	return at->kind == TOKEN_END || at->kind == TOKEN_SEMICOLON;
}

/* Steps over what may stand between two parts, such as the colon of "Mon-Fri: 9-17". */
static const struct token *after_separators(const struct token *at)
{
	while (token_is_list_mark(at) || at->kind == TOKEN_COLON || at->kind == TOKEN_PREPOSITION ||
	       (at->kind == TOKEN_DASH && hours_end(at + 1)) ||
	       (at->kind == TOKEN_DOT && ends_rules(at + 1)))
		at++;
	return at;
}

static uint8_t scan_weekday_range(const struct token **at)
{
	token_take(at, TOKEN_FROM);

	const struct token *first = (*at)++, *last = first;
	if (first->kind == TOKEN_WEEKDAYS)
		return (uint8_t)first->value;
	if (token_is_range_mark(*at) && (*at)[1].kind == TOKEN_WEEKDAY) {
		last = *at + 1;
		*at += 2;
	}

	unsigned int days = 1U << last->value;
	for (int day = first->value; day != last->value; day = (day + 1) % 7)
		days |= 1U << day;
	return (uint8_t)days;
}

/* "daily" adds no days beside others: "Mon-Fri daily" is Monday to Friday. */
static uint8_t scan_weekdays(const struct token **at)
{
	uint8_t days = 0;

	do {
		*at = after_separators(*at);

		bool is_daily = (*at)->kind == TOKEN_WEEKDAYS && (*at)->value == EVERY_DAY;
		uint8_t more = scan_weekday_range(at);
		days |= is_daily ? 0 : more;
	} while (weekdays_start(after_separators(*at)));
	return days ? days : EVERY_DAY;
}

static bool read_hours(const struct token **at, struct rule *rule, struct error *error)
{
	if (rule->hours_count == MAX_HOURS)
		return error_set(error, "the limit is %d hours in a line", MAX_HOURS);
	return dates_check_hours(*at, error) &&
	       hours_read(at, &rule->hours[rule->hours_count++], error);
}

/* "from 9am, until 5pm" is one range, and would hold all day if it were read as two. */
static bool check_more_hours(const struct token *at, const struct rule *rule, struct error *error)
{
	const struct hours *added = &rule->hours[rule->hours_count - 1];

	if (rule->hours_count < 2 || at->kind == TOKEN_NUMBER || at->kind == TOKEN_NOON)
		return true;
	for (const struct hours *earlier = rule->hours; earlier < added; earlier++) {
		if (earlier->start_minute < added->end_minute &&
		    added->start_minute < earlier->end_minute)
			return error_set(error, "the hours \"%s\" overlap; write them as one range",
					 show(rule->parts[PART_HOURS]).text);
	}
	return true;
}

static bool read_part(const struct token **at, enum part part, struct rule *rule,
		      struct error *error)
{
	const struct token *first = *at;
	struct extent *extent = &rule->parts[part];

	if (part == PART_WEEKDAYS)
		rule->weekdays = scan_weekdays(at);
	else if (part == PART_DATES ? !dates_read(at, &rule->dates, error)
				    : !read_hours(at, rule, error))
		return false;
	*extent = (struct extent){ extent->first ? extent->first : first, *at };
	return part != PART_HOURS || check_more_hours(first, rule, error);
}

/* Whether hours come after the days that start at `at`. */
static bool has_own_hours(const struct token *at)
{
	struct rule rule = { 0 };
	struct error unused;

	for (; !ends_rules(at); at = after_separators(at)) {
		enum part part = next_part(at);

		if (part == PART_HOURS)
			return true;
		if (!read_part(&at, part, &rule, &unused))
			break;
	}
	return false;
}

/* The hours are at the end of each rule, or else at the start of each. */
static bool starts_next_rule(const struct token *at, enum part part, const struct rule *rule,
			     bool hours_lead)
{
	const struct extent *hours = &rule->parts[PART_HOURS];

	if (part == PART_HOURS)
		return hours->first && after_separators(hours->end) != at;
	return rule->parts[part].first || (hours->first && !hours_lead && has_own_hours(at));
}

static bool read_rule(const struct token **at, struct rule *rule, struct error *error)
{
	bool hours_lead = next_part(*at) == PART_HOURS;

	*rule = (struct rule){ .weekdays = EVERY_DAY };
	do {
		enum part part = next_part(*at);

		if (starts_next_rule(*at, part, rule, hours_lead))
			break;
		if (!read_part(at, part, rule, error))
			return false;
		*at = after_separators(*at);
	} while (!ends_rules(*at));
	return true;
}

static bool has_between(struct extent a, struct extent b, enum token_kind kind)
{
	const struct token *at = MIN(a.end, b.end);

	for (; token_is_list_mark(at) && at < MAX(a.first, b.first); at++) {
		if (at->kind == kind)
			return true;
	}
	return false;
}

/* "Sun, Dec 25" is more likely a list of two than the Christmases that fall on a Sunday. */
static bool check_weekdays_with_dates(const struct rule *rule, struct error *error)
{
	struct extent dates = rule->parts[PART_DATES], weekdays = rule->parts[PART_WEEKDAYS];
	struct period period;

	if (!dates.first || rule->weekdays == EVERY_DAY)
		return true;
	date_range_to_period(rule->dates.dates, &period);

	bool is_one_day = period.first_day == period.last_day;
	if (has_between(dates, weekdays, TOKEN_AND) ||
	    (is_one_day && period.is_yearly && has_between(dates, weekdays, TOKEN_COMMA)))
		return error_set(
			error,
			"\"%s\" and \"%s\" could mean days that are both, or either; put a "
			"space alone between them for both, or each on a line for either",
			show(dates).text, show(weekdays).text);

	/* The printed form, 2026-12-24 Mon, has always been valid. */
	if (!is_one_day || period.is_yearly || rule->dates.dates->form == DATE_YEAR_FIRST)
		return true;

	int weekday = weekday_of(period.first_day);
	return rule->weekdays >> weekday & 1 ||
	       error_set(error, "\"%s\" is a %s, so it cannot go with \"%s\"",
			 tokens_show(dates.first, rule->dates.dates[1].end).text,
			 weekday_names[weekday], show(weekdays).text);
}

static bool add_periods(const struct rule *rule, struct when *when, struct error *error)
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
			if (!when_add(when, &period, error))
				return false;
		}
	}
	return true;
}

/* Where rules share a line, it must be plain which days and hours go together. */
static bool check_shared_line(const struct rule *rule, struct extent whole, struct error *error)
{
	if (!rule->parts[PART_HOURS].first)
		return error_set(error, "\"%s\" has no hours of its own; add them, or \"all day\"",
				 show(whole).text);
	if (!rule->parts[PART_DATES].first && !rule->parts[PART_WEEKDAYS].first)
		return error_set(error, "\"%s\" has no days of its own; add them, or \"daily\"",
				 show(whole).text);
	return true;
}

/* In "Dec Mon-Fri 9-17, Sat 10-14" the month may be meant for Saturday too. */
static bool check_dates_reach(const struct rule *rule, struct extent *dates, struct error *error)
{
	const struct extent *parts = rule->parts;

	if (dates->first && !parts[PART_DATES].first && parts[PART_WEEKDAYS].first)
		return error_set(error,
				 "\"%s\" could mean in \"%s\" or all year; "
				 "repeat the dates, or give it a line of its own",
				 show(parts[PART_WEEKDAYS]).text, show(*dates).text);
	if (parts[PART_DATES].first && parts[PART_WEEKDAYS].first)
		*dates = parts[PART_DATES];
	return true;
}

/* "Mon-Fri; 9-17" may be one rule or two. */
static bool check_after_semicolon(const struct rule *rule, struct extent whole, struct error *error)
{
	return !rule->parts[PART_HOURS].first || check_shared_line(rule, whole, error);
}

static bool read_rules(const struct token *first, struct when *when, struct error *error)
{
	struct extent dates = { 0 };
	const struct token *at = first;
	struct rule rule;

	do {
		bool is_first = at == first, follows_rule = !is_first && !ends_rules(at - 1);
		struct extent whole = { .first = at = after_separators(at) };

		if (!read_rule(&at, &rule, error))
			return false;
		for (size_t i = 0; i < PARTS; i++) {
			if (rule.parts[i].end && (!whole.end || rule.parts[i].end > whole.end))
				whole.end = rule.parts[i].end;
		}
		if ((follows_rule || !ends_rules(at)) && !check_shared_line(&rule, whole, error))
			return false;
		token_take(&at, TOKEN_SEMICOLON);
		if ((!is_first || at->kind != TOKEN_END) &&
		    !check_after_semicolon(&rule, whole, error))
			return false;
		if (!check_dates_reach(&rule, &dates, error) ||
		    !check_weekdays_with_dates(&rule, error) || !add_periods(&rule, when, error))
			return false;
	} while (at->kind != TOKEN_END);
	return true;
}

bool rules_read(const char *text, struct when *when, struct error *error)
{
	struct tokens tokens;
	size_t count = when->count;

	if (!tokens_read(text, &tokens, error))
		return false;
	if (tokens.items[0].kind == TOKEN_NEVER && tokens.items[1].kind == TOKEN_END)
		return when_add(when, &period_never, error);
	if (read_rules(tokens.items, when, error))
		return true;
	when->count = count;
	return false;
}
