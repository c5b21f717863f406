#include "daemon/commands/commands.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/file.h"

/* The memory is ours and not the client's, whose descriptor could block the loop. */
static int copy_to_memfd(const struct surface *surface)
{
	size_t row_size = (size_t)surface->width * 3;
	uint8_t *row = malloc(row_size);
	int fd = row ? memfd_create("screenshot", MFD_CLOEXEC) : -1;
	bool ok = fd >= 0;

	for (int y = 0; ok && y < surface->height; y++) {
		surface_read_row(surface, y, row);
		ok = file_write_all(fd, row, row_size);
	}
	ok = ok && lseek(fd, 0, SEEK_SET) == 0;

	int saved_errno = errno;
	free(row);
	if (!ok && fd >= 0)
		close(fd);
	errno = saved_errno;
	return ok ? fd : -1;
}

void command_screenshot(const struct call *call)
{
	const struct seat *seat =
		call->seat ? call->seat : stage_next_present(&call->daemon->stage, NULL);
	struct surface surface;

	if (!seat->screen.output) {
		request_fail(call->request, "no output is in use; `flipbook outputs` tells why");
		return;
	}
	if (!output_front_buffer(seat->screen.output, &surface)) {
		request_fail(call->request, "%s has shown no picture yet", seat->name);
		return;
	}

	int fd = copy_to_memfd(&surface);
	if (fd < 0) {
		request_fail(call->request, "cannot copy the picture: %s", strerror(errno));
		return;
	}

	cJSON *reply = cJSON_CreateObject();
	json_add_text(reply, "output", seat->name);
	cJSON_AddNumberToObject(reply, "width", surface.width);
	cJSON_AddNumberToObject(reply, "height", surface.height);
	request_reply_fd(call->request, reply, fd);
}
