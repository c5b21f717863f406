/* All but holder_start() runs after a fork() in a program with threads: no allocating, no logging.
 */
#include "daemon/display/holder.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/display/tty.h"

/* No event says that another program has shown a frame. */
#define POLL_INTERVAL (200 * MILLISECOND)
/* How long a successor that has one screen is given to take the others. */
#define GRACE SECOND

static size_t count_shown(const struct node_list *nodes)
{
	const struct node *node;
	size_t count = 0;

	TAILQ_FOREACH(node, nodes, link) {
		if (node->needs_holder)
			count += node->type->count_shown(node);
	}
	return count;
}

static bool is_held(const struct node_list *nodes, int fd)
{
	const struct node *node;

	TAILQ_FOREACH(node, nodes, link) {
		if (node->needs_holder && node->fd == fd)
			return true;
	}
	return false;
}

static void close_the_rest(const struct node_list *nodes, int tty, int last)
{
	const struct node *node;
	int highest = MAX(tty, last);

	TAILQ_FOREACH(node, nodes, link)
		highest = MAX(highest, node->fd);
	closefrom(highest + 1);
	for (int fd = 0; fd <= highest; fd++) {
		if (fd != tty && fd != last && !is_held(nodes, fd))
			close(fd);
	}
	close(last);
}

/* False if we have been told to end. */
static bool wait_a_moment(int tty, int vt)
{
	sigset_t awaited;

	sigemptyset(&awaited);
	sigaddset(&awaited, SIGINT);
	sigaddset(&awaited, SIGTERM);
	sigaddset(&awaited, TTY_HOLDER_SIGNAL);

	int signal = sigtimedwait(&awaited, NULL, &(struct timespec){ .tv_nsec = POLL_INTERVAL });
	tty_revive(tty, vt);
	if (signal == TTY_HOLDER_SIGNAL && tty_allow_switch(tty))
		tty_restore(tty);
	return signal != SIGINT && signal != SIGTERM;
}

static void hold(const struct node_list *nodes, size_t shown, int tty, int vt)
{
	int64_t deadline = NEVER;
	bool ended = false;

	for (size_t count = shown; !ended && count && clock_now() < deadline;) {
		count = count_shown(nodes);
		if (count < shown)
			deadline = MIN(deadline, clock_now() + GRACE);
		/* Also after the last is replaced: that commit may still be on its way. */
		ended = !wait_a_moment(tty, vt);
	}

	/* Text mode would put the console over a successor that knows nothing of VTs. */
	bool succeeded = deadline != NEVER && tty_active(tty) == vt && tty_is_graphical(tty);
	if (tty_is_held(tty) && !succeeded)
		tty_restore(tty);
}

static _Noreturn void run(const struct node_list *nodes, int tty, int ready)
{
	size_t shown = count_shown(nodes);
	int vt = tty_active(tty);
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, NULL);
	setsid();
	prctl(PR_SET_NAME, "flipbook-keep");
	if (tty_is_claimed_by_no_other(tty))
		tty_hold(tty);
	/* The working directory would keep its file system busy. */
	if (chdir("/") == 0) {
		close_the_rest(nodes, tty, ready);
		hold(nodes, shown, tty, vt);
	}
	_exit(0);
}

bool holder_start(const struct node_list *nodes, int tty)
{
	int ready[2];
	char nothing;

	if (pipe2(ready, O_CLOEXEC) < 0)
		return false;

	pid_t child = fork();
	if (child == 0)
		run(nodes, tty, ready[1]);

	int failure = errno;
	close(ready[1]);
	while (read(ready[0], &nothing, 1) < 0 && errno == EINTR)
		continue;
	close(ready[0]);
	errno = failure;
	return child > 0;
}
