/**
 * Temporary files, and their removal when a signal arrives. Signals are caught only while such
 * files exist: a handler cannot run during a compilation, and Ctrl-C should not have to wait.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "./failure.js";

export const SCRATCH_PREFIX = "scratch-";
const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

const cleanups = new Set<() => void>();
const interceptors = new Set<(signal: NodeJS.Signals) => void>();

function onSignal(signal: NodeJS.Signals): void {
  if (interceptors.size > 0) return interceptors.forEach((intercept) => intercept(signal));
  for (const cleanup of [...cleanups].reverse()) cleanup();
  dieOf(signal);
}

/** Ends the process as the signal would have by default. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/** Runs `cleanup` if a signal ends the process during `work`. */
export async function withCleanup<Result>(
  cleanup: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  if (cleanups.size === 0) for (const signal of FATAL_SIGNALS) process.on(signal, onSignal);
  cleanups.add(cleanup);
  try {
    return await work();
  } finally {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) {
      // A signal that has arrived but not been handled would be lost with its handler.
      await new Promise(setImmediate);
      for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
    }
  }
}

/** Hands signals to `handler` during `work`, which runs inside `withScratch`, instead of dying. */
export async function withSignalsTo<Result>(
  handler: (signal: NodeJS.Signals) => void,
  work: () => Promise<Result>,
): Promise<Result> {
  interceptors.add(handler);
  try {
    return await work();
  } finally {
    interceptors.delete(handler);
  }
}

/** Gives `work` a new directory inside `parent`, and removes it whatever happens. */
export function withScratch<Result>(
  parent: string,
  work: (directory: string) => Promise<Result>,
): Promise<Result> {
  let directory: string | undefined;
  const remove = (): void => {
    if (directory) rmSync(directory, { recursive: true, force: true, maxRetries: 2 });
  };
  return withCleanup(remove, async () => {
    directory = attempt(`cannot write to ${parent}`, () =>
      mkdtempSync(join(parent, `${SCRATCH_PREFIX}${process.pid}-`)),
    );
    try {
      return await work(directory);
    } finally {
      remove();
    }
  });
}
