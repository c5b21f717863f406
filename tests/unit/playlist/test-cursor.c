#include "tests/unit/playlist/rig.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/playlist/cursor.h"

#define PLAYLIST "[animation]\nfile = fallback\n[playlist p]\nitem = folder\n"

static const struct fake_file moving = { 3, 100 };

static struct cursor_context context;
static struct cursor *cursor;
static int skipped;

static void handle_changed(void *data)
{
}

static void handle_skipped(void *data, const char *path, const char *cause)
{
	skipped++;
}

static void open_cursor(const char *conf)
{
	context = (struct cursor_context){
		.base = rig_base,
		.schedule = schedule_create(load("%s", conf), NULL, NULL),
		.changed = handle_changed,
		.skipped = handle_skipped,
	};
	cursor = cursor_create(&context, schedule_choose(context.schedule, NULL, "", 0).playlist,
			       NULL);
}

static int set_up(void **state)
{
	int result = rig_setup(state);

	skipped = 0;
	rig_write("fallback", moving);
	return result || mkdir("folder", 0700);
}

static int tear_down(void **state)
{
	cursor_destroy(cursor);
	schedule_destroy(context.schedule);
	return rig_teardown(state);
}

static const struct item *find_next(void)
{
	cursor_prepare(cursor);
	rig_run(0);
	return cursor_peek(cursor);
}

/* Takes the next item, which must be this file. */
static struct item expect(const char *name)
{
	const struct item *next = find_next();

	assert_non_null(next);

	struct item item = *next;
	assert_string_equal(base_name(media_info(item.media)->name), name);
	cursor_advance(cursor);
	return item;
}

static void count_problem(void *data, const struct problem *problem)
{
	++*(int *)data;
}

static int problem_count(void)
{
	int count = 0;

	cursor_each_problem(cursor, count_problem, &count);
	return count;
}

static void a_bad_file_is_skipped_and_reported_once(void **state)
{
	rig_write("folder/1", moving);
	write_text("folder/2", "");
	rig_write("folder/3", moving);
	open_cursor(PLAYLIST);
	for (int round = 0; round < 3; round++) {
		expect("1");
		assert_false(expect("3").is_urgent);
	}
	assert_int_equal(skipped, 1);
	assert_int_equal(problem_count(), 1);

	rig_write("folder/2", moving);
	expect("1");
	expect("2");
	assert_int_equal(problem_count(), 0);
}

static void it_goes_back_once_and_then_forwards_again(void **state)
{
	rig_write("folder/1", moving);
	rig_write("folder/2", moving);
	rig_write("folder/3", moving);
	open_cursor(PLAYLIST);
	expect("1");
	assert_non_null(find_next());
	cursor_set_direction(cursor, true);
	expect("3");
	expect("1");
}

static void a_deleted_file_stays_for_two_seconds(void **state)
{
	struct error error;

	rig_write("folder/1", moving);
	open_cursor(PLAYLIST);
	expect("1");
	assert_int_equal(unlink("folder/1"), 0);
	assert_false(expect("1").is_urgent);
	assert_non_null(find_next());
	rig_run(2 * SECOND - 1);
	assert_false(cursor_is_exhausted(cursor));
	rig_run(1);
	assert_true(cursor_is_exhausted(cursor));
	assert_true(cursor_explain(cursor, &error));
	assert_contains(error.text, "holds no file");

	rig_write("folder/2", moving);
	cursor_reconfigure(cursor, true);
	assert_true(expect("2").is_urgent);
	assert_false(cursor_is_exhausted(cursor));
}

static void with_no_file_at_all_it_is_empty_and_rests(void **state)
{
	write_text("folder/1", "");
	open_cursor(PLAYLIST);
	assert_null(find_next());
	assert_true(cursor_is_empty(cursor));
	assert_int_equal(problem_count(), 1);

	int jobs = rig_job_count;
	rig_run(3600 * SECOND);
	assert_int_equal(rig_job_count, jobs);
}

static void a_file_that_is_alone_is_replaced_only_by_another_that_plays(void **state)
{
	open_cursor("[animation]\nfile = fallback\n");
	assert_true(expect("fallback").is_alone);
	for (int step = 0; step < 2; step++) {
		if (step == 0)
			rig_write("fallback", moving);
		else
			write_text("fallback", "");
		cursor_reconfigure(cursor, true);
		assert_null(find_next());
	}
	rig_write("fallback", (struct fake_file){ 5, 100 });
	cursor_reconfigure(cursor, true);
	assert_true(expect("fallback").is_urgent);
}

static void settings_that_do_not_concern_it_start_no_job(void **state)
{
	rig_write("folder/1", moving);
	open_cursor(PLAYLIST);
	expect("1");
	assert_non_null(find_next());

	int jobs = rig_job_count;
	struct schedule *old = context.schedule;

	context.schedule = schedule_create(load(PLAYLIST "[animation]\nfile = other\n"), NULL, old);
	schedule_destroy(old);
	cursor_reconfigure(cursor, false);
	assert_non_null(cursor_peek(cursor));
	assert_int_equal(rig_job_count, jobs);
}

static void rescans_of_a_dead_mount_leave_few_jobs_behind(void **state)
{
	rig_write("folder/1", moving);
	rig_hold("1");
	open_cursor(PLAYLIST);
	for (int i = 0; i < 50; i++) {
		cursor_reconfigure(cursor, true);
		assert_null(find_next());
	}
	assert_in_range(rig_open_count, 1, 5);
	rig_release("1");
	rig_run(SECOND);
	expect("1");
}

static void a_wall_takes_its_item_from_the_clock_with_no_new_scan(void **state)
{
	rig_write("folder/1", moving);
	rig_write("folder/2", (struct fake_file){ 7, 100 });
	rig_set_wall_clock(NOON + MS(500));
	open_cursor(PLAYLIST "sync = clock\n");
	assert_int_equal(expect("2").wall_start, NOON + MS(300));

	int jobs = rig_job_count;
	rig_set_wall_clock(NOON + MS(5900));
	cursor_resync(cursor);
	assert_int_equal(expect("2").wall_start, NOON + MS(5300));
	assert_int_equal(rig_job_count, jobs);
	assert_int_equal(expect("1").wall_start, NOON + MS(6000));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_bad_file_is_skipped_and_reported_once),
		TEST(it_goes_back_once_and_then_forwards_again),
		TEST(a_deleted_file_stays_for_two_seconds),
		TEST(with_no_file_at_all_it_is_empty_and_rests),
		TEST(a_file_that_is_alone_is_replaced_only_by_another_that_plays),
		TEST(settings_that_do_not_concern_it_start_no_job),
		TEST(rescans_of_a_dead_mount_leave_few_jobs_behind),
		TEST(a_wall_takes_its_item_from_the_clock_with_no_new_scan),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
