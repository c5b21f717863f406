/* The hint in the error for an unknown word. */
#ifndef FLIPBOOK_CONFIG_SUGGEST_H
#define FLIPBOOK_CONFIG_SUGGEST_H

#include "common/spelling.h"
#include "daemon/config/span.h"

struct suggestion {
	struct spelling spelling;
	struct phrase candidates; /* all that were considered, as far as they fit */
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate);

/* `did you mean "fit"?`, or else the choices. */
struct phrase suggestion_advice(const struct suggestion *suggestion);

#endif
