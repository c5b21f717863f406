/* The floor for lateness: bare-timer PERIOD_MS TICKS prints how late each tick woke, in ms. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "common/clock.h"

int main(int argc, char **argv)
{
	int fd = timerfd_create(CLOCK_MONOTONIC, 0);

	if (argc != 3 || fd < 0)
		return EXIT_FAILURE;

	int64_t period = strtol(argv[1], NULL, 10) * MILLISECOND, due = clock_now();
	for (long ticks = strtol(argv[2], NULL, 10); ticks > 0; ticks--) {
		uint64_t expirations;

		due += period;
		struct itimerspec time = { .it_value = { due / SECOND, due % SECOND } };
		if (timerfd_settime(fd, TFD_TIMER_ABSTIME, &time, NULL) < 0 ||
		    read(fd, &expirations, sizeof(expirations)) < 0)
			return EXIT_FAILURE;
		printf("%f\n", (double)(clock_now() - due) / MILLISECOND);
	}
	return EXIT_SUCCESS;
}
