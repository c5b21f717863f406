#include "daemon/quit.h"

#include "common/text.h"
#include "daemon/base/timer.h"
#include "daemon/daemon.h"

static void handle_timer(evutil_socket_t fd, short events, void *data)
{
	daemon_poke(data);
}

bool quit_init(struct daemon *daemon)
{
	daemon->quit.timer = evtimer_new(daemon->base, handle_timer, daemon);
	quit_configure(daemon);
	return daemon->quit.timer;
}

void quit_finish(struct daemon *daemon)
{
	channel_unref(daemon->quit.outro);
	event_release(daemon->quit.timer);
}

void quit_configure(struct daemon *daemon)
{
	struct quit *quit = &daemon->quit;
	char *path = daemon->config->animation.outro;

	if (quit->phase >= QUIT_OUTRO)
		return;
	if (quit->outro && text_equals(path, quit->outro->lineup->entries[0].path)) {
		channel_reconfigure(quit->outro);
		return;
	}
	channel_unref(quit->outro);
	quit->outro = path ? stage_open_once(&daemon->stage, path) : NULL;
}

void quit_begin(struct daemon *daemon, bool keep, bool now)
{
	struct quit *quit = &daemon->quit;

	if (quit->phase == QUIT_UNASKED) {
		quit->phase = QUIT_MINIMUM_TIME;
		quit->give_up_at = clock_now() + daemon->config->animation.quit_timeout;
		service_stopping(daemon->service);
	}
	quit->keep |= keep;
	if (now)
		quit->give_up_at = 0;
	daemon_poke(daemon);
}

static void close_channels(struct stage *stage)
{
	STAGE_FOREACH_PRESENT(seat, stage) {
		if (seat->showing) {
			deck_close(&seat->showing->deck, clock_now());
			channel_replan(seat->showing);
		}
	}
}

/* What stands still, or waits for a key, will not reach its end by being waited for. */
static bool is_running_out(const struct channel *channel)
{
	const struct deck *deck = &channel->deck;

	return deck->is_closing && !channel_is_over(channel) &&
	       deck_state(deck, clock_now()) == DECK_PLAYING;
}

static bool any_is_running_out(const struct stage *stage)
{
	STAGE_FOREACH_PRESENT(seat, stage) {
		if (screen_is_lit(&seat->screen) && seat->showing && is_running_out(seat->showing))
			return true;
	}
	return false;
}

/* Goes through the phases that are over. Returns when to look again, at the latest. */
static int64_t advance(struct daemon *daemon, int64_t now)
{
	const struct animation_config *animation = &daemon->config->animation;
	struct quit *quit = &daemon->quit;
	struct stage *stage = &daemon->stage;

	if (quit->phase == QUIT_MINIMUM_TIME) {
		if (animation->minimum_time && !quit->first_frame_at && !daemon->is_up)
			return NEVER;
		if (quit->first_frame_at && now < quit->first_frame_at + animation->minimum_time)
			return quit->first_frame_at + animation->minimum_time;
		stage->is_closing = true;
		if (animation->finish == FINISH_LOOP)
			close_channels(stage);
		quit->phase = QUIT_LOOP;
	}
	if (quit->phase == QUIT_LOOP) {
		if (animation->finish == FINISH_LOOP && any_is_running_out(stage))
			return NEVER;
		if (quit->outro && !channel_is_ready(quit->outro))
			return NEVER;
		if (quit->outro && !channel_is_over(quit->outro))
			stage_set_layer(stage, NULL, LAYER_OUTRO, quit->outro);
		quit->phase = QUIT_OUTRO;
	}
	if (!quit->outro || channel_is_over(quit->outro))
		quit->phase = QUIT_DONE;
	return NEVER;
}

void quit_update(struct daemon *daemon)
{
	struct quit *quit = &daemon->quit;
	int64_t now = clock_now(), next = NEVER;

	if (quit->phase == QUIT_UNASKED)
		return;
	if (now >= quit->give_up_at || !stage_is_lit(&daemon->stage))
		quit->phase = QUIT_DONE;
	else
		next = advance(daemon, now);
	timer_set(quit->timer, MIN(next, quit->give_up_at));
	if (quit->phase == QUIT_DONE)
		event_base_loopbreak(daemon->base);
}
