#include "daemon/config/rule.h"

#include "daemon/config/period.h"

struct phrase extent_show(struct extent extent)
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

/* Steps over what may stand between two parts, such as the colon of "Mon-Fri: 9-17". */
static const struct token *after_separators(const struct token *at)
{
	while (token_is_list_mark(at) || at->kind == TOKEN_COLON || at->kind == TOKEN_PREPOSITION ||
	       (at->kind == TOKEN_DASH && hours_end(at + 1)) ||
	       (at->kind == TOKEN_DOT && token_ends_rules(at + 1)))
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
					 extent_show(rule->parts[PART_HOURS]).text);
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

	for (; !token_ends_rules(at); at = after_separators(at)) {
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

bool rule_read(const struct token **at, struct rule *rule, struct error *error)
{
	*at = after_separators(*at);
	*rule = (struct rule){ .weekdays = EVERY_DAY, .whole.first = *at };

	bool hours_lead = next_part(*at) == PART_HOURS;
	do {
		enum part part = next_part(*at);

		if (starts_next_rule(*at, part, rule, hours_lead))
			break;
		if (!read_part(at, part, rule, error))
			return false;
		rule->whole.end = *at;
		*at = after_separators(*at);
	} while (!token_ends_rules(*at));
	return true;
}
