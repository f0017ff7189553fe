/** Adds a counter to each block of a package, by rewriting its source without moving any line. */
import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import { sourceFrom } from "../../driver/load/files.js";
import { COMMAND_LINE_PACKAGE } from "../../driver/load/loader.js";
import type { Location, Source } from "../../driver/load/package.js";
import { experimentNames } from "../../support/experiments.js";
import { LineMap } from "../../syntax/lines.js";
import { parseFile } from "../../syntax/parse.js";
import { type CoverBlock, findBlocks } from "./blocks.js";

export const COVER_MODES = ["set", "count", "atomic"] as const;
export type CoverMode = (typeof COVER_MODES)[number];

export interface CoveredPackage {
  importPath: string;
  /** The exported array that has an element for each block. */
  counters: string;
  /** For each block, its line in a profile without the count: `FILE:1.2,3.4 STATEMENTS`. */
  blocks: string[];
  /** The files that have blocks, by their absolute paths. */
  rewritten: Map<string, Source>;
  /** Declares the counters. */
  addedFile: Source;
}

/** What one test executable counts. */
export interface Coverage {
  mode: CoverMode;
  /** Follows the percentage: empty, or " in " and the patterns of `-coverpkg`. */
  scope: string;
  /** Those that the executable does not contain count as never run. */
  packages: CoveredPackage[];
}

type Insertion = [offset: number, text: string];

function withInsertions(text: string, insertions: Insertion[]): string {
  let done = 0;
  const pieces = insertions
    .sort(([a], [b]) => a - b)
    .map(([offset, inserted]) => text.slice(done, (done = offset)) + inserted);
  return pieces.join("") + text.slice(done);
}

function insertionsFor({ counterAt, bracedUntil }: CoverBlock, counting: string): Insertion[] {
  if (bracedUntil === undefined) return [[counterAt, `${counting};`]];
  return [
    [counterAt, `{${counting};`],
    [bracedUntil, "}"],
  ];
}

/** Under `//line` directives without columns, blocks can seem equal, and tools would merge them. */
function describe(block: CoverBlock, file: string, lines: LineMap, taken: Set<string>): string {
  const [start, end] = [lines.positionAt(block.start), lines.positionAt(block.end)];
  for (let { column } = end; ; column++) {
    const place = `${file}:${start.line}.${start.column},${end.line}.${column}`;
    if (taken.has(place)) continue;
    taken.add(place);
    return `${place} ${block.statementCount}`;
  }
}

/** `sources` are the package's files without its tests. */
export function instrument(location: Location, sources: Source[], mode: CoverMode): CoveredPackage {
  const { importPath, directory } = location;
  // The name differs between packages, since one may import another with a dot.
  const counters = `Covered_${createHash("sha256").update(importPath).digest("hex").slice(0, 12)}`;
  const counting = (index: number): string =>
    mode === "atomic"
      ? `_add${counters}(&${counters}[${index}])`
      : `${counters}[${index}]${mode === "set" ? "=1" : "++"}`;
  const prefix = importPath === COMMAND_LINE_PACKAGE ? directory : importPath;
  const blocks: string[] = [];
  const taken = new Set<string>();
  const rewritten = new Map<string, Source>();
  for (const source of sources) {
    const { file, errors } = parseFile(source.file, source.bytes, experimentNames);
    if (errors.length > 0) continue; // the compiler reports them
    const text = source.bytes.toString("latin1");
    const lines = new LineMap(source.file, text);
    let owner = 0;
    const insertions = findBlocks(file, text, lines).flatMap((block) => {
      while (file.decls[owner + 1]?.pos.offset < block.start) owner++;
      const name = basename(file.decls[owner].pos.file.name);
      const count = blocks.push(describe(block, `${prefix}/${name}`, lines, taken));
      return insertionsFor(block, counting(count - 1));
    });
    const bytes = Buffer.from(withInsertions(text, insertions), "latin1");
    rewritten.set(source.file.absolutePath, { ...source, bytes });
  }
  const atomic = `_atomic${counters}`;
  const adder = `import ${atomic} "sync/atomic"
func _add${counters}(counter *uint32) { ${atomic}.AddUint32(counter, 1) }`;
  const declarations = `package ${sources.at(0)?.header.packageName}
${mode === "atomic" ? adder : ""}
var ${counters} [${blocks.length}]uint32
`;
  const name = "_covered.go";
  const addedFile = sourceFrom(name, Buffer.from(declarations), join(directory, name));
  return { importPath, counters, blocks, rewritten, addedFile };
}
