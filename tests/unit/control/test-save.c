#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/cli.h"
#include "common/file.h"
#include "tests/unit/unit.h"

static char folder[32], path[64];
static struct error error;

static int set_up(void **state)
{
	snprintf(folder, sizeof(folder), "/tmp/test-save-XXXXXX");
	snprintf(path, sizeof(path), "%s/file", mkdtemp(folder));
	return !save_bytes(path, "old", 3, &error);
}

/* Fails if anything is left beside the file. */
static int tear_down(void **state)
{
	return unlink(path) || rmdir(folder);
}

static void expect_content(const char *text)
{
	struct bytes bytes;

	assert_true(file_read(path, 100, &bytes, &error));
	assert_string_equal((const char *)bytes.data, text);
	free(bytes.data);
}

static bool write_and_fail(FILE *stream, const void *data, struct error *cause)
{
	fputs("half", stream);
	return error_set(cause, "gave up");
}

static bool write_and_raise(FILE *stream, const void *data, struct error *cause)
{
	return fputs("new", stream) >= 0 && fflush(stream) == 0 && raise(*(const int *)data) == 0;
}

static void a_failed_writer_leaves_the_old_file(void **state)
{
	assert_false(save_with(path, write_and_fail, NULL, &error));
	assert_string_equal(error.text, "gave up");
	expect_content("old");
}

static void a_fatal_signal_leaves_the_old_file(void **state)
{
	pid_t child = fork();
	int status;

	if (child == 0)
		_exit(save_with(path, write_and_raise, &(int){ SIGTERM }, &error));
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM);
	expect_content("old");
}

static void an_ignored_signal_stays_ignored(void **state)
{
	signal(SIGHUP, SIG_IGN);
	assert_true(save_with(path, write_and_raise, &(int){ SIGHUP }, &error));
	expect_content("new");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_failed_writer_leaves_the_old_file),
		TEST(a_fatal_signal_leaves_the_old_file),
		TEST(an_ignored_signal_stays_ignored),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
