// SPDX-License-Identifier: GPL-2.0

#include <grp.h>
#include <pwd.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "base/sweeper.h"
#include "base/sysfs.h"
#include "commands.h"
#include "console/terminals.h"
#include "panel/loan.h"

/* The shell's statuses */
#define CANNOT_RUN	126
#define NOT_FOUND	127
#define BY_SIGNAL	128

static const char help[] =
	"Usage: nhd-oled lend [OPTION...] -- COMMAND...\n"
	"       nhd-oled lend [OPTION...] [--end]\n"
	"Give the panel's bus and pins to a program that drives the chip itself, and take them\n"
	"back when it ends. Under sudo, it runs as you. Without a COMMAND, the panel is lent\n"
	"until --end.";

/* Return false after a message if this process cannot become the user who called sudo. */
static bool become_caller(void)
{
	const char *number = getenv("SUDO_UID");
	const struct passwd *user;

	if (!number)
		return true;
	user = getpwuid(atol(number));
	if (!user)
		return !fail("sudo's user %s is not known", number);
	if (initgroups(user->pw_name, user->pw_gid) || setgid(user->pw_gid) || setuid(user->pw_uid))
		return !fail_errno("cannot become %s", user->pw_name);
	setenv("HOME", user->pw_dir, true);
	setenv("USER", user->pw_name, true);
	setenv("LOGNAME", user->pw_name, true);
	return true;
}

static int execute(char * const *command, const char *panel)
{
	bool is_missing;

	if (!become_caller())
		return CANNOT_RUN;
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	setenv(LOAN_VARIABLE, panel, true);
	execvp(*command, command);
	is_missing = errno == ENOENT;
	note("cannot run %s: %s", *command, strerror(errno));
	return is_missing ? NOT_FOUND : CANNOT_RUN;
}

/* Run the command, and pass signals on to it. Return its status, as a shell does. */
static int run(char * const *command, const char *panel)
{
	static const int wanted[] = { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2 };
	sigset_t signals, before;
	siginfo_t came;
	pid_t child;
	int status;

	sigemptyset(&signals);
	for (int i = 0; i < ARRAY_SIZE(wanted); i++)
		sigaddset(&signals, wanted[i]);
	sigprocmask(SIG_BLOCK, &signals, &before);
	child = fork();
	if (child < 0)
		return -fail_errno("cannot start a process");
	if (!child) {
		sigprocmask(SIG_SETMASK, &before, NULL);
		_exit(execute(command, panel));
	}
	/* A terminal's Ctrl+C comes from the kernel, and has reached the command already. */
	while (!waitpid(child, &status, WNOHANG))
		if (sigwaitinfo(&signals, &came) > 0 && came.si_code == SI_USER)
			kill(child, came.si_signo);
	return WIFSIGNALED(status) ? BY_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

/* A console that cannot be placed gets a message, and is no fault of the loan. */
static int take_back(void *loan)
{
	if (loan_end(loan))
		return FAILED;
	arrange();
	return 0;
}

static int lend(const char *name, char * const *command)
{
	struct loan *loan __autofree = NULL;
	struct panel panel;
	int status;

	if (panel_find(name, &panel))
		return FAILED;
	loan = loan_new(&panel);
	if (!loan)
		return FAILED;
	if (!*command) {
		status = loan_start(loan);
		if (status)
			take_back(loan);
		return status;
	}
	if (sweeper_start(take_back, loan))
		return FAILED;
	status = loan_start(loan) ? EXIT_FAILURE : run(command, panel.name);
	if (sweeper_finish() && !status)
		status = EXIT_FAILURE;
	exit(status);
}

/* A service runs this also when its "lend" has failed, so no loan is no fault. */
static int end(const char *name)
{
	glob_t loans __autoglob = sysfs_glob(LOANS "/*");

	char *names __autofree = panel_lent_names();
	struct loan *loan __autofree = NULL;
	struct panel panel;

	if (!names)
		return 0;
	if (!name && loans.gl_pathc > 1)
		return fail("several panels are lent: choose with --panel from %s", names);
	if (name && (strchr(name, '/') || access(PATH_OF(LOANS "/%s", name), F_OK)))
		return panel_find(name, &panel);
	loan = loan_open(name ?: names);
	return loan ? take_back(loan) : FAILED;
}

int cmd_lend(int argc, char **argv)
{
	const char *name = NULL;
	bool ends = false;
	const struct option_row options[] = {
		OPTION(0, "end", &ends, "take the panel back"),
		PANEL_OPTION(&name),
		{ }
	};
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret == HELPED ? ret : bad_usage("put -- before the command");
	if (ends && argv[optind])
		return bad_usage("--end takes no command");
	if (geteuid())
		return fail("only root can lend a panel: run it with sudo");
	return ends ? end(name) : lend(name, argv + optind);
}
