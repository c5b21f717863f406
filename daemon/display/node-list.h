/* The machine's nodes, in the order in which they were found, and what is done to all of them. */
#ifndef FLIPBOOK_DISPLAY_NODE_LIST_H
#define FLIPBOOK_DISPLAY_NODE_LIST_H

#include "daemon/display/node.h"

struct node_list {
	struct node *first;
};

#define NODE_FOREACH(name, list)                                                                   \
	for (struct node * (name) = (list)->first; (name); (name) = (name)->next)

/* The list owns the node from here on. */
void node_list_append(struct node_list *list, struct node *node);

/* Destroys the node. */
void node_list_remove(struct node_list *list, struct node *node);

struct node *node_list_find(const struct node_list *list, dev_t number);
bool node_list_has(const struct node_list *list, enum node_state state);
void node_list_update(struct node_list *list);
void node_list_pause(struct node_list *list);

/* Calls each node's `leave`. True if a picture stays on a screen, ours or a successor's. */
bool node_list_leave(struct node_list *list, bool keep);

/* `away`, unless it is NULL, is why none of the nodes that have screens is used. */
void node_list_describe(const struct node_list *list, const char *away, cJSON *devices,
			bool verbose);

#endif
