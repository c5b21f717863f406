/* A viewer on the fake card, with uevents that the test sends in libudev's place. */
#ifndef FLIPBOOK_TESTS_KMS_RIG_H
#define FLIPBOOK_TESTS_KMS_RIG_H

#include "tests/unit/display/fake-card.h"
#include "tests/unit/display/viewer.h"

#define FOREIGN_FB 9999
#define RIG_PATCH ((struct rect){ 10, 20, 30, 40 })

int rig_set_up(void **state);
int rig_tear_down(void **state);

#define rig_test(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

void rig_start(void);

/* Starts, and waits until the first picture is on that many outputs. Zeroes the counts of resets,
 * commits and flips. */
void rig_light(unsigned outputs);

void rig_send_hotplug(void);
void rig_send_removal(void);
void rig_send_arrival(void);

/* Moves the clocks forward, and turns the loop once. */
void rig_skip_time(int seconds);

bool shows(const struct fake_connector *connector, int width, int height);

/* Lights the connector in its mode of that index, with FOREIGN_FB. */
void light_by_firmware(struct fake_connector *connector, int crtc, int mode);

/* Presents RIG_PATCH. */
void present_and_wait(struct output *output);

#endif
