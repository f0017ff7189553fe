/** Parses a file of Go's assembly into its functions and data. */
import { MAX_FRAME_SIZE } from "../amd64/frame.js";
import { decodeUtf8 } from "../support/bytes.js";
import { CompileError, type Diagnostic } from "../support/diagnostic.js";
import type { Position } from "../support/position.js";
import { isName } from "./lex.js";
import { OperandParser } from "./operands.js";
import { preprocess, type SourceText, type Surroundings } from "./preprocess.js";
import {
  LineError,
  type AssemblyFile,
  type Operand,
  type SymbolName,
  type Text,
} from "./syntax.js";

const MAX_DATA_SIZE = 2_000_000_000;
const UNKNOWN_ARGUMENT_SIZE = 1n << 31n;
const MAX_ERRORS = 1000;

/** Runs `work`, and records what is wrong with the line at `pos`. */
export function reporting(errors: Diagnostic[], pos: Position, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof LineError)) throw error;
    errors.push({ position: pos, message: error.message });
  }
}

function sizeWithin(value: bigint, limit: number, what: string): number {
  if (value < 0n || value > limit) throw new LineError(`${what} ${value} is out of range`);
  return Number(value);
}

class FileParser {
  readonly file: AssemblyFile = { texts: [], data: [], globals: [] };
  private text: Text | undefined;

  /** statement = { label ":" } [ name { "." suffix } [ operand { "," operand } ] ] */
  statement(parser: OperandParser, pos: Position): void {
    while (isName(parser.peek()) && parser.peek(1) === ":") {
      this.defineLabel(parser.next());
      parser.next();
    }
    if (parser.peek() === undefined) return;
    if (!isName(parser.peek())) throw parser.unexpected("an instruction");
    const name = decodeUtf8(parser.next());
    if (name === "TEXT") this.startText(parser, pos);
    else if (name === "DATA") this.addDatum(parser, pos);
    else if (name === "GLOBL") this.addGlobal(parser, pos);
    else this.addInstruction(name, parser, pos);
  }

  private currentText(what: string): Text {
    if (!this.text) throw new LineError(`${what} stands before the first TEXT`);
    return this.text;
  }

  private defineLabel(name: string): void {
    const { labels, statements } = this.currentText("a label");
    if (labels.has(name)) throw new LineError(`label ${decodeUtf8(name)} is defined twice`);
    labels.set(name, statements.length);
  }

  private addInstruction(name: string, parser: OperandParser, pos: Position): void {
    const suffixes: string[] = [];
    while (parser.accept(".")) suffixes.push(parser.next());
    const operands: Operand[] = [];
    while (parser.peek() !== undefined) {
      if (operands.length > 0) parser.expect(",");
      const operand = parser.operand();
      // `SHLQ CX, high:low` is an old spelling of `SHLQ CX, low, high`.
      if (parser.accept(":")) operands.push(parser.operand());
      operands.push(operand);
    }
    this.currentText(name).statements.push({ name, suffixes, operands, pos });
  }

  private place(parser: OperandParser): { symbol: SymbolName; offset: bigint } {
    const operand = parser.operand();
    if (operand.kind !== "memory" || typeof operand.origin !== "object" || operand.index)
      throw new LineError("expected a symbol such as name(SB)");
    return { symbol: operand.origin, offset: operand.offset };
  }

  /** head = symbol "," [ flags "," ] "$" */
  private head(parser: OperandParser): { symbol: SymbolName; flags: number } {
    const { symbol, offset } = this.place(parser);
    if (offset !== 0n)
      throw new LineError(`the definition of ${symbol.name} cannot have an offset`);
    parser.expect(",");
    if (parser.accept("$")) return { symbol, flags: 0 };
    if (isName(parser.peek()))
      throw new LineError(`unknown flag ${parser.peek()}; is #include "textflag.h" missing?`);
    const flags = Number(BigInt.asUintN(16, parser.expression()));
    parser.expect(",");
    parser.expect("$");
    return { symbol, flags };
  }

  /** "TEXT" head frame [ "-" arguments ] */
  private startText(parser: OperandParser, pos: Position): void {
    const body = { statements: [], labels: new Map(), pos };
    // After an error here, the function's lines are still parsed.
    const symbol = { name: "", isLocal: true, usesRegisters: false };
    this.text = { symbol, flags: 0, frameSize: 0, argumentSize: 0, ...body };
    const head = this.head(parser);
    const frame = BigInt.asIntN(64, parser.factor());
    const frameSize = sizeWithin(frame < 0n ? 0n : frame, MAX_FRAME_SIZE, "frame size");
    const given = parser.accept("-") ? parser.factor() : UNKNOWN_ARGUMENT_SIZE;
    const argumentSize =
      given === UNKNOWN_ARGUMENT_SIZE
        ? undefined
        : sizeWithin(given, MAX_FRAME_SIZE, "argument size");
    parser.expectEnd();
    this.file.texts.push((this.text = { ...head, frameSize, argumentSize, ...body }));
  }

  /** "GLOBL" head size */
  private addGlobal(parser: OperandParser, pos: Position): void {
    const head = this.head(parser);
    const size = sizeWithin(parser.expression(), MAX_DATA_SIZE, "size");
    parser.expectEnd();
    this.file.globals.push({ ...head, size, pos });
  }

  /** "DATA" symbol "/" size "," value */
  private addDatum(parser: OperandParser, pos: Position): void {
    const place = this.place(parser);
    const offset = sizeWithin(place.offset, MAX_DATA_SIZE, "offset");
    parser.expect("/");
    const size = sizeWithin(parser.factor(), MAX_DATA_SIZE, "size");
    parser.expect(",");
    const value = parser.operand();
    parser.expectEnd();
    this.file.data.push({ symbol: place.symbol, offset, size, value, pos });
  }
}

/** Leaves out the statements that have errors, and adds those to `errors`. */
export function parseAssembly(
  source: SourceText,
  surroundings: Surroundings,
  errors: Diagnostic[],
): AssemblyFile {
  const parser = new FileParser();
  function parseLine(tokens: string[], pos: Position): void {
    for (let start = 0, end = 0; end <= tokens.length; end++) {
      if (end < tokens.length && tokens[end] !== ";" && tokens[end] !== "\n") continue;
      const statement = new OperandParser(tokens.slice(start, end));
      reporting(errors, pos, () => parser.statement(statement, pos));
      start = end + 1;
      if (errors.length > MAX_ERRORS) throw new CompileError(pos, "too many errors");
    }
  }
  try {
    preprocess(source, surroundings, parseLine);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    errors.push({ position: error.position, message: error.message });
  }
  return parser.file;
}
