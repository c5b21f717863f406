#include "daemon/display/node-list.h"

#include "daemon/display/describe.h"

/* The pointer that leads to `node`; for NULL, the list's end. */
static struct node **link_to(struct node_list *list, const struct node *node)
{
	struct node **link = &list->first;

	while (*link != node)
		link = &(*link)->next;
	return link;
}

void node_list_append(struct node_list *list, struct node *node)
{
	*link_to(list, NULL) = node;
}

void node_list_remove(struct node_list *list, struct node *node)
{
	*link_to(list, node) = node->next;
	node_destroy(node);
}

struct node *node_list_find(const struct node_list *list, dev_t number)
{
	NODE_FOREACH(node, list) {
		if (node->number == number)
			return node;
	}
	return NULL;
}

bool node_list_has(const struct node_list *list, enum node_state state)
{
	NODE_FOREACH(node, list) {
		if (node->state == state)
			return true;
	}
	return false;
}

/* Cards go first, since what they find decides whether a framebuffer is used. */
void node_list_update(struct node_list *list)
{
	bool kms_has_screens = false;

	NODE_FOREACH(node, list) {
		if (node->type != &card_type)
			continue;
		node->type->update(node);
		kms_has_screens |= node->state != NODE_IDLE && node->state != NODE_FAILED;
	}
	NODE_FOREACH(node, list) {
		if (node->type == &card_type)
			continue;
		node->due |= node->kms_has_screens != kms_has_screens;
		node->kms_has_screens = kms_has_screens;
		node->type->update(node);
	}
}

void node_list_pause(struct node_list *list)
{
	NODE_FOREACH(node, list) {
		node->type->pause(node);
		node->due = true;
	}
}

bool node_list_leave(struct node_list *list, bool keep)
{
	bool picture_stays = false;

	NODE_FOREACH(node, list) {
		node->picture_stays = node->type->leave(node, keep);
		picture_stays |= node->picture_stays;
	}
	return picture_stays;
}

void node_list_describe(const struct node_list *list, const char *away, cJSON *devices,
			bool verbose)
{
	NODE_FOREACH(node, list) {
		struct device_description device = {
			.path = node->path,
			.backend = node->type->backend,
			.driver = *node->driver ? node->driver : NULL,
			.reason = away && node->state != NODE_IDLE ? away : node->reason,
			.used = node->state == NODE_IN_USE,
		};

		if (verbose)
			node->type->inspect(node, &device);
		node->type->describe(node, describe_device(devices, &device));
	}
}
