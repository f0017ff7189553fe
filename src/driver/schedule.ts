/** Runs tasks that depend on each other, a limited number at a time. */

export interface Task {
  /** Tasks outside the list being run count as done. */
  readonly after: Task[];
  /** A rough measure of its time. */
  readonly cost: number;
  /** It may call `release` to let the tasks that come after it start before it has ended. */
  run(release: () => void): Promise<void>;
}

/** The cost of the longest chain that starts at each task. */
function criticalPaths(tasks: Task[]): Map<Task, number> {
  const paths = new Map<Task, number>();
  for (const task of tasks.toReversed()) {
    const path = (paths.get(task) ?? 0) + task.cost;
    paths.set(task, path);
    for (const earlier of task.after) paths.set(earlier, Math.max(paths.get(earlier) ?? 0, path));
  }
  return paths;
}

/** `tasks` come after those that they depend on. After a failure no more are started. */
export async function runTasks(tasks: Task[], limit: number): Promise<void> {
  const paths = criticalPaths(tasks);
  const waiting =
    limit > 1 ? tasks.toSorted((a, b) => (paths.get(b) ?? 0) - (paths.get(a) ?? 0)) : [...tasks];
  const awaited = new Set(tasks);
  const running = new Set<Promise<void>>();
  let wake = (): void => undefined;
  try {
    while (waiting.length + running.size > 0) {
      const ready = waiting.findIndex((task) => !task.after.some((each) => awaited.has(each)));
      if (ready < 0 || running.size >= limit) {
        await Promise.race([...running, new Promise<void>((resolve) => (wake = resolve))]);
        continue;
      }
      const [task] = waiting.splice(ready, 1);
      const release = (): void => {
        awaited.delete(task);
        wake();
      };
      const finished: Promise<void> = task.run(release).then(() => {
        running.delete(finished);
        release();
      });
      running.add(finished);
    }
  } finally {
    await Promise.allSettled(running);
  }
}
