#include <sys/stat.h>
#include <unistd.h>

#include "tests/unit/config/fixture.h"

static void later_sources_win(void **state)
{
	char *flags[] = { "display.vt=4" };

	assert_int_equal(mkdir("order.conf.d", 0700), 0);
	write_text("order.conf", "[display]\nvt = 1\nmargin = 1\nrotate = 90\nscale = fill");
	write_text("order.conf.d/20-b.conf", "[display]\nvt = 2\nmargin = 2\nrotate = 270");
	write_text("order.conf.d/10-a.conf", "[display]\nrotate = 180");
	write_text("order.conf.d/30-c.conf~", "junk");
	write_text("order.conf.d/._30-c.conf", "junk");
	assert_int_equal(symlink("/dev/null", "order.conf.d/40-masked.conf"), 0);
	write_text("cmdline", "ro flipbook.display.vt=3 flipbook.display.margin=3 splash\n");

	const struct config *config =
		load_sources((struct config_sources){ .path = "order.conf",
						      .kernel_cmdline = "cmdline",
						      .assignments = flags,
						      .assignment_count = 1 });
	assert_no_faults();
	assert_int_equal(config->display.scale, SCALE_FILL);
	assert_int_equal(config->display.rotate, 270);
	assert_true(config->display.margin.value == 3);
	assert_int_equal(config->vt, 4);
}

static void relative_paths_start_where_they_were_written(void **state)
{
	char *flags[] = { "animation.shutdown=d # e.gif" };

	assert_int_equal(mkdir("etc", 0700) | mkdir("etc/x.conf.d", 0700), 0);
	write_text("etc/x.conf", "[animation]\nfile = a.gif");
	write_text("etc/x.conf.d/y.conf", "[animation]\nintro = b.gif");
	write_text("cmdline", "flipbook.animation.outro=c.gif");

	const struct config *config =
		load_sources((struct config_sources){ .path = "etc/x.conf",
						      .kernel_cmdline = "cmdline",
						      .assignments = flags,
						      .assignment_count = 1 });
	assert_string_equal(shortened(config->animation.file), "~/etc/a.gif");
	assert_string_equal(shortened(config->animation.intro), "~/etc/x.conf.d/b.gif");
	assert_string_equal(shortened(config->animation.outro), "~/etc/c.gif");
	assert_string_equal(shortened(config->animation.shutdown), "~/d # e.gif");
}

static void the_kernel_command_line_has_its_own_quotes(void **state)
{
	write_text("cmdline", "x=\"y flipbook.a=b\" flipbook.power.on=\"Mon 08:00-09:00\"  "
			      "\"flipbook.animation.file=/a b.gif\" notflipbook.c=d "
			      "flipbook.animation.quit_timeout=1s flipbook.display.scale=big\n");

	const char *text = printed(load_sources(
		(struct config_sources){ .path = "/dev/null", .kernel_cmdline = "cmdline" }));
	assert_contains(text, "on = Mon 08:00-09:00\n");
	assert_contains(text, "file = /a b.gif\n");
	assert_contains(text, "quit-timeout = 1s\n");
	assert_one_fault("kernel command line: flipbook.display.scale=big: ", "fit, fill");
}

static void only_the_default_conf_may_be_absent(void **state)
{
	struct config_sources sources = { .path = "gone.conf", .kernel_cmdline = "gone" };

	assert_int_equal(mkdir("gone.conf.d", 0700), 0);
	write_text("gone.conf.d/a.conf", "[animation]\nloop = 2");
	load_sources(sources);
	assert_one_fault("gone.conf: ", "No such file");
	sources.path_is_optional = true;
	assert_int_equal(load_sources(sources)->animation.loop, 2);
	assert_no_faults();
}

static void a_fifo_is_refused_and_not_waited_for(void **state)
{
	assert_int_equal(mkfifo("fifo.conf", 0600), 0);
	load_sources((struct config_sources){ .path = "fifo.conf" });
	assert_one_fault("fifo.conf: ", "FIFO");
}

static void drop_ins_append_clear_and_define(void **state)
{
	assert_int_equal(mkdir("lists.conf.d", 0700), 0);
	write_text("lists.conf",
		   "[display]\nplaylist = a, \"c\"\n[playlist a]\nitem = /1\nwhen = Mon\n"
		   "[playlist b]\nitem = /2\nwhen = Tue");
	write_text("lists.conf.d/x.conf", "[playlist c]\n[playlist a]\nitem = /3\nwhen = Wed\n"
					  "[playlist b]\nitem =\nitem = /4\nwhen =\nlost");

	const char *text = printed(load_sources((struct config_sources){ .path = "lists.conf" }));
	assert_one_fault("lists.conf.d/x.conf:9: ", "lost");
	assert_contains(text, "playlist = a c\n");
	assert_contains(text, "[playlist a]\nitem = /1\nitem = /3\n");
	assert_contains(text, "when = Mon\nwhen = Wed\n");
	assert_contains(text, "[playlist b]\nitem = /4\nsubfolders");
	assert_contains(text, "when = always\nexcept =\nsync = no\n\n[playlist c]");
}

static void an_output_overrides_the_display_in_any_order(void **state)
{
	const struct config *config = load("[output A]\nscale = fit\nrotate = x\ncrop =\n"
					   "[display]\nscale = fill\nrotate = 90\ncrop = 0,0,1,1");
	const struct output_config *output = config_output(config, "A");

	assert_int_equal(output->scale, SCALE_FIT);
	assert_int_equal(output->rotate, 90);
	assert_true(rect_empty(output->crop));
	assert_ptr_equal(config_output(config, "a"), &config->display);
	assert_round_trip(config);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(later_sources_win),
		cmocka_unit_test(relative_paths_start_where_they_were_written),
		cmocka_unit_test(the_kernel_command_line_has_its_own_quotes),
		cmocka_unit_test(only_the_default_conf_may_be_absent),
		cmocka_unit_test(a_fifo_is_refused_and_not_waited_for),
		cmocka_unit_test(drop_ins_append_clear_and_define),
		cmocka_unit_test(an_output_overrides_the_display_in_any_order),
	};

	return cmocka_run_group_tests(tests, fixture_setup, fixture_teardown);
}
