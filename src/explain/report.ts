import type { ByteString } from "../support/bytes.js";
import type { Finding } from "./finding.js";

export interface SourceText {
  /** As findings give it. */
  readonly name: string;
  readonly absolutePath: string;
  readonly lines: readonly ByteString[];
}

/** What the text, the JSON and the page are made from. */
export interface Report {
  /** In the order in which to show them. */
  readonly findings: Finding[];
  readonly summary: string[];
  readonly sources: SourceText[];
  /** Of each package. */
  readonly assembly: string[];
}
