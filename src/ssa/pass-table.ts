/** Pass tables, and the loop that runs them. */
import { labelled } from "../support/diagnostic.js";
import { cleanUp } from "./passes/cleanup.js";
import type { Unit } from "./unit.js";
import { verify } from "./verify.js";

export interface Pass {
  /** For `-d=ssa/NAME/off`, which skips every pass of that name. */
  readonly name: string;
  /** Tells whether it changed anything, in which case cleanup follows. */
  readonly run: (unit: Unit) => boolean;
  /** Runs under `-N` too, and cannot be turned off. */
  readonly required?: boolean;
  /** Skips the functions that a profile shows to be cold. */
  readonly growsCode?: boolean;
  /** Leaves the control-flow graph alone, or calls `invalidate` itself. */
  readonly keepsAnalyses?: boolean;
  /** Runs only if one of these passes changed something, since this name last ran. */
  readonly onlyAfterChangeBy?: readonly string[];
  /** The passes that must come earlier, each with the reason. */
  readonly after?: Readonly<Record<string, string>>;
}

/** Returns its stages, having checked that one after the other they meet every constraint. */
export function definePasses<Stages extends Record<string, readonly Pass[]>>(
  stages: Stages,
): Stages {
  const earlier = new Set<string>();
  for (const pass of Object.values(stages).flat()) {
    for (const [name, reason] of Object.entries(pass.after ?? {})) {
      if (!earlier.has(name)) throw new Error(`${pass.name} must come after ${name}: ${reason}`);
    }
    earlier.add(pass.name);
  }
  return stages;
}

/** Called after each pass that ran, with the milliseconds that it took. */
export type PassObserver = (pass: string, hasChanged: boolean, time: number) => void;

/** Takes one function through its stages. */
export class PassRunner {
  private step = 0;
  private readonly lastRun = new Map<string, number>();
  private readonly lastChange = new Map<string, number>();

  constructor(
    readonly unit: Unit,
    private readonly observe: PassObserver | undefined,
  ) {}

  run(passes: readonly Pass[]): void {
    const { unit } = this;
    for (const pass of passes) {
      if (!this.isDue(pass)) continue;
      const start = this.observe ? performance.now() : 0;
      let hasChanged: boolean;
      try {
        hasChanged = this.runOne(pass);
      } catch (error) {
        throw labelled(`${unit.func.header.displayName}, in pass ${pass.name}`, error);
      }
      this.lastRun.set(pass.name, ++this.step);
      if (hasChanged) this.lastChange.set(pass.name, this.step);
      this.observe?.(pass.name, hasChanged, performance.now() - start);
    }
  }

  private isDue({ name, required, growsCode, onlyAfterChangeBy }: Pass): boolean {
    if (required) return true;
    if (!isEnabled(this.unit, name)) return false;
    const { heat, displayName } = this.unit.func.header;
    if (growsCode && heat?.isCold(displayName)) return false;
    if (!onlyAfterChangeBy) return true;
    const lastRun = this.lastRun.get(name) ?? 0;
    const hasChanged = (other: string): boolean => (this.lastChange.get(other) ?? -1) >= lastRun;
    return onlyAfterChangeBy.some(hasChanged);
  }

  private runOne(pass: Pass): boolean {
    const { unit } = this;
    if (!pass.run(unit)) return false;
    if (!pass.keepsAnalyses) unit.invalidate();
    cleanUp(unit);
    if (unit.isSet("ssa/check/on")) verify(unit.func);
    return true;
  }
}

export function isEnabled(unit: Unit, pass: string): boolean {
  return unit.context.options.optimize && !(unit.hasSettings && unit.isSet(`ssa/${pass}/off`));
}
