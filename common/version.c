#include "common/version.h"

#include <stdio.h>

#include "build-info.h"

void version_print(const char *program)
{
	printf("%s %s\n", program, FLIPBOOK_VERSION);
	puts("The Graphics Interchange Format(c) is the Copyright property of CompuServe\n"
	     "Incorporated. GIF(sm) is a Service Mark property of CompuServe Incorporated.");
}
