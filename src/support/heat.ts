/**
 * Where a CPU profile found the program, as the stages of one package's compilation ask for it.
 *
 * The answers only ever choose among translations that are all correct, so a stale or foreign profile
 * costs speed and nothing else. A place is a function's name and a line counted from its start, which
 * survives edits to other functions.
 */
import type { Position } from "./position.js";

/** A function's name, without type arguments, and a line in it. */
export type Place = readonly [name: string, line: number];

/** The part of a profile that concerns one package. It is plain data, and part of the cache key. */
export interface Samples {
  /** The innermost few frames of the samples, from the inside out. */
  readonly stacks: readonly { readonly places: readonly Place[]; readonly count: number }[];
  /** The calls in those stacks and further out. */
  readonly calls: readonly ObservedCall[];
  /** Each function that was seen, with the line where it started then, or 0. */
  readonly functions: readonly Place[];
  /** So many samples were taken that what none of them saw hardly runs. */
  readonly isThorough: boolean;
}

export interface ObservedCall {
  readonly from: Place;
  readonly callee: string;
  /** The samples that were anywhere below this call. */
  readonly count: number;
  /** Time went to the callee or just below it, as it does when calls are many and short. */
  readonly isFrequent: boolean;
}

/** The samples whose stacks end in one chain of calls. */
export interface Tally {
  /** At the end of the chain itself. */
  own: number;
  /** In what it calls, not far down. */
  below: number;
}

/** A sample this many calls down still says that the call is made often. */
export const NEAR_CALLS = 2;

function keyOf([name, line]: Place): string {
  return `${name}:${line}`;
}

export class Heat {
  private readonly startsThen: Map<string, number>;
  private readonly shifts = new Map<string, number>();
  private readonly calls = new Map<string, ObservedCall[]>();
  private readonly tallies = new Map<string, Tally>();
  private readonly busy = new Set<string>();

  constructor(private readonly samples: Samples) {
    this.startsThen = new Map(samples.functions);
    for (const call of samples.calls) {
      const key = keyOf(call.from);
      if (!this.calls.get(key)?.push(call)) this.calls.set(key, [call]);
    }
    for (const { places, count } of samples.stacks) {
      for (let depth = 0; depth <= NEAR_CALLS; depth++) this.tally(places, depth, count);
      for (const [name] of places.slice(0, NEAR_CALLS)) this.busy.add(name);
    }
  }

  /** Every chain counts, since the profiled build may have inlined other calls than this one will. */
  private tally(places: readonly Place[], depth: number, count: number): void {
    let chain = "";
    for (const place of places.slice(depth)) {
      chain += `${keyOf(place)} `;
      let tally = this.tallies.get(chain);
      if (!tally) this.tallies.set(chain, (tally = { own: 0, below: 0 }));
      tally[depth === 0 ? "own" : "below"] += count;
    }
  }

  /** Says where a function starts in today's source. */
  locate(name: string, { line }: Position): void {
    const then = this.startsThen.get(name);
    if (then) this.shifts.set(name, then - line);
  }

  /** `pos` lies in the function `name`, perhaps in code that was inlined there. */
  private placeOf(name: string, pos: Position): Place {
    const innermost = pos.inlined?.callee ?? name;
    return [innermost, pos.line + (this.shifts.get(innermost) ?? 0)];
  }

  callsAt(name: string, pos: Position): readonly ObservedCall[] {
    return this.calls.get(keyOf(this.placeOf(name, pos))) ?? [];
  }

  /** Positions with the same line and the same inlined calls share one record. */
  tallyAt(name: string, pos: Position): Tally | undefined {
    let chain = "";
    for (let at: Position | undefined = pos; at; at = at.inlined?.callSite) {
      if (!at.inlined?.isWrapper) chain += `${keyOf(this.placeOf(name, at))} `;
    }
    return this.tallies.get(chain);
  }

  /** Time goes to its own code, or to what it calls directly. */
  isBusy(name: string): boolean {
    return this.busy.has(name);
  }

  wasSeen(name: string): boolean {
    return this.startsThen.has(name);
  }

  isCold(name: string): boolean {
    return this.samples.isThorough && !this.wasSeen(name);
  }
}
