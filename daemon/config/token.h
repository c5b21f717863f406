/* Splits a schedule into numbers, words and marks, and gives each word its meaning. */
#ifndef FLIPBOOK_CONFIG_TOKEN_H
#define FLIPBOOK_CONFIG_TOKEN_H

#include "common/error.h"
#include "daemon/config/span.h"

#define MAX_SCHEDULE_LENGTH 400
#define SCHEDULE_EXAMPLE "dates, weekdays or hours, such as Dec 1..Dec 24 Mon-Fri 07:30-21:00"

enum token_kind {
	TOKEN_END,
	TOKEN_NUMBER,
	TOKEN_WEEKDAY,  /* the value is 0 for Sunday */
	TOKEN_WEEKDAYS, /* the value is as in struct period */
	TOKEN_MONTH,    /* the value is 1 for January */
	TOKEN_ORDINAL,  /* the st of 1st */
	TOKEN_AM_PM,    /* the value is the hour that this half of the day starts at */
	TOKEN_NOON,     /* or midnight; the value is the hour */
	TOKEN_HOUR,     /* the h of 9h30 */
	TOKEN_ALL_DAY,
	TOKEN_NEVER,
	TOKEN_FROM,
	TOKEN_AFTER,
	TOKEN_BEFORE,
	TOKEN_UNTIL,
	TOKEN_TO,
	TOKEN_DASH,
	TOKEN_DOTS,
	TOKEN_AND,
	TOKEN_COMMA,
	TOKEN_SLASH,
	TOKEN_DOT,
	TOKEN_COLON,
	TOKEN_SEMICOLON,
	TOKEN_PREPOSITION, /* on, at, in, or a bracket */

	/* These are dealt with by tokens_read(), and are not in its result. */
	TOKEN_FILLER,
	TOKEN_BETWEEN,
	TOKEN_NEGATION,
	TOKEN_UNKNOWN,
};

struct token {
	enum token_kind kind;
	int value;
	int length;  /* in characters */
	bool joined; /* no space comes before it */
	struct span text;
};

/* Several TOKEN_END follow the last token, so a reader may look a few ahead with no check. */
struct tokens {
	struct token items[MAX_SCHEDULE_LENGTH + 8];
};

/* The tokens point into `text`. Fails at the first word that is not known. */
bool tokens_read(const char *text, struct tokens *tokens, struct error *error);

/* Steps over the token if it is of that kind. */
bool token_take(const struct token **at, enum token_kind kind);

/* Whether it stands between the two ends of a range. */
bool token_is_range_mark(const struct token *token);

/* Whether it stands between the entries of a list. */
bool token_is_list_mark(const struct token *token);

/* Whether it is the end of the line or a semicolon. */
bool token_ends_rules(const struct token *token);

/* Whether it is that mark with a number after it, and no space on either side. */
bool token_joins_number(const struct token *token, enum token_kind mark);

bool token_is_ordinal(const struct token *token);

/* What was typed from `first` up to but not including `end`, for a message. */
struct phrase tokens_show(const struct token *first, const struct token *end);

/* Sets the error for a token that cannot stand where it does. Always false. */
bool token_refuse(const struct token *token, struct error *error);

#endif
