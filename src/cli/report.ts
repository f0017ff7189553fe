/** Prints diagnostics and failures. */
import { readFileSync } from "node:fs";
import { BuildError, isSystemError, SourceErrors, UsageError } from "../driver/failure.js";
import { isFile } from "../driver/paths.js";
import { type Diagnostic, InternalError } from "../support/diagnostic.js";
import { excerptOf } from "../support/excerpt.js";
import { formatPosition, type Position } from "../support/position.js";
import { timings } from "../support/timing.js";
import { colours, printError, stderrIsTerminal } from "./terminal.js";

const ERROR_LIMIT = 10;

export function formatDiagnostic({ position, message }: Diagnostic): string {
  return `${formatPosition(position)}: ${message}\n`;
}

/** The source line with a caret under the position, or nothing if it cannot be shown. */
function excerpt({ file, line, column }: Position): string {
  if (column === 0 || !isFile(file.absolutePath)) return "";
  const text = readFileSync(file.absolutePath, "latin1")
    .split("\n", line)
    .at(line - 1);
  if (text === undefined) return "";
  const shown = excerptOf(text, column);
  return `  ${shown.text}\n  ${shown.padding}${colours().green.bold("^")}\n`;
}

function formatError(error: Diagnostic): string {
  if (!stderrIsTerminal()) return formatDiagnostic(error);
  const { bold, cyan, red } = colours();
  const hint = error.hint ? `  ${cyan("hint:")} ${error.hint}\n` : "";
  return `${bold(`${formatPosition(error.position)}:`)} ${red(error.message)}\n${excerpt(error.position)}${hint}`;
}

function printErrors(errors: Diagnostic[], showsAll: boolean): void {
  const shown = showsAll ? errors : errors.slice(0, ERROR_LIMIT);
  printError(shown.map(formatError).join(""));
  if (shown.length < errors.length) {
    printError(
      formatDiagnostic({ position: shown[ERROR_LIMIT - 1].position, message: "too many errors" }),
    );
  }
}

function describeCrash(error: unknown): string {
  const context = error instanceof InternalError ? ` in ${error.context}` : "";
  const cause = error instanceof InternalError ? error.cause : error;
  const summary = `internal compiler error${context}: ${cause instanceof Error ? cause.message : String(cause)}`;
  if (process.env.GOMINIC_DEBUG && cause instanceof Error) return `${summary}\n${cause.stack}`;
  return `${summary}\nThis is a bug in gominic. Set GOMINIC_DEBUG=1 to see where it happened.`;
}

/** Prints why a command failed, and gives its exit status. */
export function reportFailure(error: unknown, showsAllErrors = false): number {
  if (error instanceof SourceErrors) {
    printErrors(error.diagnostics, showsAllErrors);
    return 1;
  }
  const cause = error instanceof InternalError ? error.cause : error;
  const isExpected =
    cause instanceof BuildError || cause instanceof UsageError || isSystemError(cause);
  printError(
    `${colours().red.bold("gominic:")} ${isExpected ? cause.message : describeCrash(error)}\n`,
  );
  if (!isExpected) return 3;
  return cause instanceof UsageError ? 2 : 1;
}

export function printTimings(): void {
  const rows = [...timings(), ["total", performance.now()] as const];
  printError(
    rows.map(([phase, elapsed]) => `${elapsed.toFixed(1).padStart(9)} ms  ${phase}\n`).join(""),
  );
}
