import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { emitPackage } from "../support/emit.js";
import type { DataItem } from "../../src/ssa/data.js";
import type { Func } from "../../src/ssa/ssa.js";
import { defaultOptions } from "../../src/support/options.js";
import { Random, randomFunction } from "./generator.js";
import { BUFFER_SIZE, Interpreter, Panic } from "./interpreter.js";
import { hasAvx, seeds } from "./settings.js";

const directory = mkdtempSync(join(tmpdir(), "gominic-amd64-"));
afterAll(() => rmSync(directory, { recursive: true }));

function expectedLine(functions: Func[], func: Func, args: bigint[]): string {
  const interpreter = new Interpreter(new Map(functions.map((each) => [each.header.symbol, each])));
  const buffer = interpreter.memory.subarray(0, BUFFER_SIZE);
  buffer.forEach((_, at) => (buffer[at] = at % 48 < 24 ? at * 37 : 0));
  let outcome: string;
  try {
    outcome = String(interpreter.run(func, [0n, ...args])[0]);
  } catch (error) {
    if (!(error instanceof Panic)) throw error;
    outcome = error.message;
  }
  return `${outcome} ${buffer.reduce((hash, byte) => (Math.imul(hash, 31) + byte) >>> 0, 0)}`;
}

test.each(seeds(3))(
  "random functions compute what the interpreter does, seed %i",
  (seed) => {
    const random = new Random(seed * 1_000_003);
    const callees = Array.from({ length: 8 }, (_, at) =>
      randomFunction(random, `g${at}`, [], false),
    );
    const roots = Array.from({ length: 100 }, (_, at) =>
      randomFunction(random, `f${at}`, callees, true),
    );
    if (seed % 3 === 1)
      roots.push(randomFunction(random, "huge", callees, true, { blocks: 410, variables: 150 }));
    const cases = roots.flatMap((func) =>
      [0, 1].map(() => ({ func, args: [0, 1].map(() => BigInt.asUintN(64, random.integer())) })),
    );
    // The back end may rewrite the functions.
    const expected = cases.map(({ func, args }) => expectedLine(callees, func, args));
    const items = cases.flatMap(({ func, args }): DataItem[] => [
      { kind: "address", symbol: func.header.symbol, offset: 0 },
      ...args.map((value) => ({ kind: "integer", size: 8, value }) as const),
    ]);
    items.push({ kind: "zeros", size: 24 });
    const table = { name: "cases", section: "rodata", linkage: "global", align: 8, items } as const;
    const amd64Level = hasAvx && seed % 3 === 0 ? 3 : 1;
    const options = { ...defaultOptions, optimize: seed % 5 !== 2, amd64Level } as const;
    const [source, program] = [join(directory, "random.s"), join(directory, "random")];
    writeFileSync(source, emitPackage([...callees, ...roots], [table], options));

    const driver = join(import.meta.dirname, "driver.c");
    const build = spawnSync("cc", ["-O1", "-no-pie", "-o", program, driver, source], {
      encoding: "utf8",
    });
    expect(build.stderr).toBe("");
    const lines = spawnSync(program, { encoding: "utf8", timeout: 20_000 }).stdout.split("\n");
    cases.forEach(({ func }, at) => {
      expect(lines[at], func.header.symbol).toBe(expected[at]);
    });
  },
  60_000,
);
