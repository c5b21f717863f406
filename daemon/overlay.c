#include "daemon/overlay.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"

static bool replace_text(const char **slot, const char *text)
{
	char *copy = text ? strdup(text) : NULL;

	if (text && !copy)
		return false;
	free((char *)*slot);
	*slot = copy;
	return true;
}

bool overlay_set_message(struct daemon *daemon, const char *text)
{
	if (!replace_text(&daemon->stage.overlay.message, text && text[0] ? text : NULL))
		return false;
	stage_show_overlay(&daemon->stage);
	return true;
}

void overlay_set_progress(struct daemon *daemon, double percent)
{
	daemon->stage.overlay.progress = percent < 0 ? NO_PROGRESS : MIN(percent, 100);
	stage_show_overlay(&daemon->stage);
}

void overlay_set_prompt(struct daemon *daemon, const char *prompt, const char *answer,
			size_t bullets)
{
	struct overlay *overlay = &daemon->stage.overlay;

	if (!replace_text(&overlay->prompt, prompt) || !replace_text(&overlay->answer, answer))
		log_error("cannot show a prompt: out of memory");
	overlay->bullets = bullets;
	stage_show_overlay(&daemon->stage);
}

void overlay_finish(struct daemon *daemon)
{
	struct overlay *overlay = &daemon->stage.overlay;

	replace_text(&overlay->message, NULL);
	replace_text(&overlay->prompt, NULL);
	replace_text(&overlay->answer, NULL);
}
