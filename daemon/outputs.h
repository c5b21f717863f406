/* Joins the display to the stage. */
#ifndef FLIPBOOK_OUTPUTS_H
#define FLIPBOOK_OUTPUTS_H

#include "daemon/daemon.h"

bool outputs_open(struct daemon *daemon, const struct config *config, struct error *error);
void outputs_close(struct daemon *daemon, bool keep);

void outputs_set_released(struct daemon *daemon, bool released);

/* As stage_is_settled(); with `content`, the look for screens must be over too. */
bool outputs_are_settled(const struct daemon *daemon, bool content);

/* For Appendix G. `data` is the daemon. */
size_t outputs_describe(void *data, struct capability *outputs, size_t room);

#endif
