#include <string.h>

#include "tests/unit/config/fixture.h"

static struct error error;

static struct config *with(const struct config *config, const char *assignment)
{
	return config_with(config, (char *[]){ (char *)assignment }, 1, &error);
}

static void a_copy_keeps_everything_and_stands_alone(void **state)
{
	const struct config *original = load(
		"[animation]\nintro = a\n[display]\ndevice = drm:/b\nplaylist = p\n[output A]\n"
		"rotate = 0\n[playlist p]\nitem = c for 1s\nwhen = Mon\n[control]\ngroup = d");
	struct config *copy = config_with(original, NULL, 0, &error);
	char before[2000];

	snprintf(before, sizeof(before), "%s", printed(original));
	load("\n");
	assert_string_equal(printed(copy), before);
	config_destroy(copy);
}

static void outputs_follow_the_display_but_for_their_own_keys(void **state)
{
	char *assignments[] = { "display.scale=none", "display.rotate=180",
				"Output.a.b.MARGIN = 5" };
	const struct config *before = load("[output A]\nrotate = 90");
	struct config *after = config_with(before, assignments, 3, &error);

	assert_int_equal(config_output(after, "A")->scale, SCALE_NONE);
	assert_int_equal(config_output(after, "A")->rotate, 90);
	assert_int_equal(config_output(after, "a.b")->rotate, 180);
	assert_true(config_output(after, "a.b")->margin.value == 5);
	assert_int_equal(config_output(before, "A")->scale, SCALE_FIT);
	config_destroy(after);
}

static void one_wrong_assignment_refuses_all(void **state)
{
	static char *const wrong[][2] = {
		{ "display.scale", "SECTION.KEY=VALUE" },
		{ "scale=a.b", "SECTION.KEY=VALUE" },
		{ "display.scale=fil", "display.scale=fil: scale cannot be \"fil\"" },
		{ "output.rotate=90", "output.NAME.KEY=VALUE" },
		{ "display.playlist=gone", "there is no [playlist gone]" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		char *assignments[] = { "animation.loop=2", wrong[i][0] };

		assert_null(config_with(load("\n"), assignments, 2, &error));
		assert_contains(error.text, wrong[i][1]);
	}
}

static void a_playlist_may_be_named_before_it_is_made(void **state)
{
	char *assignments[] = { "display.playlist=p", "playlist.p.item=a=b.gif for 2s" };
	struct config *config = config_with(load("\n"), assignments, 2, &error);

	assert_contains(printed(config), "[playlist p]\nitem = ~/a=b.gif for 2s\n");
	config_destroy(config);
}

static void a_fault_of_the_conf_does_not_block_set(void **state)
{
	struct config *config = with(load("[display]\nplaylist = gone"), "animation.loop=2");

	assert_non_null(config);
	config_destroy(config);
}

static void no_spelling_gets_round_privilege(void **state)
{
	static const char *const privileged[] = {
		"animation.file=/a",     "animation.intro=/a",         "animation.outro=/a",
		"animation.shutdown=/a", "display.device=drm",         "display.vt=1",
		"overlay.font=/a",       "playlist.p.item=/a",         "control.socket=/a",
		"control.group=a",       " ANIMATION . File =/a",      "playlist p.q.ITEM=",
		"animation.ｆｉｌｅ=/a", "\ufeffcontrol\u00a0.group=", "animation..file=/a",
	};
	static const char *const harmless[] = {
		"display.scale=fill",
		"output.file.rotate=90",
		"playlist.item.order=shuffle",
		"power.on=Mon",
	};

	for (size_t i = 0; i < ARRAY_SIZE(privileged); i++)
		assert_true(config_is_privileged(privileged[i]));
	for (size_t i = 0; i < ARRAY_SIZE(harmless); i++)
		assert_false(config_is_privileged(harmless[i]));
}

static void a_value_cannot_carry_a_second_key(void **state)
{
	assert_null(with(load("\n"), "display.scale=fit\n[animation]\nfile=/a"));
	assert_null(with(load("\n"), "output.a]\n[animation.scale=fit"));
}

static void setting_the_same_again_adds_nothing(void **state)
{
	struct config *config = with(load("[power]\non = Mon"), "power.on=monday");

	assert_int_equal(config->power_on.count, 1);
	config_destroy(config);
}

/* Sets batches of PREFIX<number>SUFFIX until one is refused. */
static void assert_growth_ends(const char *prefix, const char *suffix)
{
	struct config *config = with(load("\n"), "animation.loop=1");
	char texts[128][80], *batch[ARRAY_SIZE(texts)];

	for (int number = 2000; config;) {
		for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
			snprintf(texts[i], sizeof(texts[i]), "%s%d%s", prefix, number++, suffix);
			batch[i] = texts[i];
		}
		assert_in_range(number, 0, 4000);

		struct config *next = config_with(config, batch, ARRAY_SIZE(batch), &error);
		config_destroy(config);
		config = next;
	}
	assert_contains(error.text, "limit");
}

static void what_anyone_may_set_has_a_limit(void **state)
{
	assert_growth_ends("output.", ".rotate=90");
	assert_growth_ends("playlist.", ".order=shuffle");
	assert_growth_ends("power.on=", "-01-01");
}

static void the_limits_do_not_multiply(void **state)
{
	char names[2100] = "display.playlist=";

	for (size_t i = strlen(names); i < 2000; i++)
		names[i] = i % 2 ? 'p' : ' ';
	assert_null(
		with(load("[playlist p]\n[output A]\n[output B]\n[output C]\n[output D]"), names));
	assert_contains(error.text, "limit of 4096");
}

static void a_difference_has_the_effects_of_its_keys_and_no_others(void **state)
{
	static const struct {
		const char *assignment;
		unsigned effects, on_a;
	} cases[] = {
		{ "display.margin=5%", EFFECT_NONE, EFFECT_NONE },
		{ "display.device=drm:/b", EFFECT_NONE, EFFECT_NONE },
		{ "animation.quit-timeout=1s", EFFECT_NONE, EFFECT_NONE },
		{ "animation.speed=2", EFFECT_PACE, EFFECT_NONE },
		{ "animation.outro=/o", EFFECT_CONTENT, EFFECT_NONE },
		{ "display.device=drm:/c", EFFECT_DEVICE, EFFECT_NONE },
		{ "display.margin=5", EFFECT_VIEW, EFFECT_VIEW },
		{ "display.rotate=180", EFFECT_VIEW, EFFECT_NONE },
		{ "output.A.mode=4x4", EFFECT_MODE, EFFECT_MODE },
		{ "output.B.offset=1,1", EFFECT_VIEW, EFFECT_NONE },
		{ "output.B.playlist=p", EFFECT_CONTENT, EFFECT_NONE },
		{ "overlay.font=/f", EFFECT_FONT, EFFECT_FONT },
		{ "playlist.p.item=/d", EFFECT_CONTENT, EFFECT_NONE },
		{ "playlist.p.when=Tue", EFFECT_CONTENT, EFFECT_NONE },
		{ "playlist.q.order=listed", EFFECT_CONTENT, EFFECT_NONE },
		{ "control.group=g", EFFECT_GROUP, EFFECT_NONE },
	};
	const struct config *before = load("[display]\ndevice = drm:/b\nmargin = 5%%\n[output A]\n"
					   "rotate = 90\n[playlist p]\nitem = c\nwhen = Mon");

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct config *after = with(before, cases[i].assignment);

		if (config_diff(before, after) != cases[i].effects ||
		    config_diff(after, before) != cases[i].effects ||
		    config_diff_output(before, after, "A") != cases[i].on_a)
			fail_msg("%s", cases[i].assignment);
		config_destroy(after);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_copy_keeps_everything_and_stands_alone),
		cmocka_unit_test(outputs_follow_the_display_but_for_their_own_keys),
		cmocka_unit_test(one_wrong_assignment_refuses_all),
		cmocka_unit_test(a_playlist_may_be_named_before_it_is_made),
		cmocka_unit_test(a_fault_of_the_conf_does_not_block_set),
		cmocka_unit_test(no_spelling_gets_round_privilege),
		cmocka_unit_test(a_value_cannot_carry_a_second_key),
		cmocka_unit_test(setting_the_same_again_adds_nothing),
		cmocka_unit_test(what_anyone_may_set_has_a_limit),
		cmocka_unit_test(the_limits_do_not_multiply),
		cmocka_unit_test(a_difference_has_the_effects_of_its_keys_and_no_others),
	};

	return cmocka_run_group_tests(tests, fixture_setup, fixture_teardown);
}
