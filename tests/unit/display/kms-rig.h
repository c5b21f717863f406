/* A viewer on the fake card, with uevents that the test sends in libudev's place. */
#ifndef FLIPBOOK_TESTS_KMS_RIG_H
#define FLIPBOOK_TESTS_KMS_RIG_H

#include "tests/unit/display/fake-card.h"
#include "tests/unit/display/viewer.h"

int rig_set_up(void **state);
int rig_tear_down(void **state);

#define rig_test(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

void rig_start(void);

/* Starts, and waits until the first picture is on that many outputs. Zeroes the counts of resets,
 * commits and flips. */
void rig_light(unsigned outputs);

void rig_send_hotplug(void);

#endif
