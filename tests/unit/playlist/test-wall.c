#include "tests/unit/unit.h"

#include "common/clock.h"
#include "daemon/playlist/wall.h"

/* A pass of 2 s, a broken file, a still of 10 s and a pass of 3 s: 15 s in all. */
static const struct candidate files[] = {
	{ { .name = "a" }, 1, 2000 },
	{ { .name = "b" }, 2, UNPLAYABLE },
	{ { .name = "c" }, 3, 0 },
	{ { .name = "d" }, 4, 3000 },
};

struct machine {
	struct candidate candidates[ARRAY_SIZE(files)];
	struct batch batch;
	struct playlist *playlist;
	int64_t start, length;
};

static void machine_init(struct machine *machine, char *folder, enum order order)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		machine->candidates[i] = files[i];
	machine->batch = (struct batch){ machine->candidates, ARRAY_SIZE(files) };
	machine->playlist = playlist_from_paths(&folder, 1);
	machine->playlist->order = order;
}

static int playing_at(struct machine *machine, int64_t seconds)
{
	return wall_locate(&machine->batch, machine->playlist, 1, seconds * SECOND, &machine->start,
			   &machine->length)
		->place.name[0];
}

static void the_clock_alone_names_the_item_and_its_start(void **state)
{
	struct machine machine;

	machine_init(&machine, "/a", ORDER_LISTED);
	assert_int_equal(playing_at(&machine, 1500000001), 'a');
	assert_int_equal(playing_at(&machine, 1500000002), 'c');
	assert_int_equal(playing_at(&machine, 1500000014), 'd');
	assert_int_equal(machine.start, 1500000012 * SECOND);
	assert_int_equal(machine.length, 3 * SECOND);
	playlist_unref(machine.playlist);
}

static void a_shuffle_agrees_whatever_the_history_and_the_folder(void **state)
{
	struct machine veteran;
	int openers = 0;

	machine_init(&veteran, "/a", ORDER_SHUFFLE);
	for (int64_t time = 1500000000; time < 1500000300; time++) {
		struct machine newcomer;

		machine_init(&newcomer, "/elsewhere", ORDER_SHUFFLE);
		assert_int_equal(playing_at(&newcomer, time), playing_at(&veteran, time));
		if (time % 15 == 0)
			openers |= 1 << (playing_at(&veteran, time) - 'a');
		playlist_unref(newcomer.playlist);
	}
	assert_int_equal(openers, 0xd);
	playlist_unref(veteran.playlist);
}

static void only_unchanged_files_keep_their_lengths(void **state)
{
	struct candidate before[] = { files[3], files[0] };
	struct candidate after[] = { { .stamp = 1, UNMEASURED }, { .stamp = 9, UNMEASURED } };

	wall_inherit_lengths(&(struct batch){ after, 2 }, &(struct batch){ before, 2 });
	assert_int_equal(after[0].pass_ms, 2000);
	assert_int_equal(after[1].pass_ms, UNMEASURED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_clock_alone_names_the_item_and_its_start),
		cmocka_unit_test(a_shuffle_agrees_whatever_the_history_and_the_folder),
		cmocka_unit_test(only_unchanged_files_keep_their_lengths),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
