/* Numbers are read in millionths, so that what is printed reads back exactly. */
#ifndef FLIPBOOK_CONFIG_NUMBER_H
#define FLIPBOOK_CONFIG_NUMBER_H

#include <stdint.h>
#include <stdio.h>

#include "common/error.h"

double number_from_millionths(int64_t millionths);
void number_print_millionths(int64_t millionths, FILE *stream);
void number_print(double number, FILE *stream);

/* Always false. Sets the error only if the text starts with a number such as 1,500. */
bool number_refuse(const char *folded, struct error *error);

#endif
