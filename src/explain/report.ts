import type { ByteString } from "../support/bytes.js";
import type { Finding, FunctionSpan, Measure } from "./finding.js";

export interface SourceText {
  /** As findings give it. */
  readonly name: string;
  readonly absolutePath: string;
  /** The import path of its package. */
  readonly importPath: string;
  readonly lines: readonly ByteString[];
}

/** What profiles say of the source. Each list of numbers has one for each measure. */
export interface Heat {
  /** Empty without a profile. */
  readonly measures: readonly Measure[];
  /** By `lineKey`, with what the line calls in other packages. */
  readonly ofLines: ReadonlyMap<string, readonly number[]>;
  /** The same by the name of a function. */
  readonly ofFunctions: ReadonlyMap<string, readonly number[]>;
}

/** What every form of output is made from. */
export interface Report {
  /** In the order in which to show them. */
  readonly findings: Finding[];
  readonly summary: string[];
  readonly sources: SourceText[];
  readonly functions: FunctionSpan[];
  readonly heat: Heat;
  /** Of each package. Only a page has it. */
  readonly assembly: string[];
}

export function lineKey({ file, line }: { file: string; line: number }): string {
  return `${line} ${file}`;
}

export function sourceLineOf(
  sources: readonly SourceText[],
  { file, line }: Finding,
): ByteString | undefined {
  return sources.find(({ name }) => name === file)?.lines[line - 1];
}
