/* The library ends some messages with "; run again with OPTIONS". This turns that ending into the
 * whole command, ready to be pasted into a shell. */
#ifndef STEIN_CLI_ADVICE_H
#define STEIN_CLI_ADVICE_H

/* Prints any message of the library. `command` is the user's, and ends with NULL. */
void complain_with_command(const char *message, const char *const *command);

#endif
