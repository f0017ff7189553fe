/** Builds and runs cases. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import type { Compiler } from "../fuzz/compare.js";
import { type Case, formCount, generateCase, sourceOf } from "./cases.js";

export function casesFrom(firstSeed: number, count: number, panics: boolean): Case[] {
  return Array.from({ length: count }, (_, index) => generateCase(firstSeed + index, panics));
}

/** Each form twice, and once more with panics. `make test` compares these with gc's recorded lines. */
export const recordedCases = [
  ...casesFrom(0, 2 * formCount, false),
  ...casesFrom(0, formCount, true),
];
export const recordedPath = new URL("../../testdata/order/gc.txt", import.meta.url);

/** One line for each case. */
export async function outcomes({ command, env }: Compiler, cases: Case[]): Promise<string[]> {
  const cwd = mkdtempSync(join(tmpdir(), "gominic-order-"));
  try {
    writeFileSync(join(cwd, "main.go"), sourceOf(cases));
    await execa(command[0], [...command.slice(1), "-o", "main", "main.go"], { cwd, env });
    const { stderr } = await execa(join(cwd, "main"), { timeout: 60_000 });
    return stderr.split("\n").map((line) => line.replace("runtime error: ", "").trim());
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
