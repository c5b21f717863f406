/*
 * For LD_PRELOAD. It counts a program's allocations and system calls, and fails the one whose turn
 * it is. The counts are in the file that FAULTS_FILE names, which the test maps too.
 *
 * Allocations are wrapped in front of the sanitizer's, so that it still finds leaks and misuse.
 * System calls are caught with seccomp, which also sees those that libc makes for itself, and
 * unlike ptrace leaves the leak checker able to run.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "common/macros.h"

#define UNSUPPORTED 77

struct counter {
	_Atomic int64_t calls;
	_Atomic int64_t failing; /* the value of `calls` at which one fails */
};

static struct shared {
	struct counter allocations, system_calls;
	_Atomic int64_t failed_system_call; /* its number */
} * shared;

/* The sanitizer gives up if its own calls fail. */
static _Thread_local bool exempt __attribute__((tls_model("initial-exec")));

static bool must_fail(struct counter *counter)
{
	return ++counter->calls == counter->failing;
}

static bool allocation_fails(void)
{
	if (!shared || exempt || !must_fail(&shared->allocations))
		return false;
	errno = ENOMEM;
	return true;
}

#define NEXT(name)                                                                                 \
	__extension__({                                                                            \
		static __typeof__(name) *next;                                                     \
		next ? next : (next = dlsym(RTLD_NEXT, #name));                                    \
	})

void *malloc(size_t size)
{
	return allocation_fails() ? NULL : NEXT(malloc)(size);
}

void *calloc(size_t count, size_t size)
{
	return allocation_fails() ? NULL : NEXT(calloc)(count, size);
}

void *realloc(void *old, size_t size)
{
	return allocation_fails() ? NULL : NEXT(realloc)(old, size);
}

void *reallocarray(void *old, size_t count, size_t size)
{
	return allocation_fails() ? NULL : NEXT(reallocarray)(old, count, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
	return allocation_fails() ? NULL : NEXT(aligned_alloc)(alignment, size);
}

int posix_memalign(void **memory, size_t alignment, size_t size)
{
	return allocation_fails() ? ENOMEM : NEXT(posix_memalign)(memory, alignment, size);
}

char *strdup(const char *text)
{
	return allocation_fails() ? NULL : NEXT(strdup)(text);
}

char *strndup(const char *text, size_t length)
{
	return allocation_fails() ? NULL : NEXT(strndup)(text, length);
}

int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes)
{
	exempt = true;
	int result = NEXT(pthread_getattr_np)(thread, attributes);
	exempt = false;
	return result;
}

/* Calls that always succeed when used rightly, and that nobody can be asked to check. */
static const int infallible[] = {
	SYS_close,
	SYS_exit,
	SYS_exit_group,
	SYS_futex,
	SYS_getegid,
	SYS_geteuid,
	SYS_getgid,
	SYS_getpid,
	SYS_gettid,
	SYS_getuid,
	SYS_madvise,
	SYS_munmap,
	SYS_rseq,
	SYS_rt_sigaction,
	SYS_rt_sigprocmask,
	SYS_rt_sigreturn,
	SYS_umask,
	SYS_clock_gettime,
	SYS_gettimeofday,
	SYS_sched_getaffinity,
	SYS_set_robust_list,
	SYS_sigaltstack,
};

static struct {
	uintptr_t start, end;
} libc_code;

static int find_libc_code(struct dl_phdr_info *object, size_t size, void *unused)
{
	for (int i = 0; i < object->dlpi_phnum && strstr(object->dlpi_name, "/libc.so"); i++) {
		if (object->dlpi_phdr[i].p_flags & PF_X) {
			libc_code.start = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr;
			libc_code.end = libc_code.start + object->dlpi_phdr[i].p_memsz;
		}
	}
	return 0;
}

static bool is_eventfd(uint64_t fd)
{
	char link[48], target[32] = "";

	snprintf(link, sizeof(link), "/proc/self/fd/%d", (int)fd);
	return readlink(link, target, sizeof(target) - 1) > 0 && strstr(target, "[eventfd]");
}

static bool system_call_fails(const struct seccomp_data *call)
{
	for (size_t i = 0; i < ARRAY_SIZE(infallible); i++) {
		if (call->nr == infallible[i])
			return false;
	}
	/* The log is where the test looks for the message. */
	if ((call->nr == SYS_write || call->nr == SYS_writev) && call->args[0] == STDERR_FILENO)
		return false;
	if ((call->nr == SYS_write || call->nr == SYS_read) && is_eventfd(call->args[0]))
		return false;
	if (!must_fail(&shared->system_calls))
		return false;
	shared->failed_system_call = call->nr;
	return true;
}

static _Atomic int listener = -1;

static void *supervise(void *unused)
{
	while (listener < 0)
		sched_yield();
	for (;;) {
		struct seccomp_notif call = { 0 };

		if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call) < 0)
			continue;

		struct seccomp_notif_resp answer = { .id = call.id };
		if (system_call_fails(&call.data))
			answer.error = call.data.nr == SYS_mmap ? -ENOMEM : -EIO;
		else
			answer.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
		ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &answer);
	}
}

/* Only libc's calls go to the supervisor: the sanitizer and the loader make theirs directly. */
static int install_filter(void)
{
	const uint32_t address = offsetof(struct seccomp_data, instruction_pointer);
	const uint32_t low_half = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 4;
	struct sock_filter steps[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, address + low_half),
		BPF_STMT(BPF_ALU | BPF_SUB | BPF_K, (uint32_t)libc_code.start),
		BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, (uint32_t)(libc_code.end - libc_code.start), 1,
			 0),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { ARRAY_SIZE(steps), steps };

	if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) < 0)
		return -1;
	return (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER,
			    &filter);
}

static bool catch_system_calls(void)
{
	sigset_t all, before;
	pthread_t supervisor;

	dl_iterate_phdr(find_libc_code, NULL);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	/* The filter binds this thread and its later children, so the supervisor comes first. */
	int failure = pthread_create(&supervisor, NULL, supervise, NULL);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (failure)
		return false;
	listener = install_filter();
	return listener >= 0;
}

__attribute__((constructor)) static void start(void)
{
	const char *path = getenv("FAULTS_FILE");
	int fd = path ? open(path, O_RDWR) : -1;
	void *memory = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (memory == MAP_FAILED)
		abort();
	close(fd);
	exempt = true;
	shared = memory;
	if (getenv("FAULTS_IN_SYSTEM_CALLS") && !catch_system_calls())
		_exit(UNSUPPORTED);
	exempt = false;
}
