#include "daemon/commands/pending.h"

#include <stdlib.h>

#include "common/text.h"
#include "daemon/commands/commands.h"
#include "daemon/outputs.h"

enum wait {
	WAIT_UP,
	WAIT_AUDITION,
	WAIT_SHOWN,
	WAIT_CONTENT_SHOWN,
	WAIT_EXIT
};

struct pending {
	TAILQ_ENTRY(pending) link;
	enum wait wait;
	struct request *request;
	struct channel *channel; /* of a `play` */
	int64_t duration;
	bool is_superseded;
};

static struct pending *add(struct daemon *daemon, struct request *request, enum wait wait)
{
	struct pending *pending = calloc(1, sizeof(*pending));

	if (!pending) {
		/* What has been done already is reported as done, if a moment early. */
		if (wait == WAIT_UP || wait == WAIT_AUDITION)
			request_fail(request, "out of memory");
		else
			request_succeed(request);
		return NULL;
	}
	pending->wait = wait;
	pending->request = request;
	TAILQ_INSERT_TAIL(&daemon->pending, pending, link);
	daemon_poke(daemon);
	return pending;
}

static void remove_answered(struct daemon *daemon, struct pending *pending)
{
	TAILQ_REMOVE(&daemon->pending, pending, link);
	channel_unref(pending->channel);
	free(pending);
}

/* A large file that was asked for first must not arrive late and undo a later order. */
static void supersede_earlier(struct daemon *daemon, const struct pending *winner)
{
	const char *output = request_invocation(winner->request)->output;

	for (struct pending *earlier = TAILQ_FIRST(&daemon->pending); earlier != winner;
	     earlier = TAILQ_NEXT(earlier, link)) {
		if (!output || text_equals(output, request_invocation(earlier->request)->output))
			earlier->is_superseded = true;
	}
}

void pending_dispatch_when_up(struct daemon *daemon, struct request *request)
{
	add(daemon, request, WAIT_UP);
}

void pending_answer_when_shown(struct daemon *daemon, struct request *request, bool content)
{
	enum command_id command = request_invocation(request)->command;
	struct pending *pending = add(daemon, request, content ? WAIT_CONTENT_SHOWN : WAIT_SHOWN);

	if (pending && (command == COMMAND_STOP || command == COMMAND_PLAY))
		supersede_earlier(daemon, pending);
}

void pending_answer_at_exit(struct daemon *daemon, struct request *request)
{
	add(daemon, request, WAIT_EXIT);
}

void pending_audition(struct daemon *daemon, struct request *request, struct channel *channel,
		      int64_t duration)
{
	struct pending *pending = add(daemon, request, WAIT_AUDITION);

	if (!pending) {
		channel_unref(channel);
		return;
	}
	pending->channel = channel;
	pending->duration = duration;
}

/* False if the request has been answered. */
static bool judge_audition(struct daemon *daemon, struct pending *pending)
{
	struct channel *channel = pending->channel;
	struct stage *stage = &daemon->stage;
	struct error error;
	struct call call;

	if (pending->is_superseded) {
		request_succeed(pending->request);
		return false;
	}
	if (!channel->deck.playing.item.reel) {
		if (feed_explain(channel->feed, &error))
			request_fail(pending->request, "%s", error.text);
		else
			request_succeed(pending->request);
		return false;
	}
	if (!call_init(&call, daemon, pending->request))
		return false;

	feed_allow_fallback(channel->feed);
	if (pending->duration) {
		stage_interrupt(stage, call.seat, channel, pending->duration);
	} else {
		stage_forget_orders(stage, call.seat);
		stage_set_layer(stage, call.seat, LAYER_MANUAL, channel);
		supersede_earlier(daemon, pending);
	}
	stage_update(stage);
	pending->wait = WAIT_SHOWN;
	return true;
}

static void answer_shown(const struct pending *pending)
{
	const struct reel *reel =
		pending->channel ? pending->channel->deck.playing.item.reel : NULL;
	struct error warning;

	if (!reel || !clip_flaw(reel->clip)) {
		request_succeed(pending->request);
		return;
	}

	cJSON *reply = cJSON_CreateObject();
	error_format(&warning, "%s: %s", reel->clip->name, clip_flaw(reel->clip));
	json_add_text(reply, "warning", warning.text);
	request_reply(pending->request, reply);
}

/* False if the request has been answered, or passed on. */
static bool keeps_waiting(struct daemon *daemon, struct pending *pending)
{
	switch (pending->wait) {
	case WAIT_UP:
		if (daemon->is_up)
			commands_dispatch(daemon, pending->request);
		return !daemon->is_up;
	case WAIT_AUDITION:
		return !channel_is_ready(pending->channel) || judge_audition(daemon, pending);
	case WAIT_SHOWN:
	case WAIT_CONTENT_SHOWN:
		if (!outputs_are_settled(daemon, pending->wait == WAIT_CONTENT_SHOWN))
			return true;
		answer_shown(pending);
		return false;
	case WAIT_EXIT:
		break;
	}
	return true;
}

void pending_update(struct daemon *daemon)
{
	for (struct pending *pending = TAILQ_FIRST(&daemon->pending), *next; pending;
	     pending = next) {
		next = TAILQ_NEXT(pending, link);
		if (!keeps_waiting(daemon, pending))
			remove_answered(daemon, pending);
	}
}

void pending_finish(struct daemon *daemon)
{
	for (struct pending *pending = TAILQ_FIRST(&daemon->pending), *next; pending;
	     pending = next) {
		next = TAILQ_NEXT(pending, link);
		if (request_invocation(pending->request)->command == COMMAND_QUIT)
			request_succeed(pending->request);
		else
			request_fail(pending->request, "the daemon is quitting");
		remove_answered(daemon, pending);
	}
}
