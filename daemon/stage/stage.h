/* Which channel each output shows: by the conf, by the calendar and by command. */
#ifndef FLIPBOOK_STAGE_STAGE_H
#define FLIPBOOK_STAGE_STAGE_H

#include "daemon/stage/seat.h"

struct stage_listener {
	struct channel_listener channels; /* its `changed` must lead to stage_update(), later */
	void (*power_changed)(void *data, const struct seat *seat);
};

struct stage_options {
	struct event_base *base;
	struct jobs *jobs;
	const char *default_animation;
	bool follows_disk;
	const struct stage_listener *listener;
	void *data;
};

struct stage {
	const struct config *config;
	/*
	 * The first is the stand-in, which has no name and never an output. It takes every order
	 * that is for all outputs, as the model for new seats, and speaks for them if there is
	 * none.
	 */
	TAILQ_HEAD(seat_list, seat) seats;
	struct lineup *files; /* from the command line, in place of the conf's; or NULL */
	bool is_shutdown;
	bool is_closing;
	struct overlay overlay;

	/* The rest is private. */
	const struct stage_listener *listener;
	struct channel_context context;
	struct event *interruption_timer;
	bool scheduled_power;
};

bool stage_init(struct stage *stage, const struct stage_options *options);
void stage_finish(struct stage *stage);

/* `config` must stay until the next call. False if some of it could not be had: out of memory. */
bool stage_configure(struct stage *stage, const struct config *config);

/* Asks the calendar what each seat plays, and whether it is on. */
bool stage_reschedule(struct stage *stage);

/* Moves each seat to the channel that it should show now. */
void stage_update(struct stage *stage);

/* False, with the cause logged, if the output stays black: out of memory. */
bool stage_add_output(struct stage *stage, struct output *output);
void stage_remove_output(struct stage *stage, struct output *output);

/* NULL if no output of that name is present. */
struct seat *stage_find(const struct stage *stage, const char *name);

/* The seats that have outputs; if none has, the stand-in. */
struct seat *stage_next_present(const struct stage *stage, const struct seat *after);
#define STAGE_FOREACH_PRESENT(name, stage)                                                         \
	for (struct seat * (name) = stage_next_present(stage, NULL); (name);                       \
	     (name) = stage_next_present(stage, name))

/* Whether another seat holds the channel that this one shows. */
bool stage_is_shared(const struct stage *stage, const struct seat *seat);

/* Calls `visit` once for each channel that any seat holds. */
void stage_each_channel(const struct stage *stage,
			void (*visit)(void *data, struct channel *channel), void *data);

struct channel *stage_open_channel(struct stage *stage, struct lineup *lineup);

/* A channel that plays a file once, as an intro or outro. */
struct channel *stage_open_once(struct stage *stage, char *path);

/* In these, a NULL seat is every seat. */
void stage_set_layer(struct stage *stage, struct seat *seat, enum layer layer,
		     struct channel *channel);
void stage_interrupt(struct stage *stage, struct seat *seat, struct channel *channel,
		     int64_t duration);
void stage_set_power(struct stage *stage, struct seat *seat, bool on);

/* Empties the layers that commands fill, and the intro's. */
void stage_forget_orders(struct stage *stage, struct seat *seat);

/* Lets the outputs that commands have separated share again. Configure the stage afterwards. */
void stage_rejoin(struct stage *stage);

/* Shows `stage->overlay`, which has changed. */
void stage_show_overlay(struct stage *stage);

bool stage_is_lit(const struct stage *stage);

/* Every order can be seen; with `content`, so can the files that the settings name. */
bool stage_is_settled(const struct stage *stage, bool content);

#endif
