#include "daemon/config/array.h"

#include <stdlib.h>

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

void string_list_finish(struct string_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->items[i]);
	free(list->items);
	*list = (struct string_list){ 0 };
}
