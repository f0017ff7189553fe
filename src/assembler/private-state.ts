/**
 * Finds assembly that reads what only gc's runtime provides: the goroutine, through the thread's
 * storage or in R14, and functions in gc's register convention. Here it would read something else.
 */
import { R14 } from "../amd64/registers.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { outputsOf } from "./match.js";
import { isGeneral } from "./registers.js";
import {
  Flag,
  RAW_SIZES,
  registersIn,
  symbolIn,
  type AssemblyFile,
  type Operand,
  type Statement,
  type Text,
} from "./syntax.js";
import { isTransfer, tryMatch } from "./usage.js";

function isR14(operand: Operand): boolean {
  return operand.kind === "register" && isGeneral(operand, R14);
}

function mentionsR14({ operands }: Statement): boolean {
  return operands.some((operand) => registersIn(operand).some((each) => isGeneral(each, R14)));
}

function mayWriteR14(statement: Statement): boolean {
  if (RAW_SIZES[statement.name]) return true;
  const matched = statement.operands.some(isR14) && tryMatch(statement);
  return !!matched && outputsOf(matched).some(isR14);
}

/** A statement that reads R14 while it surely holds what the function was entered with. */
function readOfIncomingR14({ statements, labels }: Text): Statement | undefined {
  const writeAt = statements.findIndex((each) => mayWriteR14(each) || each.name === "CALL");
  if (writeAt < 0) return statements.find(mentionsR14);
  // A function that changes the register may well save it first, but has no reason to follow it.
  let end = writeAt + 1;
  for (const index of labels.values()) end = Math.min(end, index);
  return statements
    .slice(0, end)
    .find(({ operands }) =>
      operands.some((each) => each.kind === "memory" && isGeneral(each.base, R14)),
    );
}

function privateUseIn({ operands }: Statement): string | undefined {
  for (const operand of operands) {
    if (symbolIn(operand)?.usesRegisters) return "a function in gc's register convention";
    for (const { name } of registersIn(operand)) {
      if (name === "TLS" || name === "g") return `gc's goroutine, through ${name}`;
      if (operand.kind !== "register" && /^[FG]S$/.test(name))
        return `gc's thread, through ${name}`;
    }
  }
  return undefined;
}

/** The first such place in a package's files, with a noun for what it uses. */
export function findPrivateState(files: readonly AssemblyFile[]): Diagnostic | undefined {
  const threadLocal = files
    .flatMap(({ globals }) => globals)
    .find(({ flags }) => flags & Flag.TLSBSS);
  if (threadLocal) return { position: threadLocal.pos, message: "gc's thread-local storage" };
  const texts = files.flatMap((file) => file.texts);
  const called = new Set<string | undefined>();
  let setsR14 = false;
  for (const text of texts) {
    if (text.symbol.usesRegisters)
      return { position: text.pos, message: "gc's register convention" };
    for (const statement of text.statements) {
      const message = privateUseIn(statement);
      if (message) return { position: statement.pos, message };
      if (isTransfer(statement) && statement.operands.length > 0)
        called.add(symbolIn(statement.operands[0])?.name);
      setsR14 ||= mayWriteR14(statement);
    }
  }
  // One function may pass another a value in that register.
  for (const text of texts.filter(({ symbol }) => !setsR14 || !called.has(symbol.name))) {
    const read = readOfIncomingR14(text);
    if (read) return { position: read.pos, message: "gc's goroutine, through R14" };
  }
  return undefined;
}
