#include "daemon/display/node-list.h"

#include "daemon/display/describe.h"

struct node *node_list_find(const struct list *list, dev_t number)
{
	list_for_each(node, list) {
		if (node->number == number)
			return node;
	}
	return NULL;
}

bool node_list_has(const struct list *list, enum node_state state)
{
	list_for_each(node, list) {
		if (node->state == state)
			return true;
	}
	return false;
}

/* Cards go first, since what they find decides whether a framebuffer is used. */
void node_list_update(struct list *list)
{
	bool kms_has_screens = false;

	list_for_each(node, list) {
		if (node->type != &card_type)
			continue;
		node->type->update(node);
		kms_has_screens |= node->state != NODE_IDLE && node->state != NODE_FAILED;
	}
	list_for_each(node, list) {
		if (node->type == &card_type)
			continue;
		node->due |= node->kms_has_screens != kms_has_screens;
		node->kms_has_screens = kms_has_screens;
		node->type->update(node);
	}
}

void node_list_pause(struct list *list)
{
	list_for_each(node, list) {
		node->type->pause(node);
		node->due = true;
	}
}

bool node_list_leave(struct list *list, bool keep)
{
	bool picture_stays = false;

	list_for_each(node, list) {
		node->picture_stays = node->type->leave(node, keep);
		picture_stays |= node->picture_stays;
	}
	return picture_stays;
}

void node_list_describe(const struct list *list, const char *away, cJSON *devices, bool verbose)
{
	list_for_each(node, list) {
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
