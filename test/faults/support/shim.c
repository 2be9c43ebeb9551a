/*
 * Preloaded into a test's child process, to see and fail the calls that SQLite makes in one folder.
 * The child steers it through its own environment:
 *
 *   SHIM_FOLDER   calls on this folder and on keyring files in it are watched
 *   SHIM_TRACE    the file that gets a line for each call that took effect
 *   SHIM_LEFT     how many calls pass before one fails; it counts down, and is negative once one has
 *   SHIM_CODE     ENOSPC fails that one call, EIO every later one too
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int is_watched(const char *path) {
  const char *folder = getenv("SHIM_FOLDER");
  if (!folder || strncmp(path, folder, strlen(folder)) != 0) return 0;
  path += strlen(folder);
  return *path == '\0' || strncmp(path, "/keyring", 8) == 0;
}

static const char *path_of(int fd, char *path) {
  char link[64];
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  ssize_t length = getenv("SHIM_FOLDER") ? readlink(link, path, PATH_MAX - 1) : 0;
  path[length > 0 ? length : 0] = '\0';
  return path;
}

static int must_fail(void) {
  if (!getenv("SHIM_LEFT")) return 0;
  int left = atoi(getenv("SHIM_LEFT")), lasts = strcmp(getenv("SHIM_CODE"), "EIO") == 0;
  char next[16];
  snprintf(next, sizeof next, "%d", left - 1);
  setenv("SHIM_LEFT", next, 1);
  errno = lasts ? EIO : ENOSPC;
  return left == 0 || (left < 0 && lasts);
}

/* Returns whether the call is to fail. If not, it is traced: it cannot fail by itself in these tests. */
static int intercept(const char *op, const char *path, long position, const void *bytes, size_t count) {
  if (!is_watched(path)) return 0;
  if (must_fail()) return 1;
  FILE *trace = fopen(getenv("SHIM_TRACE"), "a");
  fprintf(trace, "%s\t%s\t%ld\t%zu\n", op, path, position, count);
  fwrite(bytes, 1, count, trace);
  fclose(trace);
  return 0;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  mode_t mode = va_arg(rest, mode_t);
  va_end(rest);
  int creates = (flags & O_CREAT) && access(path, F_OK) != 0;
  return creates && intercept("create", path, 0, "", 0) ? -1 : REAL(open64)(path, flags, mode);
}

int open(const char *path, int flags, ...) __attribute__((alias("open64")));

ssize_t pwrite64(int fd, const void *bytes, size_t count, off64_t position) {
  char path[PATH_MAX];
  return intercept("write", path_of(fd, path), position, bytes, count) ? -1 : REAL(pwrite64)(fd, bytes, count, position);
}

ssize_t pwrite(int fd, const void *bytes, size_t count, off_t position) __attribute__((alias("pwrite64")));

int ftruncate64(int fd, off64_t length) {
  char path[PATH_MAX];
  return intercept("truncate", path_of(fd, path), length, "", 0) ? -1 : REAL(ftruncate64)(fd, length);
}

int ftruncate(int fd, off_t length) __attribute__((alias("ftruncate64")));

int fsync(int fd) {
  char path[PATH_MAX];
  return intercept("sync", path_of(fd, path), 0, "", 0) ? -1 : REAL(fsync)(fd);
}

int fdatasync(int fd) __attribute__((alias("fsync")));

int unlink(const char *path) {
  return intercept("delete", path, 0, "", 0) ? -1 : REAL(unlink)(path);
}
