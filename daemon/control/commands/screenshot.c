#include "daemon/control/commands/private.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/file.h"
#include "daemon/render/view.h"

/* The loop only copies the pixels. Converting them would make frames late, so a job does that. */
struct shot {
	struct request *request;
	char output[sizeof(((struct output_info *)0)->name)];
	struct surface copy;
	int fd; /* of our own memory, since a descriptor of the client's could block */
	int failure;
};

static bool write_rgb(const struct surface *surface, int fd)
{
	size_t row_size = (size_t)surface->width * 3;
	uint8_t *row = malloc(row_size);
	bool ok = row;

	for (int y = 0; ok && y < surface->height; y++) {
		surface_read_row(surface, y, row);
		ok = file_write_all(fd, row, row_size);
	}
	free(row);
	return ok && lseek(fd, 0, SEEK_SET) == 0;
}

static void convert(void *data)
{
	struct shot *shot = data;

	shot->fd = memfd_create("screenshot", MFD_CLOEXEC);
	shot->failure = shot->fd >= 0 && write_rgb(&shot->copy, shot->fd) ? 0 : errno;
	free(shot->copy.pixels);
	shot->copy.pixels = NULL;
}

static void handle_converted(void *data)
{
	struct shot *shot = data;

	if (shot->failure)
		return;

	cJSON *reply = cJSON_CreateObject();
	json_add_text(reply, "output", shot->output);
	cJSON_AddNumberToObject(reply, "width", shot->copy.width);
	cJSON_AddNumberToObject(reply, "height", shot->copy.height);
	request_reply_fd(shot->request, reply, shot->fd);
	shot->request = NULL;
	shot->fd = -1;
}

static void destroy_shot(void *data)
{
	struct shot *shot = data;

	if (shot->request)
		request_fail(shot->request, "cannot copy the picture: %s",
			     shot->failure ? strerror(shot->failure) : "no thread to do it");
	if (shot->fd >= 0)
		close(shot->fd);
	free(shot->copy.pixels);
	free(shot);
}

static void take_shot(struct jobs *jobs, struct request *request, const char *output,
		      const struct surface *surface)
{
	static const struct job_type converting = { convert, handle_converted, destroy_shot };
	size_t row_size = (size_t)surface->width * surface->format.bytes;
	struct shot *shot = malloc(sizeof(*shot));
	uint8_t *pixels = malloc(row_size * (size_t)surface->height);

	if (!shot || !pixels) {
		free(shot);
		free(pixels);
		request_fail(request, "out of memory");
		return;
	}
	for (size_t y = 0; y < (size_t)surface->height; y++)
		memcpy(pixels + y * row_size, surface->pixels + y * surface->stride, row_size);
	*shot = (struct shot){
		.request = request,
		.copy = { pixels, surface->width, surface->height, row_size, surface->format },
		.fd = -1,
	};
	snprintf(shot->output, sizeof(shot->output), "%s", output);
	job_start(jobs, &converting, shot);
}

void handle_screenshot(struct commands *commands, struct request *request,
		       const struct invocation *invocation)
{
	struct screen_status screen;
	struct surface surface;

	players_screen_status(commands->players, invocation->output, 0, &screen);
	if (!screen.output)
		request_fail(request, "no output is in use; `flipbook outputs` tells why");
	else if (!output_front_buffer(screen.output, &surface))
		request_fail(request, "%s has shown no picture yet", screen.name);
	else
		take_shot(commands->options.jobs, request, screen.name, &surface);
}
