/** A generated program, as a tree of lines that can be removed one by one. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Statement {
  /** One line. If there is a body, it opens a block. An `@` stands for the program's prefix. */
  line: string;
  body?: Statement[];
  /** What follows the body, if more than a brace. */
  close?: string;
  /** Names that other statements can only use while this one is there. */
  declares?: string[];
  /** For a top-level declaration: it goes in a package that the main one imports. */
  isInLibrary?: boolean;
  /** For a top-level declaration: the N of the `go 1.N` line that its program needs. */
  needsMinorVersion?: number;
}

/** Top-level declarations, of which one is `func @main()`. */
export type Program = Statement[];

const textOf = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");
const [harness, views] = [textOf("harness.go.txt"), textOf("views.go.txt")];

/** By the name that a program uses. A file imports only what it mentions. */
const importPaths = {
  atomic: "sync/atomic",
  bits: "math/bits",
  bytes: "bytes",
  reflect: "reflect",
  runtime: "runtime",
  slices: "slices",
  strings: "strings",
  sync: "sync",
  utf8: "unicode/utf8",
  views: "fuzz/views",
};

function render(statements: Statement[], indent: string): string {
  const one = ({ line, body, close = "}" }: Statement): string =>
    `${indent}${line}\n` + (body ? `${render(body, indent + "\t")}${indent}${close}\n` : "");
  return statements.map(one).join("");
}

/** The lines of each program count from 1, as in a file of its own. */
function packageOf(name: string, programs: Program[], footer: string, ...dotted: string[]): string {
  const bodies = programs.map(
    (program, index) =>
      `\n//line /${name}/programs.go:1\n${render(program, "").replaceAll("@", `P${index}_`)}`,
  );
  const text = bodies.join("");
  const imports = [
    ...Object.entries(importPaths)
      .filter(([mention]) => new RegExp(String.raw`\b${mention}\.`).test(text))
      .map(([, path]) => `import "${path}"\n`),
    ...dotted.map((path) => `import . "fuzz/${path}"\n`),
  ];
  return `package ${name}\n\n${imports.join("")}\n${footer}\n${text}`;
}

/** By path, the files of a module whose main package runs each program in turn. */
function moduleOf(programs: Program[]): Record<string, string> {
  const part = (isInLibrary: boolean): Program[] =>
    programs.map((program) => program.filter((each) => !!each.isInLibrary === isInLibrary));
  const minorVersion = Math.max(...programs.flat().map((each) => each.needsMinorVersion ?? 26));
  const list = programs.map((_, index) => `P${index}_main`).join(", ");
  const main = `func main() { Used(); Run(${list}) }`;
  const library = "func Used() { Show(0) }";
  const noinline = views.replaceAll("#", "Far").replace(/^func/gm, "//go:noinline\nfunc");
  return {
    "go.mod": `module fuzz\n\ngo 1.${minorVersion}\n`,
    "main.go": packageOf("main", part(false), main, "harness", "library"),
    "library/library.go": packageOf("library", part(true), library, "harness"),
    "harness/harness.go": harness,
    "views/views.go": `package views\n\nimport "unsafe"\n\n${views.replaceAll("#", "")}\n${noinline}`,
  };
}

export function writeModule(folder: string, programs: Program[]): void {
  for (const [path, text] of Object.entries(moduleOf(programs))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

export function flatten(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...flatten(statement.body ?? [])]);
}

/** Removes statements, and those that depend on them. Blocks that remain are copied. */
export function without(program: Program, removed: Set<Statement>): Program {
  const lost = new Set<string>();
  const usesLost = (text = ""): boolean => text.match(/@?\w+/g)?.some((w) => lost.has(w)) ?? false;
  const prune = (statements: Statement[]): Statement[] =>
    statements.flatMap((statement) => {
      if (removed.has(statement) || usesLost(statement.line) || usesLost(statement.close)) {
        for (const name of statement.declares ?? []) lost.add(name);
        return [];
      }
      return [statement.body ? { ...statement, body: prune(statement.body) } : statement];
    });
  return prune(program);
}
