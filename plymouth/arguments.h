/* The command line of `plymouth`. */
#ifndef FLIPBOOK_PLYMOUTH_ARGUMENTS_H
#define FLIPBOOK_PLYMOUTH_ARGUMENTS_H

#include <stdbool.h>
#include <stdint.h>

struct call {
	uint8_t request;      /* an enum plymouth_request_type, or 0 for none */
	const char *argument; /* or NULL */
	const char *command;  /* is given the answer, in place of stdout; or NULL */
	const char *rescue;   /* restores the console after a splash that has died; or NULL */
	unsigned long tries;  /* 0: until the command succeeds */
	bool wait, help;
};

/* Complains on stderr if it fails. */
bool call_parse(struct call *call, int argc, char **argv);

void call_print_help(void);

#endif
