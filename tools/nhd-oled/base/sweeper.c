// SPDX-License-Identifier: GPL-2.0

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "report.h"
#include "sweeper.h"

static pid_t sweeper;
/* The sweeper waits for the end of a pipe, of which the command has this side. */
static int lifeline = -1;

int sweeper_start(int (*sweep)(void *data), void *data)
{
	sigset_t all, before;
	int ends[2];
	char byte;

	fflush(NULL);
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	sweeper = pipe2(ends, O_CLOEXEC) ? -1 : fork();
	if (!sweeper) {
		/* What kills the command by its group or by its name must miss this process. */
		setsid();
		prctl(PR_SET_NAME, "oled-sweeper");
		close(ends[1]);
		_exit(read(ends[0], &byte, 1) || sweep(data));
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (sweeper < 0)
		return fail_errno("cannot start a process");
	close(ends[0]);
	lifeline = ends[1];
	return 0;
}

int sweeper_finish(void)
{
	int status;

	close(lifeline);
	return waitpid(sweeper, &status, 0) < 0 || status ? FAILED : 0;
}
