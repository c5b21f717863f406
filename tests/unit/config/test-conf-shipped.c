/* The confs in conf/ and the man page, against the table of keys. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "common/file.h"
#include "daemon/config/keys.h"
#include "tests/unit/config/fixture.h"

static char *read_source(const char *path)
{
	struct bytes bytes = { 0 };
	struct error error;

	assert_true(file_read(path, 1 << 20, &bytes, &error));
	return (char *)bytes.data;
}

/* Each key must stand, between `before` and `after`, under the heading of its section. */
static void assert_has_every_key(const char *path, const char *heading, const char *before,
				 const char *after)
{
	char *text = read_source(path);

	for (enum section_kind kind = 0; kind < SECTION_KINDS; kind++) {
		char wanted[80];

		snprintf(wanted, sizeof(wanted), "%s%s", heading, section_names[kind]);
		assert_contains(text, wanted);

		const char *start = strstr(text, wanted),
			   *end = strstr(start + strlen(wanted), heading);
		char *section = strndup(start, end ? (size_t)(end - start) : strlen(start));
		for (const struct key *key = NULL;
		     kind != SECTION_OUTPUT && (key = key_next(kind, key));) {
			snprintf(wanted, sizeof(wanted), "%s%s%s", before, key->name, after);
			assert_contains(section, wanted);
		}
		free(section);
	}
	free(text);
}

static void the_man_page_has_every_key(void **state)
{
	assert_has_every_key(SOURCE_ROOT "/docs/man/flipbook.conf.5.scd", "\n## [", "\n*", "* = ");
}

static void the_commented_conf_has_every_key(void **state)
{
	char *text = read_source(SOURCE_ROOT "/conf/flipbook.conf");

	for (char *at = text; (at = strstr(at, "\n#["));)
		at[1] = '\n';
	write_text("headings.conf", text);
	assert_has_every_key("headings.conf", "\n[", "\n#", " =");
	free(text);
}

static void the_commented_values_are_the_defaults(void **state)
{
	char *text = read_source(SOURCE_ROOT "/conf/flipbook.conf");
	char defaults[2000];

	snprintf(defaults, sizeof(defaults), "%s",
		 printed(load("[output HDMI-A-1]\n[playlist day]")));
	for (char *at = text; (at = strstr(at, "\n#")); at++) {
		if (at[2] != ' ' && at[2] != '\n')
			at[1] = ' ';
	}
	assert_string_equal(printed(load("%s", text)), defaults);
	assert_no_faults();
	free(text);
}

static void the_splash_shrinks(void **state)
{
	struct config_sources sources = { .path = SOURCE_ROOT "/conf/splash.conf" };

	assert_int_equal(load_sources(sources)->display.scale, SCALE_SHRINK);
	assert_no_faults();
}

static void every_example_loads(void **state)
{
	glob_t examples;

	assert_int_equal(glob(SOURCE_ROOT "/conf/examples/*.conf", 0, NULL, &examples), 0);
	for (size_t i = 0; i < examples.gl_pathc; i++) {
		const struct config *config =
			load_sources((struct config_sources){ .path = examples.gl_pathv[i] });

		assert_no_faults();
		assert_round_trip(config);
	}
	globfree(&examples);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_man_page_has_every_key),
		cmocka_unit_test(the_commented_conf_has_every_key),
		cmocka_unit_test(the_commented_values_are_the_defaults),
		cmocka_unit_test(the_splash_shrinks),
		cmocka_unit_test(every_example_loads),
	};

	return cmocka_run_group_tests(tests, fixture_setup, fixture_teardown);
}
