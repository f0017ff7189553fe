/** What asmcheck and errorcheck share. */
import { BuildError } from "../driver/failure.js";

/** An expectation that was not met, or a diagnostic that nothing expected. */
export interface Miss {
  line: number;
  problem: string;
  /** The instructions or diagnostics that the line really has. */
  found?: string[];
}

/** A pattern in double quotes or backquotes, for use in larger expressions. */
export const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|` + "`[^`]*`";

/** The flags after `// errorcheck` or `// asmcheck`, and after `// flags:`. */
export function headerFlags(text: string, command: string): string[] {
  const headers = text.matchAll(new RegExp(`^// (?:${command}\\b|flags:)(.*)`, "gm"));
  return [...headers].flatMap(([, flags]) =>
    flags.split(/\s+/).filter((word) => word.startsWith("-")),
  );
}

export function compilePattern(source: string, line: number): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new BuildError(`line ${line}: ${(error as Error).message}`);
  }
}

export function formatMiss(file: string, text: string, { line, problem, found }: Miss): string {
  const details = [`source: ${text.split("\n")[line - 1]?.trim() ?? ""}`];
  if (found)
    details.push(...(found.length > 0 ? found : ["nothing"]).map((each) => `found:  ${each}`));
  return `${file}:${line}: ${problem}\n${details.map((detail) => `\t${detail}\n`).join("")}`;
}
