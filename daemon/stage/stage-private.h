/* What the stage's own files share. */
#ifndef FLIPBOOK_STAGE_STAGE_PRIVATE_H
#define FLIPBOOK_STAGE_STAGE_PRIVATE_H

#include "daemon/stage/stage.h"

enum {
	FALLBACK_ANIMATION,
	FALLBACK_DEFAULT
};

static inline struct seat *stage_stand_in(const struct stage *stage)
{
	return TAILQ_FIRST(&stage->seats);
}

static inline void stage_notify(const struct stage *stage)
{
	stage->listener->channels.changed(stage->context.data);
}

bool stage_configure_screen(struct stage *stage, struct seat *seat);
void stage_apply_power(struct stage *stage, struct seat *seat);

#endif
