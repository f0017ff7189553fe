/** The clock behind `-d=timings`. */

const milliseconds = new Map<string, number>();
let isEnabled = false;
/** Time taken by the phases nested in the one that is running. */
let nested = 0;

export function enableTimings(): void {
  isEnabled = true;
}

export function addTiming(phase: string, elapsed: number): void {
  milliseconds.set(phase, (milliseconds.get(phase) ?? 0) + elapsed);
}

/** Runs `work` and counts its time under `phase`, less that of any phases timed inside it. */
export function timed<Result>(phase: string, work: () => Result): Result {
  if (!isEnabled) return work();
  const outerNested = nested;
  const start = performance.now();
  nested = 0;
  try {
    return work();
  } finally {
    const elapsed = performance.now() - start;
    addTiming(phase, elapsed - nested);
    nested = outerNested + elapsed;
  }
}

/** Milliseconds by phase, in the order that the phases first ended. */
export function timings(): ReadonlyMap<string, number> {
  return milliseconds;
}
