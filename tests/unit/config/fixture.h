/* Confs in a scratch folder, which is the working directory while a group runs. */
#ifndef FLIPBOOK_TESTS_CONFIG_FIXTURE_H
#define FLIPBOOK_TESTS_CONFIG_FIXTURE_H

#include "daemon/config/config.h"
#include "tests/unit/unit.h"

#define DEFAULT_ANIMATION "/default.gif"

/* Of the last load. Like every result here, they last until the next one. */
extern struct string_list faults;

int fixture_setup(void **state);
int fixture_teardown(void **state);

void write_bytes(const char *path, const void *data, size_t size);
void write_text(const char *path, const char *text);

const struct config *load_sources(struct config_sources sources);

/* As the file a.conf. */
const struct config *load_bytes(const void *data, size_t size);
const struct config *load(const char *format, ...) PRINTF_LIKE(1);

/* What config_print() gives, with the scratch folder as "~". */
const char *printed(const struct config *config);

/* `path` with the scratch folder as "~". */
const char *shortened(const char *path);

void assert_contains(const char *text, const char *part);
void assert_no_faults(void);
void assert_one_fault(const char *place, const char *part);

/* That the printed form loads to the same again. This is a load. */
void assert_round_trip(const struct config *config);

#endif
