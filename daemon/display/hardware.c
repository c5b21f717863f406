#include "daemon/display/backend.h"

static void *hardware_create(struct display *display, struct error *error)
{
	error_format(error, "only virtual displays are built so far");
	return NULL;
}

void display_rescue_console(int vt)
{
}

const struct backend hardware_backend = { .create = hardware_create };
const struct backend terminal_backend = { .create = hardware_create };
