/** Condenses a CPU profile into what each package's compilation is told of it. */
import { symbolPrefix } from "../ir/type-names.js";
import { NEAR_CALLS, type ObservedCall, type Place, type Samples } from "../support/heat.js";
import type { Frame, Profile } from "./profile.js";

/** More than a chain of inlined calls is likely to have. */
const FRAMES_KEPT = 10;
/** The rarest stacks and calls, which together have less than this share of the samples, are noise. */
const NOISE = 0.01;
/** A profile is thorough with this many samples for each function that it saw only once. */
const SAMPLES_FOR_EACH_RARITY = 200;
const LEAST_THOROUGH = 1000;
const USUAL_PERIOD_NS = 1e7;

interface Stack {
  readonly places: readonly Place[];
  count: number;
}

/** How many samples each stands for. Undefined unless it is a profile of processor time. */
function countsIn({ sampleTypes, samples }: Profile): number[] | undefined {
  const indexOf = (name: string): number =>
    sampleTypes.findIndex(({ type, unit }) => `${type}/${unit}` === name);
  const [counted, timed] = [indexOf("samples/count"), indexOf("cpu/nanoseconds")];
  if (counted >= 0) return samples.map(({ values }) => values[counted]);
  return timed < 0 ? undefined : samples.map(({ values }) => values[timed] / USUAL_PERIOD_NS);
}

/** gc spells out the shapes of an instance's type arguments. */
function nameOf(frame: Frame): string {
  return frame.function.replace(/\[.*\]/, "[...]");
}

function prefixOf(name: string): string {
  return name.slice(0, name.indexOf(".", name.lastIndexOf("/") + 1));
}

/** The runtime's work counts as one call, since the two compilers divide it differently. */
function withoutRuntime(stack: readonly Frame[]): readonly Frame[] {
  const first = stack.findIndex(
    (frame) => !/^(runtime\.|internal\/runtime\/)/.test(frame.function),
  );
  return first < 0 ? [] : stack.slice(Math.max(first - 1, 0));
}

/** Drops the rarest, but keeps all that are as common as one that stays. */
function withoutNoise<Counted extends { count: number }>(all: Iterable<Counted>): Counted[] {
  const sorted = [...all].sort((a, b) => b.count - a.count);
  let wanted = sorted.reduce((sum, { count }) => sum + count, 0) * (1 - NOISE);
  const least = sorted.find(({ count }) => (wanted -= count) <= 0)?.count ?? 0;
  return sorted.filter(({ count }) => count >= least);
}

export class ProgramSamples {
  private readonly starts = new Map<string, number>();
  private readonly stacks: Stack[];
  private readonly calls: ObservedCall[];
  private readonly isThorough: boolean;
  private readonly prefixes: Set<string>;

  /** Undefined for a profile of something other than processor time. */
  static of(profile: Profile): ProgramSamples | undefined {
    const counts = countsIn(profile);
    return counts && new ProgramSamples(profile, counts);
  }

  private constructor({ samples }: Profile, counts: readonly number[]) {
    const stacks = new Map<string, Stack>();
    const calls = new Map<string, Omit<ObservedCall, "count" | "isFrequent"> & Counts>();
    const sightings = new Map<string, number>();
    let total = 0;
    samples.forEach(({ stack }, index) => {
      const count = counts[index];
      if (!(count > 0)) return;
      total += count;
      const places = withoutRuntime(stack).map((frame) => this.placeOf(frame));
      for (const name of new Set(places.map(([name]) => name)))
        sightings.set(name, (sightings.get(name) ?? 0) + count);
      const inner = places.slice(0, FRAMES_KEPT);
      const known = stacks.get(inner.join());
      if (known) known.count += count;
      else stacks.set(inner.join(), { places: inner, count });

      // A recursion counts once.
      const counted = new Set<string>();
      places.slice(1).forEach((from, depth) => {
        const [callee] = places[depth];
        const key = [...from, callee].join();
        if (counted.has(key)) return;
        counted.add(key);
        const call = calls.get(key) ?? { from, callee, count: 0, near: 0 };
        calls.set(key, call);
        call.count += count;
        if (depth < NEAR_CALLS) call.near += count;
      });
    });
    this.stacks = withoutNoise(stacks.values());
    const near = [...calls.values()].map((call) => ({ call, count: call.near }));
    const frequent = new Set(withoutNoise(near).flatMap(({ call }) => (call.near > 0 ? call : [])));
    const sites = new Set([...frequent].map(({ from }) => from.join()));
    this.calls = [...calls.values()]
      .filter(({ from }) => sites.has(from.join()))
      .map((call) => {
        const { from, callee, count } = call;
        return { from, callee, count, isFrequent: frequent.has(call) };
      });
    // By Good and Turing, what was never seen takes about as long as what was seen once.
    const rarities = [...sightings.values()].filter((count) => count <= 1).length;
    this.isThorough = total >= Math.max(LEAST_THOROUGH, rarities * SAMPLES_FOR_EACH_RARITY);
    this.prefixes = new Set([...this.starts.keys()].map(prefixOf));
  }

  private placeOf(frame: Frame): Place {
    const name = nameOf(frame);
    if (!this.starts.get(name)) this.starts.set(name, frame.startLine);
    return [name, frame.line];
  }

  /** Whether the profile has any function of the package. */
  mentions(pkgPath: string): boolean {
    return this.prefixes.has(symbolPrefix(pkgPath));
  }

  /**
   * What concerns the package, which can compile code of the packages in `visible`. Undefined if that
   * would change nothing. `mayBeCold` allows a package that was never seen to be compiled for size.
   */
  concerning(pkgPath: string, visible: readonly string[], mayBeCold: boolean): Samples | undefined {
    const { isThorough } = this;
    if (!this.mentions(pkgPath))
      return isThorough && mayBeCold
        ? { stacks: [], calls: [], functions: [], isThorough }
        : undefined;
    const own = symbolPrefix(pkgPath);
    const prefixes = new Set([own, ...visible.map(symbolPrefix)]);
    const isVisible = ([name]: Place): boolean => prefixes.has(prefixOf(name));
    const isCompiledHere = (place: Place): boolean =>
      prefixOf(place[0]) === own || (place[0].includes("[") && isVisible(place));
    return {
      stacks: this.stacks.filter(({ places }) => places.some(isCompiledHere)),
      calls: this.calls.filter(({ from }) => isVisible(from)),
      functions: [...this.starts].filter(isVisible),
      isThorough,
    };
  }
}

interface Counts {
  count: number;
  /** Of the samples not far below the call. */
  near: number;
}
