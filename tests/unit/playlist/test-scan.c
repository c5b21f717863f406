#include "tests/unit/unit.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/playlist/scan.h"

#define FILES 50
#define BATCH 4

static char folder[] = "/tmp/flipbook-scan-XXXXXX";

static const char *path_of(int number)
{
	static char path[64];

	snprintf(path, sizeof(path), "%s/%d.gif", folder, number);
	return path;
}

static int make_folder(void **state)
{
	assert_non_null(mkdtemp(folder));
	for (int i = 0; i < FILES; i++)
		assert_int_equal(close(creat(path_of(i), 0600)), 0);
	return 0;
}

static int remove_folder(void **state)
{
	for (int i = 0; i < FILES; i++)
		unlink(path_of(i));
	return rmdir(folder);
}

/* The numbers of the first `count` files that scans give, one small batch after another. */
static void walk(enum order order, bool backwards, int *numbers, size_t count)
{
	struct playlist *playlist = playlist_from_paths(&(char *){ folder }, 1);
	struct scan scan = { playlist, .watch_fd = -1, .limit = BATCH, .backwards = backwards };

	playlist->order = order;
	for (size_t done = 0; done < count;) {
		scan_run(&scan);
		assert_in_range(scan.batch.count, 1, BATCH);
		for (size_t i = 0; i < scan.batch.count && done < count; i++) {
			scan.start = scan.batch.candidates[i].place;
			numbers[done++] = (int)strtol(scan.start.name, NULL, 10);
		}
		scan.has_start = true;
		scan.round = scan.batch.round;
		free(scan.batch.candidates);
		scan.batch = (struct batch){ 0 };
	}
	playlist_unref(playlist);
}

static void listed_order_counts_up_and_wraps(void **state)
{
	int numbers[2 * FILES];

	walk(ORDER_LISTED, false, numbers, ARRAY_SIZE(numbers));
	for (int i = 0; i < 2 * FILES; i++)
		assert_int_equal(numbers[i], i % FILES);
}

static void backwards_counts_down_and_wraps(void **state)
{
	int numbers[2 * FILES];

	walk(ORDER_LISTED, true, numbers, ARRAY_SIZE(numbers));
	for (int i = 0; i < 2 * FILES; i++)
		assert_int_equal(numbers[i], FILES - 1 - i % FILES);
}

static void a_shuffle_plays_everything_before_it_repeats(void **state)
{
	enum {
		ROUNDS = 150
	};
	static int numbers[ROUNDS][FILES];

	walk(ORDER_SHUFFLE, false, (int *)numbers, (size_t)ROUNDS * FILES);
	for (int round = 0; round < ROUNDS; round++) {
		uint64_t played = 0;

		for (int i = 0; i < FILES; i++)
			played |= UINT64_C(1) << numbers[round][i];
		assert_int_equal(played, (UINT64_C(1) << FILES) - 1);
		if (round > 0) {
			assert_int_not_equal(numbers[round][0], numbers[round - 1][FILES - 1]);
			assert_memory_not_equal(numbers[round], numbers[round - 1],
						sizeof(numbers[0]));
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(listed_order_counts_up_and_wraps),
		cmocka_unit_test(backwards_counts_down_and_wraps),
		cmocka_unit_test(a_shuffle_plays_everything_before_it_repeats),
	};

	return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
