#include "daemon/base/service.h"

#include <errno.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/socket-path.h"
#include "common/text.h"
#include "daemon/base/log.h"
#include "daemon/base/timer.h"

#define FIRST_PASSED_FD 3
#define RETRY_DELAY (50 * MILLISECOND)

struct service {
	int fd; /* -1 with no manager */
	struct sockaddr_un address;
	socklen_t address_size;
	struct event *watchdog;
	int64_t watchdog_interval;
	struct event *ready_retry;
	bool is_ready;
	char status[256];
};

/* 0 unless the variable holds a positive number. */
static int64_t number_from_environment(const char *name)
{
	const char *text = getenv(name);
	char *end;

	if (!text)
		return 0;

	long long number = strtoll(text, &end, 10);
	return *end || number < 0 ? 0 : number;
}

/* Never waits. False if it is worth trying again, as when a busy manager's queue is full. */
static bool notify(const struct service *service, const char *message)
{
	if (service->fd < 0 ||
	    sendto(service->fd, message, strlen(message), MSG_DONTWAIT | MSG_NOSIGNAL,
		   (const struct sockaddr *)&service->address, service->address_size) >= 0)
		return true;
	if (errno == EAGAIN || errno == ENOBUFS || errno == ENOMEM)
		return false;
	log_warning("cannot notify the service manager: %s", strerror(errno));
	return true;
}

static void on_watchdog(evutil_socket_t fd, short events, void *data)
{
	struct service *service = data;
	int64_t wait = service->watchdog_interval;

	if (!notify(service, "WATCHDOG=1"))
		wait = MIN(wait, RETRY_DELAY);
	timer_set(service->watchdog, clock_now() + wait);
}

static void on_ready_retry(evutil_socket_t fd, short events, void *data)
{
	service_ready(data);
}

static void start_watchdog(struct service *service)
{
	int64_t microseconds = number_from_environment("WATCHDOG_USEC");
	bool is_ours =
		!getenv("WATCHDOG_PID") || number_from_environment("WATCHDOG_PID") == getpid();

	if (service->fd < 0 || !is_ours || !microseconds || microseconds > NEVER / 2 / MICROSECOND)
		return;
	service->watchdog_interval = microseconds * MICROSECOND / 2;
	timer_set(service->watchdog, clock_now() + service->watchdog_interval);
}

/* False only if there is a manager and no socket to reach it with. */
static bool find_manager(struct service *service)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct error error;

	if (!path || !*path)
		return true;
	if (!socket_address(path, &service->address, &error)) {
		log_warning("NOTIFY_SOCKET: %s", error.text);
		return true;
	}
	if (path[0] == '@')
		service->address.sun_path[0] = '\0';
	service->address_size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path));
	service->fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	return service->fd >= 0;
}

struct service *service_create(struct event_base *base)
{
	struct service *service = calloc(1, sizeof(*service));
	if (!service)
		return NULL;

	service->fd = -1;
	service->watchdog = evtimer_new(base, on_watchdog, service);
	service->ready_retry = evtimer_new(base, on_ready_retry, service);
	if (!service->watchdog || !service->ready_retry || !find_manager(service)) {
		service_destroy(service);
		return NULL;
	}
	start_watchdog(service);
	return service;
}

void service_destroy(struct service *service)
{
	if (!service)
		return;
	event_release(service->watchdog);
	event_release(service->ready_retry);
	if (service->fd >= 0)
		close(service->fd);
	free(service);
}

int service_listen_fd(void)
{
	bool passed = number_from_environment("LISTEN_PID") == getpid() &&
		      number_from_environment("LISTEN_FDS") > 0;

	return passed ? FIRST_PASSED_FD : -1;
}

void service_ready(struct service *service)
{
	bool sent = notify(service, "READY=1");

	service->is_ready = true;
	timer_set(service->ready_retry, sent ? NEVER : clock_now() + RETRY_DELAY);
}

void service_reloading(struct service *service)
{
	char message[64];

	if (!service->is_ready)
		return;
	snprintf(message, sizeof(message), "RELOADING=1\nMONOTONIC_USEC=%lld",
		 (long long)(clock_now() / MICROSECOND));
	notify(service, message);
}

void service_reloaded(struct service *service)
{
	if (service->is_ready)
		service_ready(service);
}

void service_stopping(struct service *service)
{
	notify(service, "STOPPING=1");
}

void service_status(struct service *service, const char *format, ...)
{
	char text[sizeof(service->status)], message[512] = "STATUS=";
	size_t used = strlen(message);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	if (strcmp(text, service->status) == 0)
		return;
	memcpy(service->status, text, strlen(text) + 1);

	/* A newline in a file's name would start another assignment. */
	text_escape(message + used, sizeof(message) - used, text);
	notify(service, message);
}
