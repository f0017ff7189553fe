/** `range` over integers, arrays, slices, strings, maps and channels. */
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import * as nodes from "../nodes.js";
import { basic, pointerTo } from "../types.js";
import { onlyEmptiesMap } from "./map-clear.js";
import { lowerRangeOverFunc } from "./range-func.js";
import { bindIteration, declareSharedVariables, usesValue } from "./range-variables.js";
import type { Context } from "./context.js";
import type { Saved } from "./emitter.js";
import { countedLoop, loop, type LoopBlocks, lowerLoopBody } from "./loops.js";

/** Assigns one iteration's key and value, and lowers the body. */
type Iterate = (blocks: LoopBlocks, ...values: Expr[]) => void;

export function lowerRange(context: Context, range: ast.RangeStmt, labels: string[]): void {
  const { out } = context;
  const { pos } = range;
  const iterate: Iterate = (blocks, ...values) => {
    bindIteration(context, range, values);
    lowerLoopBody(context, range.body, labels, blocks);
  };
  const countTo = (limit: Saved): void =>
    countedLoop(context, limit, pos, (index, blocks) => iterate(blocks, nodes.read(index, pos)));

  declareSharedVariables(context, range);
  const type = context.typeOf(range.operand);
  const array = type.kind === "pointer" ? type.elem : type;
  if (array.kind === "array" && !usesValue(range)) {
    // Only the length is needed, so the operand runs only if it has a call or a receive.
    const { statementCount } = out;
    const operand = context.expr(range.operand);
    if (out.statementCount > statementCount) out.assign(undefined, operand, pos);
    else out.forgetOrder();
    return countTo(() => nodes.integer(array.length, pos));
  }
  const source = context.expr(range.operand);
  if (source.kind === "builtin" && source.op === "stringToRunes") {
    // Changed in place, since the conversion has already taken its turn in the order.
    const text = out.save(
      Object.assign(source, { kind: "convert", type: basic.string, site: undefined }),
    );
    return rangeOverRunes(context, range, text, iterate);
  }
  const operand = out.save(source);
  switch (type.kind) {
    case "integer":
      return countTo(operand);
    case "string":
      return rangeOverString(context, range, operand, iterate);
    case "map":
      if (onlyEmptiesMap(range, type)) return void out.effect("clear", [operand()], [], pos);
      return rangeOverMap(context, range, operand, iterate);
    case "chan":
      return loop(context, pos, (blocks) => {
        const [value, isOpen] = out.effect("receive", [operand()], [type.elem, basic.bool], pos);
        out.require(isOpen, blocks.done);
        iterate(blocks, value);
      });
    case "func":
      return lowerRangeOverFunc(context, range, labels, operand());
    default:
      return rangeOverElements(context, range, operand, iterate);
  }
}

function rangeOverElements(
  context: Context,
  { pos }: ast.RangeStmt,
  operand: Saved,
  iterate: Iterate,
): void {
  const isPointer = operand().type.kind === "pointer";
  const sequence = (): Expr => (isPointer ? nodes.deref(operand(), pos) : operand());
  const { type } = sequence();
  const length = context.out.save(
    type.kind === "array" ? nodes.integer(type.length, pos) : nodes.lengthOf(operand(), pos),
  );
  countedLoop(context, length, pos, (index, blocks) => {
    const element = nodes.element(sequence(), nodes.read(index, pos), pos);
    iterate(blocks, nodes.read(index, pos), element);
  });
}

function rangeOverString(
  context: Context,
  { pos }: ast.RangeStmt,
  text: Saved,
  iterate: Iterate,
): void {
  const { out } = context;
  const [at, next] = [out.temporary(basic.int, pos), out.temporary(basic.int, pos)];
  const rune = out.temporary(basic.int32, pos);
  const index = (): Expr => nodes.read(at, pos);
  out.set(at, nodes.integer(0, pos));
  const body = (blocks: LoopBlocks): void => {
    out.require(nodes.compare("<", index(), nodes.lengthOf(text(), pos), pos), blocks.done);
    out.set(rune, nodes.convert(nodes.element(text(), index(), pos), basic.int32));
    out.set(next, nodes.arithmetic("+", index(), nodes.integer(1, pos), pos));
    const firstMultibyte = nodes.integer(0x80, pos, basic.int32);
    out.when(nodes.compare(">=", nodes.read(rune, pos), firstMultibyte, pos), () => {
      const results = out.effect("decodeRune", [text(), index()], [rune.type, next.type], pos);
      out.set(rune, results[0]);
      out.set(next, results[1]);
    });
    iterate(blocks, index(), nodes.read(rune, pos));
  };
  loop(context, pos, body, () => out.set(at, nodes.read(next, pos)));
}

/** `range []rune(s)` without the slice, which nothing else could see or change. */
function rangeOverRunes(
  context: Context,
  range: ast.RangeStmt,
  text: Saved,
  iterate: Iterate,
): void {
  const { out } = context;
  const { pos } = range;
  const index = out.temporary(basic.int, pos);
  out.set(index, nodes.integer(-1, pos));
  rangeOverString(context, range, text, (blocks, _, rune) => {
    out.set(index, nodes.arithmetic("+", nodes.read(index, pos), nodes.integer(1, pos), pos));
    iterate(blocks, nodes.read(index, pos), rune);
  });
}

function rangeOverMap(
  context: Context,
  { pos }: ast.RangeStmt,
  map: Saved,
  iterate: Iterate,
): void {
  const { out } = context;
  const { key, elem } = map().type;
  const iterator = out.save(out.effect("mapIterate", [map()], [basic.unsafePointer], pos)[0]);
  const body = (blocks: LoopBlocks): void => {
    const keyAddress = out.save(nodes.builtin("mapKey", pointerTo(key), [iterator()], pos));
    const atEnd = nodes.zero(pointerTo(key), pos);
    out.require(nodes.compare("!=", keyAddress(), atEnd, pos), blocks.done);
    const elemAddress = nodes.builtin("mapElem", pointerTo(elem), [iterator()], pos);
    iterate(blocks, nodes.deref(keyAddress(), pos), nodes.deref(elemAddress, pos));
  };
  loop(context, pos, body, () => out.effect("mapAdvance", [iterator()], [], pos));
}
