/* What is done to all of the machine's nodes, which are listed in the order they were found. */
#ifndef FLIPBOOK_DISPLAY_NODE_LIST_H
#define FLIPBOOK_DISPLAY_NODE_LIST_H

#include "daemon/display/node.h"

struct node *node_list_find(const struct list *list, dev_t number);
bool node_list_has(const struct list *list, enum node_state state);
void node_list_update(struct list *list);
void node_list_pause(struct list *list);

/* Calls each node's `leave`. True if a picture stays on a screen, ours or a successor's. */
bool node_list_leave(struct list *list, bool keep);

/* `away`, unless it is NULL, is why none of the nodes that have screens is used. */
void node_list_describe(const struct list *list, const char *away, cJSON *devices, bool verbose);

#endif
