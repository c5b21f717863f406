#ifndef FLIPBOOK_COMMON_VERSION_H
#define FLIPBOOK_COMMON_VERSION_H

/* What --version prints, with the acknowledgement that the GIF specification asks for. */
void version_print(const char *program);

#endif
