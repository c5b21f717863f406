/*
 * Work that may block, kept off the loop. Each job has its own thread, so a dead network mount
 * blocks only the jobs that read it.
 */
#ifndef FLIPBOOK_BASE_JOB_H
#define FLIPBOOK_BASE_JOB_H

#include <event2/event.h>
#include <stdbool.h>

struct jobs;
struct job;

struct job_type {
	/* On the job's thread. It may touch `data` and nothing else that the loop uses. */
	void (*work)(void *data);
	/* On the loop, after the work, unless the job was cancelled. */
	void (*done)(void *data);
	/* On the loop, last, in either case. */
	void (*destroy)(void *data);
};

struct jobs *jobs_create(struct event_base *base);

/* Cancels what is left. A job that is still blocked after a moment is left to the exit. */
void jobs_destroy(struct jobs *jobs);

/* Owns `data` from here on: if it fails, it destroys it and returns NULL with errno set. */
struct job *job_start(struct jobs *jobs, const struct job_type *type, void *data);

/* The work runs to its end, but `done` is not called. Accepts NULL. Not valid after `done`. */
void job_cancel(struct job *job);

/* How many cancelled jobs are still running. */
size_t jobs_count_cancelled(const struct jobs *jobs);

#endif
