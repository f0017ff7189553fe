/** What the optimizer gets from the rest of the compiler. */
import type { Summary } from "../known/summary.js";
import type { CompileOptions } from "../support/options.js";
import type { Position } from "../support/position.js";
import type { DataSymbol } from "./data.js";
import type { CheckFinding } from "./prove/findings.js";

export interface PackageContext {
  readonly options: CompileOptions;
  /** What `optimizePackage` returned for a function of an imported package. */
  summaryOf(symbol: string): Summary | undefined;
  /** This package's static data. */
  dataOf(symbol: string): DataSymbol | undefined;
  /** Adds static data, for the self-checking modes. */
  defineData(symbol: DataSymbol): void;
  note(position: Position, message: string): void;
  /** Gets the page of the first function that `-d=ssa/html=NAME` matches. */
  deliverPage?(html: string): void;
  /** When present, it hears what became of each bounds check, and why. */
  explainCheck?(finding: CheckFinding): void;
}
