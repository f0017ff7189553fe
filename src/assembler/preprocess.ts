/**
 * The preprocessor of Go's assembler: `#include`, `#define` with or without parameters, `#undef`,
 * `#ifdef`, `#ifndef`, `#else`, `#endif` and `#line`. Unlike C's, it has no `#if`, a continued line
 * of a macro is a statement of its own, and a macro may neither be redefined nor mention itself.
 */
import { decodeUtf8 } from "../support/bytes.js";
import { CompileError } from "../support/diagnostic.js";
import type { Position, SourceFile } from "../support/position.js";
import { standardHeader } from "./headers.js";
import { isName, lex, type TokenLine } from "./lex.js";

export interface SourceText {
  readonly file: SourceFile;
  /** One character for each byte. */
  readonly text: string;
}

export interface Surroundings {
  readonly amd64Level: number;
  /** The file that `#include` means by a name, unless that is a standard header. */
  include(name: string): SourceText | undefined;
}

interface Macro {
  readonly parameters: readonly string[] | undefined;
  readonly body: readonly string[];
}

const MAX_INCLUDE_DEPTH = 100;
/** Bounds the work for one file, which a few lines of macros or includes can make exponential. */
const MAX_TOKENS = 10_000_000;
/** So many expansions in a row that yield no token can only be a circle. */
const MAX_IDLE_EXPANSIONS = 10_000;

class Preprocessor {
  private readonly macros = new Map<string, Macro>();
  /** For each open conditional, whether its current branch is taken. */
  private readonly branches: boolean[] = [];
  private tokensLeft = MAX_TOKENS;
  private pos: Position;

  constructor(
    file: SourceFile,
    private readonly surroundings: Surroundings,
    private readonly deliver: (tokens: string[], pos: Position) => void,
  ) {
    this.pos = { file, line: 1, column: 0, offset: 0 };
    for (const name of ["GOOS_linux", "GOARCH_amd64", `GOAMD64_v${surroundings.amd64Level}`])
      this.macros.set(name, { parameters: undefined, body: ["1"] });
  }

  read(source: SourceText, depth: number): void {
    let { file } = source;
    let shift = 0;
    this.spend(source.text.length >> 2);
    for (const line of lex(source.text)) {
      const { tokens } = line;
      this.pos = { file, line: line.line + shift, column: 0, offset: 0 };
      if (tokens[0] !== "#") {
        if (!this.isSkipping) this.deliver(this.expand(tokens), this.pos);
      } else if (this.branch(tokens) || this.isSkipping) {
        continue;
      } else if (tokens[1] === "line") {
        if (!/^[1-9]\d{0,8}$/.test(tokens[2] ?? ""))
          this.fail("expected a line number after #line");
        const name = this.fileNameIn(tokens, 3);
        [file, shift] = [{ name, absolutePath: name }, Number(tokens[2]) - line.line - 1];
      } else {
        this.obey(line, depth);
      }
    }
    if (depth === 0 && this.branches.length > 0) this.fail("unclosed #ifdef or #ifndef");
  }

  private get isSkipping(): boolean {
    return this.branches.at(-1) === false;
  }

  private fail(message: string): never {
    throw new CompileError(this.pos, message);
  }

  private spend(tokens: number): void {
    this.tokensLeft -= tokens + 1;
    if (this.tokensLeft < 0) this.fail("recursive macro invocation, or too much text to assemble");
  }

  /** Follows a conditional directive, if it is one. */
  private branch(tokens: readonly string[]): boolean {
    const { branches } = this;
    const directive = tokens[1];
    if (directive === "ifdef" || directive === "ifndef") {
      const holds = this.macros.has(this.nameIn(tokens)) === (directive === "ifdef");
      branches.push(holds && !this.isSkipping);
      return true;
    }
    if (directive !== "else" && directive !== "endif") return false;
    if (branches.length === 0) this.fail(`unmatched #${directive}`);
    if (tokens.length > 2) this.fail(`expected the end of the line after #${directive}`);
    const wasTaken = branches.pop();
    if (directive === "else") branches.push(!wasTaken && !this.isSkipping);
    return true;
  }

  private nameIn(tokens: readonly string[]): string {
    if (!isName(tokens[2]) || tokens.length > 3) this.fail(`expected one name after #${tokens[1]}`);
    return tokens[2];
  }

  private fileNameIn(tokens: readonly string[], at: number): string {
    const isQuoted = tokens.length === at + 1 && /^".+"$/.test(tokens[at]);
    if (!isQuoted) this.fail(`expected a quoted file name after #${tokens[1]}`);
    return decodeUtf8(tokens[at].slice(1, -1));
  }

  private obey(line: TokenLine, depth: number): void {
    const { tokens } = line;
    switch (tokens[1]) {
      case "define":
        return this.define(line);
      case "undef":
        if (!this.macros.delete(this.nameIn(tokens))) this.fail(`${tokens[2]} is not defined`);
        return;
      case "include":
        return this.include(this.fileNameIn(tokens, 2), depth);
      case "pragma":
        return;
      default:
        this.fail(`unknown directive #${decodeUtf8(tokens[1] ?? "")}`);
    }
  }

  private include(name: string, depth: number): void {
    if (depth >= MAX_INCLUDE_DEPTH) this.fail("#include is nested too deeply");
    const { include, amd64Level } = this.surroundings;
    const source = include(name);
    const text = source?.text ?? standardHeader(name, amd64Level);
    if (text === undefined) this.fail(`#include: cannot find ${name}`);
    this.read(source ?? { file: { name, absolutePath: name }, text }, depth + 1);
  }

  private define({ tokens, definesParameters }: TokenLine): void {
    const name = tokens[2];
    if (!isName(name)) this.fail("expected a name after #define");
    if (this.macros.has(name)) this.fail(`redefinition of macro ${decodeUtf8(name)}`);
    if (!definesParameters) {
      this.macros.set(name, { parameters: undefined, body: tokens.slice(3) });
      return;
    }
    const end = tokens.indexOf(")");
    const list = tokens.slice(4, end);
    const parameters = list.filter((_, at) => at % 2 === 0);
    const isList = list.every((token, at) => (at % 2 === 0 ? isName(token) : token === ","));
    if (end < 0 || !isList || new Set(parameters).size < parameters.length)
      this.fail(`malformed parameters of macro ${decodeUtf8(name)}`);
    this.macros.set(name, { parameters, body: tokens.slice(end + 1) });
  }

  private expand(tokens: string[]): string[] {
    if (!tokens.some((token) => this.macros.has(token))) return tokens;
    const expanded: string[] = [];
    const pending = tokens.toReversed();
    let idle = 0;
    for (let token = pending.pop(); token !== undefined; token = pending.pop()) {
      const macro = this.macros.get(token);
      if (!macro || (macro.parameters && pending.at(-1) !== "(")) {
        expanded.push(token);
        idle = 0;
        continue;
      }
      if (++idle > MAX_IDLE_EXPANSIONS) this.fail("recursive macro invocation");
      const { parameters = [], body } = macro;
      const values = macro.parameters ? this.takeArguments(token, parameters.length, pending) : [];
      for (let at = body.length - 1; at >= 0; at--) {
        const parameter = parameters.indexOf(body[at]);
        const value = parameter < 0 ? [body[at]] : values[parameter];
        this.spend(value.length);
        for (let part = value.length - 1; part >= 0; part--) pending.push(value[part]);
      }
    }
    return expanded;
  }

  private takeArguments(name: string, count: number, pending: string[]): string[][] {
    const values: string[][] = [[]];
    pending.pop();
    for (let depth = 0; ;) {
      const token = pending.pop();
      if (token === undefined) this.fail(`unterminated arguments of macro ${decodeUtf8(name)}`);
      if (depth === 0 && token === ")") break;
      depth += Number(token === "(") - Number(token === ")");
      if (depth === 0 && token === ",") values.push([]);
      else values[values.length - 1].push(token);
    }
    const given = count === 0 && values.length === 1 && values[0].length === 0 ? 0 : values.length;
    if (given !== count)
      this.fail(`macro ${decodeUtf8(name)} takes ${count} arguments, not ${given}`);
    return values;
  }
}

/** Hands over each line that is left, with its macros expanded. Throws at the first error. */
export function preprocess(
  source: SourceText,
  surroundings: Surroundings,
  deliver: (tokens: string[], pos: Position) => void,
): void {
  new Preprocessor(source.file, surroundings, deliver).read(source, 0);
}
