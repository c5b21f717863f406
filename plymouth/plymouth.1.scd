plymouth(1)

# NAME

plymouth - steer flipbook's boot splash as Plymouth's client would

# SYNOPSIS

*plymouth* [*--wait*] [_command_ [_option_...]]

# DESCRIPTION

For the scripts and display managers that expect Plymouth. *plymouth --help* lists the commands,
and _/usr/share/doc/flipbook/boot-splash.md.gz_ says what each does. Only root is served.

Answers are printed with no newline. A question lasts until it is answered or this process ends.
A quit waits for the splash to end. Every other command fails if the splash is silent for five
seconds.

*--rescue*=_command_ is flipbook's own, for *ask-for-password* in an initramfs. If no splash runs,
or it dies before it answers, the shell command is run and the question is asked on _/dev/console_.

# EXIT STATUS

0 if it was done, 1 if it was refused or cancelled or no splash runs, and 2 for a wrong call.
*quit* and *--wait* succeed when no splash runs.

# SEE ALSO

*flipbook*(1), *flipbookd*(8)
