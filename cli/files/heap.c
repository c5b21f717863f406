#include "cli/files/files.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>

#define HUGE_PAGE ((size_t)2 << 20)
#define STRETCH (15 * HUGE_PAGE)

void heap_use_huge_pages(void)
{
#ifdef M_MMAP_THRESHOLD
	/* Have the heap grow by a stretch that it then keeps, and serves large blocks from. */
	if (mallopt(M_MMAP_THRESHOLD, STRETCH + HUGE_PAGE) != 1 ||
	    mallopt(M_TRIM_THRESHOLD, -1) != 1)
		return;

	char *stretch = malloc(STRETCH);
	if (!stretch)
		return;

	size_t unaligned = HUGE_PAGE - (uintptr_t)stretch % HUGE_PAGE;
	static void *volatile padding;

	madvise(stretch + unaligned, STRETCH - HUGE_PAGE, MADV_HUGEPAGE);
	free(stretch);
	/* What lies before the first huge page is taken, so that nothing else lands there. */
	padding = malloc(unaligned);
	(void)padding;
#endif
}
