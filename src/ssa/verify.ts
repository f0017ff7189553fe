/**
 * The verifier, for `-d=ssa/check/on`. It checks that edges agree from both ends, that each block's
 * ending has its controls and successors, that phis come first and match their predecessors, that
 * definitions dominate uses, and that operands have the types their op needs. It does not check
 * calls against their callees, or that a load has been guarded.
 */
import { DominatorTree } from "./dominators.js";
import { isFloat, isInteger, toSigned, widthOf } from "./integers.js";
import type { Op } from "./ops.js";
import { formatEnding, formatValue } from "./print.js";
import type { Block, Func, Value, ValueType } from "./ssa.js";
import { isLeaf } from "./values.js";

type Signature = (type: ValueType, operands: ValueType[]) => boolean;

function exactly(result: ValueType | undefined, ...expected: (ValueType | undefined)[]): Signature {
  return (type, operands) =>
    type === (result ?? type) &&
    operands.length === expected.length &&
    operands.every((operand, index) => operand === (expected[index] ?? operand));
}

function uniform(count: number, accepts: (type: ValueType) => boolean): Signature {
  return (type, operands) =>
    accepts(type) && operands.length === count && operands.every((operand) => operand === type);
}

function comparing(accepts: (type: ValueType) => boolean): Signature {
  return (type, operands) => type === "bool" && uniform(2, accepts)(operands[0], operands);
}

const shifting: Signature = (type, [operand, count]) =>
  isInteger(type) && operand === type && count === "i64";
const widening: Signature = (type, [operand]) =>
  isInteger(type) && (operand === "bool" || widthOf(operand) < widthOf(type));

const signatureGroups: [Op[], Signature][] = [
  [["Add", "Sub", "Mul", "Div", "Mod", "DivU", "ModU", "HMul", "HMulU"], uniform(2, isInteger)],
  [["And", "Or", "Xor"], uniform(2, (type) => isInteger(type) || type === "bool")],
  [["Neg", "Com", "Bswap", "Slicemask"], uniform(1, isInteger)],
  [["Not"], exactly("bool", "bool")],
  [["Lsh", "Rsh", "RshU", "LshMasked", "RshMasked", "RshUMasked", "RotateLeft"], shifting],
  [["Ctz", "BitLen", "PopCount"], exactly("i64", undefined)],
  [["AddPtr"], exactly("ptr", "ptr", "i64")],
  [["OffPtr"], exactly("ptr", "ptr")],
  [["Eq", "Neq", "LessU", "LeqU"], comparing((type) => !isFloat(type))],
  [["Less", "Leq"], comparing(isInteger)],
  [["AddF", "SubF", "MulF", "DivF", "MinF", "MaxF"], uniform(2, isFloat)],
  [["NegF", "AbsF", "SqrtF", "RoundF"], uniform(1, isFloat)],
  [["EqF", "NeqF", "LessF", "LeqF"], comparing(isFloat)],
  [["SignExt", "ZeroExt"], widening],
  [["Trunc"], (type, [operand]) => isInteger(operand) && widthOf(operand) > widthOf(type)],
  [["Bitcast"], (type, [operand]) => widthOf(operand) === widthOf(type)],
  [["Phi", "Copy"], (type, operands) => operands.every((operand) => operand === type)],
  [["CondSelect"], (type, operands) => exactly(type, "bool", type, type)(type, operands)],
  [["Select"], exactly(undefined, "tuple")],
  [["Load"], exactly(undefined, "ptr")],
  [["Store"], exactly("void", "ptr", undefined)],
  [["Move"], exactly("void", "ptr", "ptr", "i64")],
  [["Zero"], exactly("void", "ptr", "i64")],
  [["MemEqual"], exactly("bool", "ptr", "ptr", "i64")],
  [["Alloc"], exactly("ptr", "i64")],
  [["Annex"], exactly("ptr")],
  [["IsInBounds", "IsSliceInBounds"], exactly("void", "i64", "i64")],
  [["NilCheck"], exactly("void", "ptr")],
  [["Check", "Assert"], exactly("void", "bool")],
];

const signatures = new Map(
  signatureGroups.flatMap(([ops, signature]) => ops.map((op) => [op, signature] as const)),
);

function hasValidEnding(block: Block, func: Func): boolean {
  const controls = block.controls.map((control) => control.type);
  const { length } = block.succs;
  switch (block.kind) {
    case "plain":
      return length === 1 && controls.length === 0;
    case "if":
      return length === 2 && controls.join() === "bool";
    case "switch":
      return isInteger(controls[0]) && !!block.cases?.every((each) => each.successor < length);
    case "return":
      return length === 0 && controls.join() === func.header.results.join();
    case "exit":
      return length === 0;
  }
}

function verifyEdges(block: Block, func: Func, listed: ReadonlySet<Block>): void {
  const fail = (problem: string): never => {
    throw new Error(`b${block.id} (${formatEnding(block)}) ${problem}`);
  };
  if (!hasValidEnding(block, func)) fail("has a malformed ending");
  if (block === func.entry && block.preds.length > 0) fail("is the entry, and has predecessors");
  for (const [neighbours, back] of [
    [block.succs, "preds"],
    [block.preds, "succs"],
  ] as const) {
    if (new Set(neighbours).size < neighbours.length) fail("lists a block twice");
    for (const other of neighbours) {
      if (!listed.has(other) || !other[back].includes(block)) fail(`disagrees with b${other.id}`);
    }
  }
}

function problemWith(value: Value, previous: Value | undefined): string | undefined {
  const operands = value.args.map((arg) => arg.type);
  if (signatures.get(value.op)?.(value.type, operands) === false) {
    return `has operands of type (${operands.join(", ")})`;
  }
  if (value.op === "Phi") {
    if (previous && previous.op !== "Phi") return "follows an instruction";
    if (value.args.length !== value.block.preds.length) return "does not match the predecessors";
  }
  if (value.op === "Select" && value.args[0].block !== value.block) return "has left its tuple";
  if ((value.op === "Load" || value.op === "Store") && value.aux?.kind !== "access") {
    return "has no Access";
  }
  return undefined;
}

/** Throws an error that names the first fault. */
export function verify(func: Func): void {
  const listed = new Set(func.blocks);
  for (const block of func.blocks) verifyEdges(block, func, listed);
  const dominators = new DominatorTree(func);
  const places = new Map<Value, number>();
  for (const block of func.blocks) block.values.forEach((value, at) => places.set(value, at));

  function reaches(operand: Value, block: Block, place: number): boolean {
    if (operand.op === "Const" && isInteger(operand.type)) {
      return operand.constant === toSigned(operand.type, operand.constant);
    }
    if (isLeaf(operand)) return true;
    const definition = places.get(operand);
    if (definition === undefined) return false;
    return operand.block === block
      ? definition < place
      : dominators.dominates(operand.block, block);
  }

  for (const block of dominators.order) {
    block.values.forEach((value, place) => {
      const isListedOnce = value.block === block && places.get(value) === place;
      const stray = value.args.find((arg, edge) =>
        value.op === "Phi"
          ? edge < block.preds.length && !reaches(arg, block.preds[edge], Infinity)
          : !reaches(arg, block, place),
      );
      const problem =
        (isListedOnce ? problemWith(value, block.values[place - 1]) : "is misplaced") ??
        (stray && `is not reached by ${formatValue(stray)}`);
      if (problem)
        throw new Error(`b${block.id}: ${formatValue(value)} (line ${value.pos.line}) ${problem}`);
    });
    if (!block.controls.every((control) => reaches(control, block, Infinity))) {
      throw new Error(`b${block.id} (${formatEnding(block)}) is not reached by its control`);
    }
  }
}
