/* Getting the console back from a daemon that dies. display_rescue_console() is here too. */
#ifndef FLIPBOOK_DISPLAY_RESCUE_H
#define FLIPBOOK_DISPLAY_RESCUE_H

/* Has a crash restore this VT; with -1, none. */
void rescue_on_crash(int fd);

#endif
