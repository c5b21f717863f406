/* The right word nearest to a wrong one. */
#ifndef FLIPBOOK_CONFIG_SUGGEST_H
#define FLIPBOOK_CONFIG_SUGGEST_H

#include "daemon/config/span.h"

struct suggestion {
	const char *typed;
	const char *nearest; /* NULL while no candidate is near enough */
	size_t distance;
	struct phrase candidates; /* all that were considered, as far as they fit */
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate);

/* `did you mean "fit"?`, or else the choices. */
struct phrase suggestion_advice(const struct suggestion *suggestion);

#endif
