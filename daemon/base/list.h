/*
 * A circular list whose items hold their own links, in a member named `link`. It stands in for
 * <sys/queue.h>, which musl lacks.
 */
#ifndef FLIPBOOK_BASE_LIST_H
#define FLIPBOOK_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>

/* Both the head of a list and an item's link. */
struct list {
	struct list *previous, *next;
};

static inline void list_init(struct list *head)
{
	head->previous = head->next = head;
}

static inline bool list_is_empty(const struct list *head)
{
	return head->next == head;
}

static inline void list_prepend(struct list *head, struct list *link)
{
	*link = (struct list){ head, head->next };
	head->next->previous = link;
	head->next = link;
}

static inline void list_append(struct list *head, struct list *link)
{
	*link = (struct list){ head->previous, head };
	head->previous->next = link;
	head->previous = link;
}

static inline void list_remove(struct list *link)
{
	link->previous->next = link->next;
	link->next->previous = link->previous;
}

__attribute__((nonnull)) static inline void *list_item(const struct list *head, struct list *link,
						       size_t offset)
{
	return link == head ? NULL : (char *)link - offset;
}

/* Each gives an item of `struct tag`, or NULL at the end of the list. */
#define list_first(head, tag) list_item_of(head, (head)->next, tag)
#define list_last(head, tag) list_item_of(head, (head)->previous, tag)
#define list_next(head, item, tag) list_item_of(head, (item)->link.next, tag)
#define list_item_of(head, at, tag) ((struct tag *)list_item(head, at, offsetof(struct tag, link)))

/* Declares `item`, as a pointer to the struct of the same name. */
#define list_for_each(item, head) list_for_each_as(item, item, head)

#define list_for_each_as(tag, item, head)                                                          \
	for (struct tag * (item) = list_first(head, tag); (item);                                  \
	     (item) = list_next(head, item, tag))

/* The body may remove and free `item`, but no other. */
#define list_for_each_safe(item, head)                                                             \
	for (struct item * (item) = list_first(head, item), *next_item;                            \
	     (item) && (next_item = list_next(head, item, item), true); (item) = next_item)

#endif
