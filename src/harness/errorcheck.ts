/**
 * Compares diagnostics with `// ERROR "re" "re"` comments. Every pattern must match a diagnostic
 * of its line, and every diagnostic must be matched. In a pattern, `LINE`, `LINE+n` and `LINE-n`
 * stand for a place in the file.
 */
import { basename } from "node:path";
import type { Diagnostic } from "../support/diagnostic.js";
import { formatPosition } from "../support/position.js";
import { compilePattern, type Miss, QUOTED } from "./expectations.js";

export function patternsOn(text: string, line: number, file: string): string[] {
  const comment = /\/\/ (?:GC_)?ERROR (.*)/.exec(text)?.[1];
  if (!comment || text.includes("////")) return [];
  return (comment.match(new RegExp(QUOTED, "g")) ?? []).map((quoted) =>
    quoted.slice(1, -1).replace(/\bLINE([+-]\d+)?/g, (_, offset?: string) => {
      const name = basename(file).replace(/\W/g, "\\$&");
      return `\\S*${name}:${line + Number(offset ?? 0)}`;
    }),
  );
}

export function checkDiagnostics(file: string, text: string, diagnostics: Diagnostic[]): Miss[] {
  const misses: Miss[] = [];
  const messagesByLine = new Map<number, string[]>();
  for (const { position, message } of diagnostics) {
    const { line } = position;
    if (position.file.name === file)
      messagesByLine.set(line, [...(messagesByLine.get(line) ?? []), message]);
    else
      misses.push({
        line: 1,
        problem: `unexpected, elsewhere: ${formatPosition(position)}: ${message}`,
      });
  }
  text.split("\n").forEach((source, index) => {
    const line = index + 1;
    const found = messagesByLine.get(line) ?? [];
    let unexpected = found;
    for (const pattern of patternsOn(source, line, file)) {
      const matcher = compilePattern(pattern, line);
      const rest = unexpected.filter((message) => !matcher.test(message));
      if (!found.some((message) => matcher.test(message))) {
        misses.push({ line, problem: `no diagnostic matches "${pattern}"`, found });
      }
      unexpected = rest;
    }
    for (const message of unexpected) misses.push({ line, problem: `unexpected: ${message}` });
  });
  return misses;
}
