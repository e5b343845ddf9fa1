/**
 * Work that waits for a database where its facts are stored, and runs straight through where they are in memory. An
 * async function could not do the second, which the search for a justification does thousands of times.
 */
export type Task<T> = Generator<Promise<unknown>, T, unknown>;

export function* wait<T>(promise: Promise<T>): Task<T> {
  return (yield promise) as T;
}

// oxlint-disable-next-line require-yield -- It has nothing to wait for.
export function* done<T>(result: T): Task<T> {
  return result;
}

export async function run<T>(task: Task<T>, step = task.next()): Promise<T> {
  while (!step.done) step = task.next(await step.value);
  return step.value;
}

export function runNow<T>(task: Task<T>): T {
  const step = task.next();
  if (!step.done) throw new Error('Reasoning in memory tried to read the database.');
  return step.value;
}

/** Their reads share round trips. */
export function* together(tasks: readonly Task<unknown>[]): Task<void> {
  const waiting = tasks.map((task) => [task, task.next()] as const).filter(([, { done }]) => !done);
  if (waiting.length > 0) yield Promise.all(waiting.map(([task, step]) => run(task, step)));
}
