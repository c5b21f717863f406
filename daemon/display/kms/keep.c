/*
 * Closing a card takes its buffers off the screen. Linux 6.8 has CLOSEFB to prevent that. Without
 * it, a process stays behind with the card open until another picture has replaced ours.
 */
#include "daemon/display/kms/keep.h"

#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xf86drm.h>

#include "daemon/base/log.h"
#include "daemon/display/kms/head.h"

#ifndef DRM_IOCTL_MODE_CLOSEFB
struct drm_mode_closefb {
	uint32_t fb_id, pad;
};
#define DRM_IOCTL_MODE_CLOSEFB DRM_IOWR(0xD0, struct drm_mode_closefb)
#endif

/* No event says that another program has shown a frame. */
#define POLL_MICROSECONDS 200000
/* How long a successor that has one screen is given to take the others. */
#define GRACE_POLLS 5

/* The holder calls this after fork() in a program with threads, so it must not allocate. */
static uint32_t shown_fb(const struct pipe *pipe)
{
	struct drm_mode_crtc crtc = { .crtc_id = pipe->route.crtc.id };

	return drmIoctl(pipe->card->node.fd, DRM_IOCTL_MODE_GETCRTC, &crtc) < 0 ? 0 : crtc.fb_id;
}

static bool owns_fb(const struct pipe *pipe, uint32_t fb_id)
{
	for (size_t i = 0; i < OUTPUT_BUFFERS; i++) {
		if (pipe->buffers[i].fb_id == fb_id)
			return true;
	}
	return false;
}

static size_t count_shown(const struct card *card)
{
	size_t count = 0;

	for (const struct head *head = card->heads; head; head = head->next)
		count += head->pipe && owns_fb(head->pipe, shown_fb(head->pipe));
	return count;
}

bool keep_has_successor(const struct card *card)
{
	for (const struct head *head = card->heads; head; head = head->next) {
		uint32_t fb_id = head->pipe ? shown_fb(head->pipe) : 0;

		if (fb_id && !owns_fb(head->pipe, fb_id))
			return true;
	}
	return false;
}

static bool close_shown_fbs(const struct card *card)
{
	for (const struct head *head = card->heads; head; head = head->next) {
		struct drm_mode_closefb request = { head->pipe ? shown_fb(head->pipe) : 0 };

		if (request.fb_id && owns_fb(head->pipe, request.fb_id) &&
		    drmIoctl(card->node.fd, DRM_IOCTL_MODE_CLOSEFB, &request) < 0)
			return false;
	}
	return true;
}

static void close_all_but(int kept)
{
	for (int fd = 0; fd < kept; fd++)
		close(fd);
	closefrom(kept + 1);
}

/* Keeps nothing of the daemon's but the card: no socket, lock, terminal, handler or mount. */
static void detach(const struct card *card)
{
	sigset_t none;

	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	close_all_but(card->node.fd);
	setsid();
	prctl(PR_SET_NAME, "flipbook-keep");
	if (chdir("/") < 0)
		_exit(1);
}

static _Noreturn void hold(const struct card *card, size_t shown)
{
	while (count_shown(card) == shown)
		usleep(POLL_MICROSECONDS);
	for (int polls = 0; polls < GRACE_POLLS && count_shown(card); polls++)
		usleep(POLL_MICROSECONDS);
	/* The commit that replaced us may still be on its way to the screen. */
	usleep(POLL_MICROSECONDS);
	_exit(0);
}

/* The first child exits once it has let go of our descriptors, so they are free when we return. */
static bool start_holder(const struct card *card, size_t shown)
{
	pid_t child = fork();
	int status = 0;

	if (child == 0) {
		detach(card);

		pid_t holder = fork();
		if (holder == 0)
			hold(card, shown);
		_exit(holder < 0);
	}
	while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
		continue;
	return child > 0 && status == 0;
}

bool keep_picture(const struct card *card)
{
	size_t shown = count_shown(card);

	if (!shown)
		return false;
	if (close_shown_fbs(card) || start_holder(card, shown))
		return true;
	log_warning("%s: cannot start the process that keeps the picture up", card->node.path);
	return false;
}
