import type { Diagnostic } from "../support/diagnostic.js";

/** The build cannot go on, for a reason that has no place in the source. Exit status 1. */
export class BuildError extends Error {}

/** The program has errors. Exit status 1. */
export class SourceErrors extends Error {
  /** `diagnostics` are in the order to print them. */
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics[0].message);
  }
}

/** The command line is wrong. Exit status 2. */
export class UsageError extends Error {}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** "no space left on device", out of Node's "ENOSPC: no space left on device, write". */
export function systemReason(error: Error): string {
  return /^[A-Z]+: ([^,]*)/.exec(error.message)?.[1] ?? error.message;
}

/** Runs `work`, and words any failure of a system call as `failure: reason`. */
export function attempt<Result>(failure: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isSystemError(error) ? new BuildError(`${failure}: ${systemReason(error)}`) : error;
  }
}
