#include "plymouth/arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"
#include "common/text.h"
#include "plymouth/protocol.h"

/*
 * One way to call: a verb, with one of its options if that decides the request or its argument.
 * A word that ends in "=" takes a value, which is the argument.
 */
struct form {
	const char *verb, *option;
	uint8_t request;
	const char *argument;
};

static const struct form forms[] = {
	{ "--ping", NULL, PLYMOUTH_PING },
	{ "--has-active-vt", NULL, PLYMOUTH_HAS_ACTIVE_VT },
	{ "show-splash", NULL, PLYMOUTH_SHOW_SPLASH },
	{ "hide-splash", NULL, PLYMOUTH_HIDE_SPLASH },
	{ "display-message", "--text=", PLYMOUTH_SHOW_MESSAGE },
	{ "message", "--text=", PLYMOUTH_SHOW_MESSAGE },
	{ "hide-message", "--text=", PLYMOUTH_HIDE_MESSAGE },
	{ "update", "--status=", PLYMOUTH_STATUS },
	{ "system-update", "--progress=", PLYMOUTH_PROGRESS },
	{ "pause-progress", NULL, PLYMOUTH_PAUSE_PROGRESS },
	{ "unpause-progress", NULL, PLYMOUTH_RESUME_PROGRESS },
	{ "report-error", NULL, PLYMOUTH_ERROR },
	{ "change-mode", "--boot-up", PLYMOUTH_CHANGE_MODE, "boot-up" },
	{ "change-mode", "--shutdown", PLYMOUTH_CHANGE_MODE, "shutdown" },
	{ "change-mode", "--reboot", PLYMOUTH_CHANGE_MODE, "reboot" },
	{ "change-mode", "--updates", PLYMOUTH_CHANGE_MODE, "updates" },
	{ "change-mode", "--system-upgrade", PLYMOUTH_CHANGE_MODE, "system-upgrade" },
	{ "change-mode", "--firmware-upgrade", PLYMOUTH_CHANGE_MODE, "firmware-upgrade" },
	{ "change-mode", "--system-reset", PLYMOUTH_CHANGE_MODE, "system-reset" },
	{ "reload", NULL, PLYMOUTH_RELOAD },
	{ "ask-for-password", NULL, PLYMOUTH_PASSWORD },
	{ "ask-for-password", "--prompt=", PLYMOUTH_PASSWORD },
	{ "ask-question", NULL, PLYMOUTH_QUESTION },
	{ "ask-question", "--prompt=", PLYMOUTH_QUESTION },
	{ "watch-keystroke", NULL, PLYMOUTH_WATCH_KEYS },
	{ "watch-keystroke", "--keys=", PLYMOUTH_WATCH_KEYS },
	{ "ignore-keystroke", NULL, PLYMOUTH_IGNORE_KEYS },
	{ "ignore-keystroke", "--keys=", PLYMOUTH_IGNORE_KEYS },
	{ "update-root-fs", "--new-root-dir=", PLYMOUTH_NEW_ROOT },
	{ "update-root-fs", "--read-write", PLYMOUTH_ROOT_WRITABLE },
	{ "deactivate", NULL, PLYMOUTH_DEACTIVATE },
	{ "reactivate", NULL, PLYMOUTH_REACTIVATE },
	{ "quit", NULL, PLYMOUTH_QUIT, "" },
	{ "quit", "--retain-splash", PLYMOUTH_QUIT, PLYMOUTH_RETAIN },
	/* Older spellings, which scripts still use. */
	{ "--show-splash", NULL, PLYMOUTH_SHOW_SPLASH },
	{ "--hide-splash", NULL, PLYMOUTH_HIDE_SPLASH },
	{ "--ask-for-password", NULL, PLYMOUTH_PASSWORD },
	{ "--ignore-keystroke=", NULL, PLYMOUTH_IGNORE_KEYS },
	{ "--details", NULL, PLYMOUTH_ERROR },
	{ "--update=", NULL, PLYMOUTH_STATUS },
	{ "--newroot=", NULL, PLYMOUTH_NEW_ROOT },
	{ "--sysinit", NULL, PLYMOUTH_ROOT_WRITABLE },
	{ "--quit", NULL, PLYMOUTH_QUIT, "" },
};

struct parser {
	char **words; /* those that are left, up to a NULL */
	struct call *call;
	const char *verb;
	const char *tries;
};

/* Takes the next word if it is `name`. A value follows after "=", or as the word after. */
static bool take(struct parser *parser, const char *name, const char **value)
{
	const char *word = *parser->words;
	size_t length = strcspn(name, "=");
	bool has_value = name[length] == '=';

	if (strncmp(word, name, length) != 0)
		return false;
	if (has_value && word[length] == '=')
		*value = word + length + 1;
	else if (word[length] != '\0' || (has_value && !parser->words[1]))
		return false;
	else if (has_value)
		*value = *++parser->words;
	parser->words++;
	return true;
}

static void choose(struct call *call, const struct form *form, const char *value)
{
	call->request = form->request;
	call->argument = value ? value : form->argument;
}

static bool take_form(struct parser *parser, const struct form *form)
{
	const char *value = NULL;

	if (!parser->verb && take(parser, form->verb, &value)) {
		parser->verb = form->verb;
		if (!form->option)
			choose(parser->call, form, value);
		return true;
	}
	if (parser->verb && form->option && strcmp(parser->verb, form->verb) == 0 &&
	    take(parser, form->option, &value)) {
		choose(parser->call, form, value);
		return true;
	}
	return false;
}

static bool take_any(struct parser *parser)
{
	struct call *call = parser->call;

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		if (take_form(parser, &forms[i]))
			return true;
	}
	if (take(parser, "--wait", NULL))
		return call->wait = true;
	if (take(parser, "--help", NULL))
		return call->help = true;
	return take(parser, "--command=", &call->command) ||
	       take(parser, "--rescue=", &call->rescue) ||
	       take(parser, "--number-of-tries=", &parser->tries) ||
	       take(parser, "--dont-pause-progress", NULL) || take(parser, "--debug", NULL);
}

static bool refuse(const char *problem, const char *word)
{
	char escaped[256];

	fprintf(stderr, "plymouth: %s '%s'; see plymouth --help\n", problem,
		text_escape(escaped, sizeof(escaped), word));
	return false;
}

bool call_parse(struct call *call, int argc, char **argv)
{
	struct parser parser = { .words = argv + (argc > 0), .call = call, .tries = "0" };
	char *end;

	*call = (struct call){ 0 };
	while (*parser.words) {
		if (!take_any(&parser))
			return refuse("unknown or incomplete argument", *parser.words);
	}
	if (!call->request && !call->help && (parser.verb || !call->wait))
		return refuse("something must follow", parser.verb ? parser.verb : "plymouth");

	call->tries = strtoul(parser.tries, &end, 10);
	if (end == parser.tries || *end)
		return refuse("--number-of-tries takes a number, not", parser.tries);
	if (!call->command || call->request != PLYMOUTH_PASSWORD)
		call->tries = 1;
	if (call->request != PLYMOUTH_PASSWORD)
		call->rescue = NULL;
	return true;
}

void call_print_help(void)
{
	puts("usage: plymouth [--wait] [COMMAND]\n"
	     "Talks to flipbook's boot splash as Plymouth's client would.\n\n"
	     "Commands:");
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		const char *option = forms[i].option;

		printf("  %s%s%s%s\n", forms[i].verb, option ? " " : "", option ? option : "",
		       strchr(option ? option : forms[i].verb, '=') ? "VALUE" : "");
	}
	puts("\nOptions:\n"
	     "  --wait               return only when the splash has gone\n"
	     "  --command=COMMAND    give the answer to a shell command, in place of stdout\n"
	     "  --number-of-tries=N  ask for a password at most N times while the command fails\n"
	     "  --rescue=COMMAND     with no splash left to ask for a password, run a shell\n"
	     "                       command and ask on the console");
}
