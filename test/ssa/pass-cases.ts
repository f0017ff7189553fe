/**
 * The cases in passes/NAME.ssa, which test the pass NAME on functions given as text (see
 * src/ssa/parse.ts). A case starts with `# fires: WHAT` or `# keeps: WHY`, and has these lines:
 *
 *     with PASS...   other passes that it needs; all the rest are switched off
 *     var NAME N     a package-level int
 *     run ARG...     a call of the first function: numbers, `mem+N` or `end-N` (see machine.ts)
 *
 * Then come its functions and, if the pass fires, `# becomes` and what they are after it. Each `run`
 * must do the same before and after. `vitest run test/ssa/passes -u` writes the `# becomes` parts.
 */
import { deepStrictEqual, equal, notEqual, ok } from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { DataSymbol } from "../../src/ssa/data.js";
import { optimizePackage } from "../../src/ssa/optimize.js";
import { parseFunctions, type Parsed } from "../../src/ssa/parse.js";
import { optionalPassNames } from "../../src/ssa/pipeline.js";
import { formatFunc, Labels } from "../../src/ssa/print.js";
import type { Block, Value } from "../../src/ssa/ssa.js";
import { verify } from "../../src/ssa/verify.js";
import { defaultOptions } from "../../src/support/options.js";
import { BUFFER, Machine } from "./machine.js";

const BECOMES = "# becomes\n";
const DIRECTIVE = /^(#|with|var|run)( .*)?$/gm;

export function pathOf(pass: string): string {
  return join(import.meta.dirname, "passes", `${pass}.ssa`);
}

export function casesOf(pass: string): PassCase[] {
  const text = existsSync(pathOf(pass)) ? readFileSync(pathOf(pass), "utf8") : "";
  let line = 0;
  return text
    .split(/^(?=# (?:fires|keeps):)/m)
    .filter(Boolean)
    .map((part) => {
      const each = new PassCase(pass, part, line);
      line += part.split("\n").length - 1;
      return each;
    });
}

/** Keeps the names of the text, and numbers what is new in the order in which it is printed. */
class KeptLabels extends Labels {
  private readonly names: Map<Value | Block, string>;
  private readonly counts = { v: 0, b: 0 };

  constructor({ names }: Parsed) {
    super();
    this.names = new Map(names);
  }

  override ofValue(value: Value): string {
    return this.nameOf(value, "v");
  }

  override ofBlock(block: Block): string {
    return this.nameOf(block, "b");
  }

  private nameOf(item: Value | Block, letter: "v" | "b"): string {
    if (!this.names.has(item)) this.names.set(item, `${letter}${++this.counts[letter]}`);
    return this.names.get(item)!;
  }
}

function print(functions: Parsed[]): string {
  return functions.map((each) => formatFunc(each.func, new KeptLabels(each), false)).join("");
}

function argumentOf(word: string): bigint {
  const [, base, offset] = /^(mem|end)([+-]\d+)?$/.exec(word) ?? [];
  if (!base) return BigInt.asUintN(64, BigInt(word));
  return BigInt((base === "mem" ? BUFFER.start : BUFFER.end) + Number(offset ?? 0));
}

export class PassCase {
  readonly title: string;
  readonly fires: boolean;
  private readonly input: string;

  constructor(
    private readonly pass: string,
    text: string,
    private readonly linesBefore: number,
  ) {
    this.title = text.slice(2, text.indexOf("\n"));
    this.fires = this.title.startsWith("fires");
    this.input = `${text.split(BECOMES)[0].trimEnd()}\n`;
  }

  /** Throws unless the case holds. The pass `disabled` is off, whatever the case asks for. */
  check(disabled?: string): void {
    const helpers = this.directives("with").flat();
    const passes = [this.pass, ...helpers].filter((name) => name !== disabled);
    const optimized = this.optimized(passes);
    const [without, after] = [print(this.optimized(helpers)), print(optimized)];
    if (this.fires) notEqual(after, without, `${this.pass} did not fire`);
    else equal(after, without);
    const runs = this.directives("run");
    ok(runs.length > 0, "the case has no run");
    for (const words of runs) {
      const [before, now] = [this.parse(), optimized].map((parsed) => {
        const functions = parsed.map(({ func }) => func);
        return new Machine(functions, this.variables()).observe(
          functions[0],
          words.map(argumentOf),
        );
      });
      deepStrictEqual({ run: words.join(" "), seen: now }, { run: words.join(" "), seen: before });
    }
  }

  /** The text of the case, with what the pass makes of it today. */
  currentText(): string {
    if (!this.fires) return this.input;
    const passes = [this.pass, ...this.directives("with").flat()];
    return `${this.input}${BECOMES}${print(this.optimized(passes))}`;
  }

  private directives(wanted: string): string[][] {
    const found = [...this.input.matchAll(DIRECTIVE)].filter(([, name]) => name === wanted);
    return found.map(([, , rest = ""]) => rest.split(" ").filter(Boolean));
  }

  private variables(): DataSymbol[] {
    return this.directives("var").map(([name, value]) => ({
      name,
      section: "data",
      linkage: "global",
      align: 8,
      isOwnVariable: true,
      items: [{ kind: "integer", size: 8, value: BigInt(value) }],
    }));
  }

  private parse(): Parsed[] {
    const code = "\n".repeat(this.linesBefore) + this.input.replace(DIRECTIVE, "");
    const parsed = parseFunctions(code, `${this.pass}.ssa`);
    for (const { func } of parsed) verify(func);
    return parsed;
  }

  /** Goes through the real pipeline, so that a pass that it no longer runs is missed. */
  private optimized(passes: string[]): Parsed[] {
    const off = optionalPassNames().filter((name) => !passes.includes(name));
    const settings = ["ssa/check/on", ...off.map((name) => `ssa/${name}/off`)];
    const debug = Object.fromEntries(settings.map((setting) => [setting, "1"]));
    const [parsed, variables] = [this.parse(), this.variables()];
    const nothing = () => undefined;
    const functions = parsed.map(({ func }) => func);
    optimizePackage(functions, {
      options: { ...defaultOptions, debug },
      dataOf: (symbol) => variables.find(({ name }) => name === symbol),
      summaryOf: nothing,
      defineData: nothing,
      note: nothing,
    }).finish(verify);
    return parsed;
  }
}
