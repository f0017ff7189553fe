/** Parses one Go file. */
import { CompileError, type Diagnostic } from "../support/diagnostic.js";
import type { Experiment } from "../support/experiments.js";
import type { SourceFile } from "../support/position.js";
import type { Directive, File } from "./ast.js";
import { checkEncoding, type Complain } from "./characters.js";
import { minimumGoVersion } from "./constraint.js";
import { isSyntaxError } from "./grammar/base.js";
import { GoGrammar } from "./grammar/declarations.js";
import { scan } from "./lexer.js";
import { LineMap } from "./lines.js";

export interface ParsedFile {
  file: File;
  /** False when the errors leave the tree unfit for the checker. Lesser ones, like gc, do not. */
  isCheckable: boolean;
  /** In source order. */
  errors: Diagnostic[];
}

// prettier-ignore
const FUNCTION_DIRECTIVES = new Set([
  "noinline", "noescape", "nosplit", "norace", "nocheckptr", "nointerface", "uintptrescapes",
  "uintptrkeepalive", "readonly",
]);

/** Made on first use, since that takes longer than a build with nothing to compile. */
let grammar: GoGrammar | undefined;

/** Hands each directive to the declaration after it, and finds those in the wrong place. */
class DirectiveQueue {
  private next = 0;
  private readonly claimedBy = new Map<Directive, string>();

  constructor(private readonly directives: Directive[]) {}

  readonly claim = (kind: string, from: number, to: number): Directive[] => {
    const claimed: Directive[] = [];
    for (; this.directives[this.next]?.pos.offset < to; this.next++) {
      const directive = this.directives[this.next];
      if (directive.pos.offset < from) continue;
      claimed.push(directive);
      this.claimedBy.set(directive, kind);
    }
    return claimed;
  };

  reportMisplaced(packageOffset: number, errors: Diagnostic[]): void {
    for (const directive of this.directives) {
      const { name, pos: position } = directive;
      const owner = this.claimedBy.get(directive);
      if (name === "embed" && owner !== "var") {
        errors.push({ position, message: "misplaced go:embed directive" });
      } else if (
        name === "build"
          ? position.offset > packageOffset
          : FUNCTION_DIRECTIVES.has(name) && owner !== "func"
      ) {
        errors.push({ position, message: "misplaced compiler directive" });
      }
    }
  }
}

/** Like gc, keeps one syntax error for each line: the others mostly follow from it. */
function withoutRepeats(errors: Diagnostic[]): Diagnostic[] {
  let lastLine = 0;
  const kept = errors.filter((error) => {
    if (!isSyntaxError(error)) return true;
    const { position } = error;
    const isRepeat = position.line === lastLine;
    lastLine = position.line;
    return !isRepeat;
  });
  return kept.sort((a, b) => a.position.offset - b.position.offset);
}

export function parseFile(
  source: SourceFile,
  bytes: Uint8Array,
  experiments: readonly Experiment[] = [],
): ParsedFile {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = buffer.toString("latin1");
  const lines = new LineMap(source, text);
  const errors: Diagnostic[] = [];
  const complain: Complain = (offset, message) => {
    errors.push({ position: lines.positionAt(offset), message });
  };
  const pos = lines.positionAt(0);
  const packageName = { kind: "name", pos, name: "_" } as const;
  const file: File = { pos, source, packageName, imports: [], decls: [], directives: [] };

  checkEncoding(buffer, text, complain);
  if (errors.length > 0) return { file, isCheckable: false, errors };
  const { tokens, directives } = scan(text, lines, complain);
  const queue = new DirectiveQueue(directives);
  let isCheckable = false;
  grammar ??= new GoGrammar();
  grammar.experiments = experiments;
  try {
    Object.assign(file, grammar.parse(tokens, lines, errors, queue.claim), { directives });
    queue.reportMisplaced(file.pos.offset, errors);
    isCheckable = !errors.some(isSyntaxError);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    errors.push({ position: error.position, message: error.message });
  }
  const constraint = directives.find(({ name }) => name === "build");
  file.goMinorVersion = constraint && minimumGoVersion(constraint.arguments);
  return { file, isCheckable, errors: withoutRepeats(errors) };
}
