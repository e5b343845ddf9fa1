const CHECK_MS = 200;

/**
 * npm passes a signal to the shell that runs its script. Some shells, such as Debian's, die without passing it on, so
 * a process that loses its parent takes that as SIGTERM.
 */
export function stopWithParent(): void {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, CHECK_MS).unref();
}
