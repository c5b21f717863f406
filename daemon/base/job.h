/*
 * Work that may block, kept off the loop. Each job has its own thread, so a dead network mount
 * blocks only the jobs that read it.
 */
#ifndef FLIPBOOK_BASE_JOB_H
#define FLIPBOOK_BASE_JOB_H

#include <event2/event.h>
#include <stdbool.h>
#include <stdint.h>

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

/*
 * Cancels a job that may be blocked on the paths that `key` is a hash of. On a dead mount each new
 * job would block too, so start none for that key while jobs_are_stuck().
 */
void job_abandon(struct job *job, uint64_t key);

#define MAX_ABANDONED_JOBS 4

/* Whether that many jobs that were abandoned with this key are still running. */
bool jobs_are_stuck(const struct jobs *jobs, uint64_t key);

#endif
