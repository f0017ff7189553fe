/**
 * Reads what print.ts writes, so that a test can give a pass a function as text:
 *
 *     func p.first(ptr i64) i8
 *     entry:
 *       s:ptr = Param [0]
 *       n:i64 = Param [1]
 *       IsInBounds 0:i64 n {0}
 *       c:i8 = Load s {uint8|element}
 *       return c
 *
 * An instruction is its op, its operands, its `constant` in brackets and its `aux` in braces. Values
 * and blocks may have any names. A block with phis lists its predecessors, as in `loop: <- entry
 * body`, and others may. A semicolon starts a comment. The result is not verified.
 */
import { isScalarClass } from "../known/scalar-classes.js";
import type { Position } from "../support/position.js";
import { isOp, type Op } from "./ops.js";
import { headerFlags } from "./print.js";
import type { Access, Aux, Block, BlockKind, ScalarType, Value, ValueType } from "./ssa.js";
import { byteSizes, Func } from "./ssa.js";
import { VECTOR_OPERATIONS } from "./vector-operations.js";

export interface Parsed {
  readonly func: Func;
  /** What the text calls each value and block. */
  readonly names: ReadonlyMap<Value | Block, string>;
}

const STRING = /"(?:[^"\\]|\\.)*"/.source;
const TOKEN = new RegExp(`;.*|&?\\{(?:${STRING}|[^}])*\\}\\S*|${STRING}|[()]|[^\\s()]+`, "g");
const WORD = new RegExp(`${STRING}|#|[^\\s#]+`, "g");

const blockKinds: readonly BlockKind[] = ["plain", "if", "switch", "return", "exit"];
const scalarTypes = Object.keys(byteSizes) as ScalarType[];
const valueTypes: readonly ValueType[] = [...scalarTypes, "v128", "v256", "tuple"];

/** Throws an error that gives the line of the first fault. */
export function parseFunctions(text: string, fileName = "text.ssa"): Parsed[] {
  const file = { name: fileName, absolutePath: fileName };
  /** Passes know a field by its identity, so equal ones are shared. */
  const shared = new Map<string, Aux>();
  const readers: FuncReader[] = [];
  text.split("\n").forEach((line, index) => {
    const pos = { file, line: index + 1, column: 1, offset: 0 };
    const tokens = (line.match(TOKEN) ?? []).filter((token) => !token.startsWith(";"));
    const reader = readers.at(-1);
    at(pos, () => {
      if (tokens[0] === "func") readers.push(new FuncReader(readHeader(tokens, pos), shared));
      else if (tokens.length > 0) (reader ?? fail("expected func")).readLine(tokens, pos);
    });
  });
  return readers.map((reader) => reader.finish());
}

function fail(problem: string): never {
  throw new SyntaxError(problem);
}

function at({ file, line }: Position, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Error(`${file.name}:${line}: ${error.message}`);
  }
}

function oneOf<Word extends string>(choices: readonly Word[], word: string, what: string): Word {
  return choices.find((choice) => choice === word) ?? fail(`${word} is not ${what}`);
}

function scalarType(word: string): ScalarType {
  return oneOf(scalarTypes, word, "a scalar type");
}

function unquoted(word: string): string {
  return word.startsWith('"') ? (JSON.parse(word) as string) : word;
}

function readHeader([, name, open, ...rest]: string[], pos: Position): Func {
  const close = rest.indexOf(")");
  if (open !== "(" || close < 0) fail("expected func NAME(TYPES) TYPES");
  const isFlag = (word: string): word is keyof typeof headerFlags => word in headerFlags;
  const after = rest.slice(close + 1);
  const header = {
    symbol: unquoted(name),
    displayName: unquoted(name),
    pos,
    linkage: "global",
    isWrapper: false,
    params: rest.slice(0, close).map(scalarType),
    results: after.filter((word) => !isFlag(word)).map(scalarType),
    recovers: false,
    trustsTypes: true,
    isReported: true,
  } as const;
  for (const flag of after.filter(isFlag)) Object.assign(header, headerFlags[flag]);
  return new Func(header);
}

class FuncReader {
  private readonly values = new Map<string, Value>();
  private readonly blocks = new Map<string, Block>();
  private readonly slots = new Map<string, Aux>();
  private readonly leaves: Value[] = [];
  /** What must wait until all names are known. */
  private readonly links: [Position, () => void][] = [];
  private readonly lastLinks: [Position, () => void][] = [];
  /** The block that has yet to get its ending. */
  private open: Block | undefined = undefined;

  constructor(
    private readonly func: Func,
    private readonly shared: Map<string, Aux>,
  ) {}

  readLine(tokens: string[], pos: Position): void {
    const [first, ...rest] = tokens;
    if (first.endsWith(":")) return this.readLabel(first.slice(0, -1), rest, pos);
    const block = this.open ?? fail("expected the label of a block");
    const kind = blockKinds.find((each) => each === first);
    if (kind) this.readEnding(block, kind, rest, pos);
    else this.readValue(block, tokens, pos);
  }

  finish(): Parsed {
    const { func, open } = this;
    at(open?.pos ?? func.header.pos, () => {
      if (open || func.blocks.length === 0) fail("expected a block with an ending");
    });
    for (const [pos, link] of [...this.links, ...this.lastLinks]) at(pos, link);
    func.entry.values.unshift(...this.leaves);
    const named = [...this.values, ...this.blocks];
    return { func, names: new Map(named.map(([name, item]) => [item, name])) };
  }

  private readLabel(name: string, rest: string[], pos: Position): void {
    if (this.open) fail("the block before has no ending");
    if (this.blocks.has(name)) fail(`${name} is defined twice`);
    const block = this.func.newBlock(pos);
    this.blocks.set(name, (this.open = block));
    block.isCold = rest[0] === "cold";
    const [arrow, ...preds] = rest.slice(Number(block.isCold));
    if (arrow === undefined) return;
    if (arrow !== "<-") fail(`unexpected ${arrow}`);
    const order = (): void => {
      const listed = preds.map((each) => this.blockNamed(each));
      const isSame =
        listed.length === block.preds.length && block.preds.every((from) => listed.includes(from));
      block.preds = isSame ? listed : fail(`these are not the blocks that lead to ${name}`);
    };
    this.lastLinks.push([pos, order]);
  }

  private readEnding(block: Block, kind: BlockKind, rest: string[], pos: Position): void {
    const arrow = rest.includes("->") ? rest.indexOf("->") : rest.length;
    block.kind = kind;
    block.pos = pos;
    this.open = undefined;
    const link = (): void => {
      block.controls = rest.slice(0, arrow).map((token) => this.operand(token));
      if (kind === "switch") block.cases = [];
      for (const token of rest.slice(arrow + 1)) {
        const [, value, successor] = /^\[(-?\d+):(\d+)\]$/.exec(token) ?? [];
        if (!value || !block.cases) block.addSuccessor(this.blockNamed(token));
        else block.cases.push({ value: BigInt(value), successor: Number(successor) });
      }
    };
    this.links.push([pos, link]);
  }

  private readValue(block: Block, tokens: string[], pos: Position): void {
    const hasResult = tokens[1] === "=";
    const [name, typeName] = hasResult ? tokens[0].split(":") : [];
    const [op, ...operands] = tokens.slice(hasResult ? 2 : 0);
    if (!isOp(op)) fail(`${op} is not an op`);
    if (this.values.has(name)) fail(`${name} is defined twice`);
    const type = hasResult ? oneOf(valueTypes, typeName, "a type") : "void";
    const value = this.func.newValue(block, op, type, [], pos);
    const last = (opening: string): string | undefined =>
      operands.at(-1)?.startsWith(opening) ? operands.pop()?.slice(1, -1) : undefined;
    const aux = last("{");
    value.aux = aux === undefined ? undefined : this.readAux(op, aux);
    value.constant = BigInt(last("[") ?? 0);
    block.values.push(value);
    if (hasResult) this.values.set(name, value);
    this.links.push([pos, () => (value.args = operands.map((token) => this.operand(token)))]);
  }

  private blockNamed(name: string): Block {
    return this.blocks.get(name) ?? fail(`there is no block ${name}`);
  }

  private operand(token: string): Value {
    const [, number, type] = /^(-?\d+):(\w+)$/.exec(token) ?? [];
    if (number) return this.newLeaf("Const", scalarType(type), BigInt(number));
    const [, target, offset = "0"] = /^&\{(.*)\}(?:\+(-?\d+))?$/.exec(token) ?? [];
    if (!target) return this.values.get(token) ?? fail(`there is no value ${token}`);
    const op = target.match(WORD)?.includes("#") ? "SlotAddr" : "Addr";
    return this.newLeaf(op, "ptr", BigInt(offset), this.readAux(op, target));
  }

  private newLeaf(op: Op, type: ScalarType, constant: bigint, aux?: Aux): Value {
    const { func } = this;
    const leaf = func.newValue(func.entry, op, type, [], func.header.pos);
    leaf.constant = constant;
    leaf.aux = aux;
    this.leaves.push(leaf);
    return leaf;
  }

  private readAux(op: Op, text: string): Aux {
    const aux = auxOf(op, text);
    // Each bounds check has an `aux` of its own, by which its copies are known.
    if (aux.kind === "bounds") return aux;
    const known = aux.kind === "slot" ? this.slots : this.shared;
    const key = `${aux.kind} ${text}`;
    if (!known.has(key)) known.set(key, aux);
    return known.get(key) ?? aux;
  }
}

function auxOf(op: Op, text: string): Aux {
  const [first = "", ...rest] = text.match(WORD) ?? [];
  switch (op) {
    case "Addr":
    case "Check":
      return { kind: "symbol", name: unquoted(first) };
    case "Annex":
    case "SlotAddr": {
      const [, , size, align = "8"] = rest;
      const name = first === "slot" ? undefined : unquoted(first);
      return { kind: "slot", name, size: Number(BigInt(size)), align: Number(BigInt(align)) };
    }
    case "FieldRead":
    case "FieldWrite":
      return { kind: "field", name: unquoted(first), greatestStatic: BigInt(rest[0] ?? 0) };
    case "Alloc": {
      const hasPointers = oneOf(["scan", "noscan"], first, "scan or noscan") === "scan";
      return {
        kind: "allocation",
        hasPointers,
        needsZero: rest.includes("zero"),
        prefersFrame: rest.includes("frame"),
      };
    }
    case "Call": {
      const convention = oneOf(["go", "c"], first, "a convention");
      const results = rest.filter((word) => word !== "closure").map(scalarType);
      return { kind: "call", convention, hasClosure: rest.includes("closure"), results };
    }
    case "Vector": {
      const [name, size] = text.split("/");
      const operation = oneOf(VECTOR_OPERATIONS, name, "a vector operation");
      return { kind: "vector", operation, laneSize: Number(BigInt(size)) };
    }
    case "IsInBounds":
    case "IsSliceInBounds":
      return { kind: "bounds", code: Number(BigInt(text)), source: undefined };
    default:
      return accessOf(text);
  }
}

function accessOf(text: string): Access {
  const [scalar, container = fail("expected {SCALAR|CONTAINER}"), constant] = text.split("|");
  if (!isScalarClass(scalar)) fail(`${scalar} is not a class of scalars`);
  return { kind: "access", scalar, container, isConstant: constant === "constant" };
}
