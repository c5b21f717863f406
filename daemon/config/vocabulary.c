#include "daemon/config/vocabulary.h"

#include <string.h>

#include "common/spelling.h"
#include "daemon/config/period.h"

/* Folding turns each character outside ASCII into a question mark. */
#define LETTERS "abcdefghijklmnopqrstuvwxyz?"

#define MONDAY_TO_FRIDAY 0x3e
#define WEEKEND 0x41

static const struct meaning {
	enum token_kind kind;
	int value;
	const char *spellings[12];
} meanings[] = {
	{ TOKEN_WEEKDAY, 1, { "m" } },
	{ TOKEN_WEEKDAY, 3, { "w", "weds" } },
	{ TOKEN_WEEKDAY, 5, { "f" } },
	{ TOKEN_WEEKDAYS,
	  MONDAY_TO_FRIDAY,
	  { "weekdays", "weekday", "week days", "week-days", "workdays", "workday", "work days",
	    "working days", "business days" } },
	{ TOKEN_WEEKDAYS, WEEKEND, { "weekends", "weekend", "week-ends", "week-end", "week end" } },
	{ TOKEN_WEEKDAYS,
	  EVERY_DAY,
	  { "daily", "everyday", "every day", "each day", "any day", "all days", "all week" } },
	{ TOKEN_ORDINAL, 0, { "st", "nd", "rd" } },
	{ TOKEN_AM_PM, 0, { "am", "a.m", "a. m", "a" } },
	{ TOKEN_AM_PM, 12, { "pm", "p.m", "p. m", "p" } },
	{ TOKEN_NOON, 0, { "midnight" } },
	{ TOKEN_NOON, 12, { "noon", "midday" } },
	{ TOKEN_HOUR, 0, { "h", "hr", "hrs", "hours", "uhr", "u", "uur" } },
	{ TOKEN_ALL_DAY,
	  0,
	  { "always", "all day", "all-day", "all day long", "anytime", "any time",
	    "all the time" } },
	{ TOKEN_NEVER, 0, { "never" } },
	{ TOKEN_FROM, 0, { "from", "starting", "starting from", "since" } },
	{ TOKEN_BETWEEN, 0, { "between" } },
	{ TOKEN_AFTER, 0, { "after" } },
	{ TOKEN_BEFORE, 0, { "before" } },
	{ TOKEN_UNTIL, 0, { "until", "till", "til", "'til", "through", "thru", "up to" } },
	{ TOKEN_TO, 0, { "to", "~", "->", "--" } },
	{ TOKEN_DASH, 0, { "-" } },
	{ TOKEN_DOTS, 0, { "..", "...", "onwards", "onward" } },
	{ TOKEN_AND, 0, { "and", "or", "&", "+" } },
	{ TOKEN_COMMA, 0, { "," } },
	{ TOKEN_SLASH, 0, { "/" } },
	{ TOKEN_DOT, 0, { "." } },
	{ TOKEN_COLON, 0, { ":" } },
	{ TOKEN_SEMICOLON, 0, { ";", "|" } },
	{ TOKEN_PREPOSITION, 0, { "on", "at", "in", "during", "@", "(", ")" } },
	{ TOKEN_FILLER,
	  0,
	  { "every", "each", "the", "of", "open", "only", "o'clock", "every year", "each year",
	    "yearly", "annually" } },
	{ TOKEN_NEGATION, 0, { "closed", "except", "excluding", "not", "but", "off" } },
};

/* 0 unless `text` starts with all of `spelling`, and a word does not go on after it. */
static size_t match_length(const char *text, const char *spelling)
{
	size_t length = strlen(spelling);

	if (strncmp(text, spelling, length) != 0)
		return 0;
	return strspn(text + length - 1, LETTERS) > 1 ? 0 : length;
}

static struct token find_longest(const char *text)
{
	struct token token = { .kind = TOKEN_UNKNOWN };

	for (const struct meaning *row = meanings; row < meanings + ARRAY_SIZE(meanings); row++) {
		for (size_t i = 0; i < ARRAY_SIZE(row->spellings) && row->spellings[i]; i++) {
			int length = (int)match_length(text, row->spellings[i]);

			if (length > token.length)
				token = (struct token){ row->kind, row->value, length };
		}
	}
	return token;
}

/* A weekday from two letters or in the plural, or a month from three letters. */
static struct token find_name(const char *text)
{
	size_t length = strspn(text, LETTERS);
	size_t singular = length - (length > 4 && strncmp(text + length - 4, "days", 4) == 0);

	for (int i = 0; i < 7 && length >= 2; i++) {
		if (strncasecmp(weekday_names[i], text, singular) == 0)
			return (struct token){ TOKEN_WEEKDAY, i, (int)length };
	}
	for (int i = 0; i < 12 && length >= 3; i++) {
		if (strncasecmp(month_names[i], text, length) == 0)
			return (struct token){ TOKEN_MONTH, i + 1, (int)length };
	}
	return (struct token){ TOKEN_UNKNOWN, 0, (int)MAX(length, 1) };
}

static bool may_be_abbreviated(enum token_kind kind)
{
	return kind == TOKEN_WEEKDAY || kind == TOKEN_MONTH || kind == TOKEN_AM_PM ||
	       kind == TOKEN_HOUR;
}

struct token vocabulary_find(const char *text)
{
	struct token token = find_longest(text);

	if (token.kind == TOKEN_UNKNOWN)
		token = find_name(text);
	if (may_be_abbreviated(token.kind) && strspn(text + token.length, ".") == 1)
		token.length++;
	return token;
}

const char *vocabulary_suggest(const char *word)
{
	struct spelling spelling = { .word = word };

	for (size_t i = 0; i < ARRAY_SIZE(weekday_names); i++)
		spelling_consider(&spelling, weekday_names[i]);
	for (size_t i = 0; i < ARRAY_SIZE(month_names); i++)
		spelling_consider(&spelling, month_names[i]);
	for (size_t i = 0; i < ARRAY_SIZE(meanings); i++) {
		if (meanings[i].kind != TOKEN_NEGATION && meanings[i].kind != TOKEN_FILLER)
			spelling_consider(&spelling, meanings[i].spellings[0]);
	}
	return spelling.nearest;
}
