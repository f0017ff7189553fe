/**
 * Compares assembly with `// amd64:"re",-"re",2"re"` comments: some, none or exactly that many of
 * the line's instructions match from their start. A comment that stands alone applies to the next
 * line of code. `amd64/v3:` applies at that level only, and other architectures are ignored.
 */
import { basename } from "node:path";
import { goInstruction } from "../amd64/go-syntax.js";
import { compilePattern, type Miss, QUOTED } from "./expectations.js";

interface Expectation {
  line: number;
  /** Absent when it holds at every level. */
  level?: number;
  pattern: string;
  /** Absent for "at least one". */
  count?: number;
}

/** Go's mnemonics are in capitals. */
const GO_SYNTAX = /^[(^.*[\\b]*[A-Z]/;
const CHECK = `(-|\\d+)?(${QUOTED})`;
const GROUP = new RegExp(`([\\w/]+):\\s*((?:${CHECK}[\\s,]*)+)`, "g");

/** Reads `"a\\(b"` as Go would, and leaves `"a\(b"`, which Go would refuse, as it is. */
function unquote(quoted: string): string {
  const inner = quoted.slice(1, -1);
  if (quoted[0] === "`" || !/^(?:[^\\]|\\[\\"t])*$/.test(inner)) return inner;
  return inner.replace(/\\(.)/g, (_, escaped: string) => (escaped === "t" ? " " : escaped));
}

export function readExpectations(text: string): Expectation[] {
  const expectations: Expectation[] = [];
  let waiting: Omit<Expectation, "line">[] = [];
  text.split("\n").forEach((source, index) => {
    const commentAt = source.search(/\/\/\s*[\w/]+:\s*(-|\d+)?["`]/);
    for (const [, target, checks] of commentAt < 0
      ? []
      : source.slice(commentAt + 2).matchAll(GROUP)) {
      const architecture = /^(?:linux\/)?amd64(?:\/v(\d))?\/?$/.exec(target);
      if (!architecture) continue;
      const level = architecture[1] ? Number(architecture[1]) : undefined;
      for (const [, prefix, quoted] of checks.matchAll(new RegExp(CHECK, "g"))) {
        const count = prefix === "-" ? 0 : prefix ? Number(prefix) : undefined;
        waiting.push({ level, pattern: unquote(quoted), count });
      }
    }
    if (/^\s*(\/\/|$)/.test(source)) return;
    expectations.push(...waiting.map((expectation) => ({ ...expectation, line: index + 1 })));
    waiting = [];
  });
  return expectations;
}

/** The values of GOAMD64 to compile for. Patterns without a level are checked at the first. */
export function targetLevels(text: string): number[] {
  return [...new Set([1, ...readExpectations(text).map(({ level }) => level ?? 1)])];
}

function instructionsByLine(assembly: string, path: string): Map<number, string[]> {
  const byLine = new Map<number, string[]>();
  const fileNumbers = new Set<string>();
  let current: string[] | undefined;
  for (const text of assembly.split("\n")) {
    const words = text.split("#")[0].trim().split(/\s+/);
    if (words[0] === ".file") {
      if (text.includes(`/${basename(path)}"`) || text.includes(`"${basename(path)}"`))
        fileNumbers.add(words[1]);
    } else if (words[0] === ".loc") {
      const line = Number(words[2]);
      current = fileNumbers.has(words[1]) ? (byLine.get(line) ?? []) : undefined;
      if (current) byLine.set(line, current);
    } else if (/^[a-z]/i.test(words[0]) && !words.at(-1)?.endsWith(":")) {
      current?.push(words.join(" "));
    }
  }
  return byLine;
}

export function checkAssembly(text: string, assembly: string, path: string, level: number): Miss[] {
  const instructions = instructionsByLine(assembly, path);
  const expectations = readExpectations(text);
  if (expectations.length === 0) return [{ line: 1, problem: "the file has no amd64 patterns" }];
  return expectations.flatMap(({ line, pattern, count, level: wanted = 1 }) => {
    if (wanted !== level) return [];
    const emitted = instructions.get(line) ?? [];
    const found = GO_SYNTAX.test(pattern)
      ? emitted.map((each) => goInstruction(each).replace("\t", " "))
      : emitted;
    const matcher = compilePattern(`^(?:${pattern.replace(/\t|\\t/g, " ")})`, line);
    const matches = found.filter((instruction) => matcher.test(instruction)).length;
    if (count === undefined ? matches > 0 : matches === count) return [];
    const expected = count === undefined ? "some" : count === 0 ? "none" : count;
    const target = level > 1 ? ` at v${level}` : "";
    return [
      {
        line,
        problem: `${matches} instructions match "${pattern}"${target}, expected ${expected}`,
        found,
      },
    ];
  });
}
