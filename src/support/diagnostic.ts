import type { Position } from "./position.js";

/** An error, or a note that a flag such as `-m` asked for. */
export interface Diagnostic {
  readonly position: Position;
  /** Further lines start with a tab, as gc's do. */
  readonly message: string;
  /** Advice that gc does not give, so it is shown only on a terminal. */
  readonly hint?: string;
}

/** Stops a stage after the checker: the program is at fault, for example by passing a limit. */
export class CompileError extends Error {
  constructor(
    readonly position: Position,
    message: string,
  ) {
    super(message);
  }
}

/** The compiler is at fault. `context` names the function and pass that were running. */
export class InternalError extends Error {
  constructor(
    readonly context: string,
    cause: unknown,
  ) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
  }
}

/** What to throw for something caught in `context`: a crash gets the innermost label. */
export function labelled(context: string, error: unknown): Error {
  const isKnown = error instanceof CompileError || error instanceof InternalError;
  return isKnown ? error : new InternalError(context, error);
}

/** Runs `work`, and labels any crash inside it with `context`. */
export function withContext<Result>(context: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw labelled(context, error);
  }
}
