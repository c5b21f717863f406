/* The text and the bar over the animation. */
#ifndef FLIPBOOK_OVERLAY_H
#define FLIPBOOK_OVERLAY_H

#include "daemon/daemon.h"

/* NULL or an empty text clears it. False without memory; the old one then stays. */
bool overlay_set_message(struct daemon *daemon, const char *text);

/* A negative one clears it. */
void overlay_set_progress(struct daemon *daemon, double percent);

/* As in struct boot_host. */
void overlay_set_prompt(struct daemon *daemon, const char *prompt, const char *answer,
			size_t bullets);

void overlay_finish(struct daemon *daemon);

#endif
