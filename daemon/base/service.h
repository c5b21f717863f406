/* The service manager's protocols, which are too short to be worth libsystemd in an initramfs. */
#ifndef FLIPBOOK_BASE_SERVICE_H
#define FLIPBOOK_BASE_SERVICE_H

#include <event2/event.h>

#include "common/macros.h"

struct service;

/* Feeds the watchdog from the loop, if there is one. With no manager, the calls do nothing. */
struct service *service_create(struct event_base *base);
void service_destroy(struct service *service);

/* The listening socket that the manager passed, or -1. */
int service_listen_fd(void);

void service_ready(struct service *service);
void service_stopping(struct service *service);

/* These two do nothing before service_ready(). */
void service_reloading(struct service *service);
void service_reloaded(struct service *service);

/* A line for `systemctl status`, which is sent if it has changed. It may hold users' text. */
void service_status(struct service *service, const char *format, ...) PRINTF_LIKE(2);

#endif
