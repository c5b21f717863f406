#include "daemon/config/token.h"

#include <ctype.h>
#include <string.h>

#include "common/text.h"
#include "daemon/config/vocabulary.h"

#define LARGEST_NUMBER 1000000

/* The text as span_fold() gives it, and where each of its characters was typed. */
struct folded {
	char text[MAX_SCHEDULE_LENGTH + 1];
	const char *origins[MAX_SCHEDULE_LENGTH + 1];
};

static bool fold(struct span text, struct folded *folded)
{
	size_t length = 0;

	while (!span_empty(text)) {
		const char *origin = text.start;
		char character = span_fold_character(text_next(&text.start, text.end));

		if (character == ' ' && length > 0 && folded->text[length - 1] == ' ')
			continue;
		if (length == MAX_SCHEDULE_LENGTH)
			return false;
		folded->origins[length] = origin;
		folded->text[length++] = character;
	}
	folded->origins[length] = text.end;
	return true;
}

static struct token read_token(const char *text)
{
	struct token token = { .kind = TOKEN_NUMBER };

	if (!isdigit((unsigned char)*text))
		return vocabulary_find(text);
	for (; isdigit((unsigned char)text[token.length]); token.length++)
		token.value = MIN(token.value * 10 + text[token.length] - '0', LARGEST_NUMBER);
	return token;
}

static bool check_token(const struct token *token, struct error *error)
{
	struct phrase word = span_show(token->text);

	if (token->kind == TOKEN_NEGATION)
		return error_set(
			error, "\"%s\" is not understood; days off go in the key except, as in %s",
			word.text, "except = Sun");
	if (token->kind == TOKEN_SEMICOLON && !token->joined && *token->text.start == ';')
		return error_set(error, "this ; could start a comment or more hours; "
					"use # for a comment, or a comma for more hours");
	if (token->kind != TOKEN_UNKNOWN)
		return true;

	const char *nearest = vocabulary_suggest(span_fold(token->text).text);
	if (nearest)
		return error_set(error, "\"%s\" is not understood; did you mean \"%s\"?", word.text,
				 nearest);
	return token_refuse(token, error);
}

/* "between 9 and 17" is "from 9 to 17". */
static bool rewrite_between(struct token *token, struct error *error)
{
	for (; token->kind != TOKEN_END; token++) {
		struct token *mark = token;

		if (token->kind != TOKEN_BETWEEN)
			continue;
		while (mark->kind != TOKEN_AND && !token_is_range_mark(mark)) {
			if (mark++->kind == TOKEN_END)
				return token_refuse(token, error);
		}
		token->kind = TOKEN_FROM;
		if (mark->kind == TOKEN_AND)
			mark->kind = TOKEN_TO;
	}
	return true;
}

bool tokens_read(const char *text, struct tokens *tokens, struct error *error)
{
	struct folded folded = { 0 };
	struct token *next = tokens->items;

	memset(tokens, 0, sizeof(*tokens));
	if (!fold(span_trim(span_of(text)), &folded))
		return error_set(error, "the limit is %d characters; repeat the key for the rest",
				 MAX_SCHEDULE_LENGTH);
	for (int at = 0; folded.text[at]; at += folded.text[at] == ' ') {
		struct token token = read_token(folded.text + at);

		token.joined = at > 0 && folded.text[at - 1] != ' ';
		token.text = (struct span){ folded.origins[at], folded.origins[at + token.length] };
		if (!check_token(&token, error))
			return false;
		if (token.kind != TOKEN_FILLER)
			*next++ = token;
		at += token.length;
	}
	return rewrite_between(tokens->items, error);
}

bool token_take(const struct token **at, enum token_kind kind)
{
	if ((*at)->kind != kind)
		return false;
	++*at;
	return true;
}

bool token_is_range_mark(const struct token *token)
{
	return token->kind == TOKEN_DASH || token->kind == TOKEN_DOTS || token->kind == TOKEN_TO ||
	       token->kind == TOKEN_UNTIL;
}

bool token_is_list_mark(const struct token *token)
{
	return token->kind == TOKEN_COMMA || token->kind == TOKEN_AND || token->kind == TOKEN_SLASH;
}

bool token_ends_rules(const struct token *token)
{
	return token->kind == TOKEN_END || token->kind == TOKEN_SEMICOLON;
}

bool token_joins_number(const struct token *token, enum token_kind mark)
{
	return token->kind == mark && token->joined && token[1].kind == TOKEN_NUMBER &&
	       token[1].joined;
}

/* "th" is also short for Thursday. */
bool token_is_ordinal(const struct token *token)
{
	return token->kind == TOKEN_ORDINAL || (token->kind == TOKEN_WEEKDAY && token->joined &&
						strcmp(span_fold(token->text).text, "th") == 0);
}

struct phrase tokens_show(const struct token *first, const struct token *end)
{
	return span_show((struct span){ first->text.start, end[-1].text.end });
}

bool token_refuse(const struct token *token, struct error *error)
{
	if (token->kind == TOKEN_END)
		return error_set(error, "it ends too soon; expected " SCHEDULE_EXAMPLE);
	return error_set(error, "\"%s\" is not understood here; expected " SCHEDULE_EXAMPLE,
			 span_show(token->text).text);
}
