/*
 * A VT's device node, and the state that we leave in the kernel through it.
 *
 * That state outlives a daemon that dies, and the kernel does not say whose it is. So a claim is
 * recognised by the signals that it asks for, and a living claimant by its lock on the node.
 */
#ifndef FLIPBOOK_DISPLAY_TTY_H
#define FLIPBOOK_DISPLAY_TTY_H

#include <signal.h>
#include <stdbool.h>

#define TTY_RELEASE_SIGNAL (SIGRTMIN + 4)
#define TTY_ACQUIRE_SIGNAL (SIGRTMIN + 5)
#define TTY_HOLDER_SIGNAL SIGURG /* ignored by default */

/* The VT that the conf's `vt` means: by default stdin's, else the active one. -1 with errno. */
int tty_choose(int wanted);

/* For reading too where that is allowed. -1 with errno on failure. */
int tty_open(int number);

/* A hang-up makes a descriptor useless. This opens the VT again under the same descriptor. */
void tty_revive(int fd, int number);

/* The number of the active VT, as any VT's descriptor can tell, or -1. */
int tty_active(int fd);

/* Asks for a switch, and gives it a moment to happen. False with errno if it is refused. */
bool tty_switch_to(int fd, int number);

/* Agrees to the switch that was signalled. False if none is pending. */
bool tty_allow_switch(int fd);

/*
 * Has switches signalled to this process, and records the VT to return to, or 0. False with errno
 * on failure.
 */
bool tty_claim(int fd, int previous);

/* The VT that the last claim or hold recorded, or 0. */
int tty_previous(int fd);

/* Whether the last claim was a flipbookd's, living or not. */
bool tty_is_claimed(int fd);

/* As above, and no flipbookd is alive on this VT but, perhaps, the caller. */
bool tty_is_claimed_by_no_other(int fd);

/* Whether no program, ours or another, has switches signalled to it. */
bool tty_is_unclaimed(int fd);

bool tty_is_graphical(int fd);
bool tty_set_graphical(int fd, bool graphical);

/* Ends a claim or a hold: text mode, and switches need nobody's consent. */
void tty_restore(int fd);

/* As above, and returns to the recorded VT if this one is active. Safe in a signal handler. */
void tty_give_back(int fd);

/* Turns a claim into a hold by this process, which the next daemon may take over. */
void tty_hold(int fd);

/* Shows that the holder is alive. To be repeated after tty_revive(). */
void tty_renew_hold(int fd);

/* Whether the last claim was a holder's, living or not. */
bool tty_is_held(int fd);

/* As above, and the holder has died. */
bool tty_is_held_by_nobody(int fd);

#endif
