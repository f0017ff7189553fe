/** A generated program, as a tree of lines that can be removed one by one. */
import { readFileSync } from "node:fs";

export interface Statement {
  /** One line. If there is a body, it opens a block. An `@` stands for the program's prefix. */
  line: string;
  body?: Statement[];
  /** What follows the body, if more than a brace. */
  close?: string;
  /** Names that other statements can only use while this one is there. */
  declares?: string[];
}

/** Top-level declarations, of which one is `func @main()`. */
export type Program = Statement[];

const prelude = readFileSync(new URL("prelude.go.txt", import.meta.url), "utf8");

function render(statements: Statement[], indent: string): string {
  const one = ({ line, body, close = "}" }: Statement): string =>
    `${indent}${line}\n` + (body ? `${render(body, indent + "\t")}${indent}${close}\n` : "");
  return statements.map(one).join("");
}

/** One Go file that runs each program in turn. Their lines count from 1, as in a file of their own. */
export function sourceOf(programs: Program[]): string {
  const prefix = (index: number): string => `p${index}_`;
  const bodies = programs.map(
    (program, index) =>
      "\n//line /programs.go:1\n" + render(program, "").replaceAll("@", prefix(index)),
  );
  const list = programs.map((_, index) => `${prefix(index)}main`).join(", ");
  return `${prelude}\nvar programs = []func(){${list}}\n${bodies.join("")}`;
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
