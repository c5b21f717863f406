#include "daemon/config/array.h"

#include <stdlib.h>
#include <string.h>

void *array_grow(void *array, size_t count, size_t element_size)
{
	bool full = (count & (count - 1)) == 0;

	return full ? reallocarray(array, count ? 2 * count : 1, element_size) : array;
}

bool string_list_take(struct string_list *list, char *text)
{
	char **items = text ? array_grow(list->items, list->count, sizeof(*items)) : NULL;

	if (!items) {
		free(text);
		return false;
	}
	items[list->count++] = text;
	list->items = items;
	return true;
}

bool string_list_add_all(struct string_list *list, const struct string_list *more)
{
	for (size_t i = 0; i < more->count; i++) {
		if (!string_list_take(list, strdup(more->items[i])))
			return false;
	}
	return true;
}

void string_list_finish(struct string_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->items[i]);
	free(list->items);
	*list = (struct string_list){ 0 };
}
