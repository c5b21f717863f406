#include "daemon/config/suggest.h"

#include <stdio.h>
#include <string.h>

void suggestion_consider(struct suggestion *suggestion, const char *candidate)
{
	char *list = suggestion->candidates.text;
	size_t used = strlen(list);

	spelling_consider(&suggestion->spelling, candidate);
	snprintf(list + used, sizeof(suggestion->candidates.text) - used, "%s%s", used ? ", " : "",
		 candidate);
}

struct phrase suggestion_advice(const struct suggestion *suggestion)
{
	struct phrase advice = { "none is defined" };

	if (suggestion->spelling.nearest)
		snprintf(advice.text, sizeof(advice.text), "did you mean \"%s\"?",
			 suggestion->spelling.nearest);
	else if (suggestion->candidates.text[0])
		snprintf(advice.text, sizeof(advice.text), "choose from %.240s",
			 suggestion->candidates.text);
	return advice;
}
