/**
 * The tables of standard packages in docs/compatibility.md, one for each release. A later release
 * has rows only for what is new, or fails in other ways than under the release before.
 */
import { readFileSync, writeFileSync } from "node:fs";

const document = new URL("../../docs/compatibility.md", import.meta.url);

function tableOf(minor: number): RegExp {
  return new RegExp(`(^### Go 1\\.${minor}\\n[^|]*\\|.*\\n\\|.*\\n)((?:\\|.*\\n)*)`, "m");
}

/** By import path, the cells after the first. Undefined if the release has no table. */
function rowsOf(minor: number): Map<string, string> | undefined {
  const rows = tableOf(minor).exec(readFileSync(document, "utf8"))?.[2];
  if (rows === undefined) return undefined;
  return new Map([...rows.matchAll(/^\| `(\S+)` \| (.*) \|$/gm)].map((row) => [row[1], row[2]]));
}

export function recordedCells(minor: number, importPath: string): string | undefined {
  const rows = rowsOf(minor);
  return rows && (rows.get(importPath) ?? recordedCells(minor - 1, importPath));
}

/** The tests that fail, or the reason why none ran. */
function faultsIn(cells: string): string[] {
  const failed = /\*\*fail:\*\* (.*)/.exec(cells)?.[1].split(", ");
  return failed ?? /unavailable|do not build|ends early/.exec(cells) ?? [];
}

export function isWorse(cells: string, recorded = ""): boolean {
  return faultsIn(cells).some((fault) => !faultsIn(recorded).includes(fault));
}

export function record(minor: number, importPath: string, cells: string): void {
  const rows = rowsOf(minor);
  if (!rows) throw new Error(`docs/compatibility.md has no table for Go 1.${minor}`);
  const earlier = recordedCells(minor - 1, importPath);
  if (earlier && !isWorse(cells, earlier) && !isWorse(earlier, cells)) rows.delete(importPath);
  else rows.set(importPath, cells);
  const lines = [...rows.keys()].sort().map((path) => `| \`${path}\` | ${rows.get(path)} |\n`);
  const text = readFileSync(document, "utf8");
  writeFileSync(
    document,
    text.replace(tableOf(minor), (_, heading: string) => heading + lines.join("")),
  );
}
