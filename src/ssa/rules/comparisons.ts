/** Rules for comparisons and selections. */
import type { Emitter } from "../emitter.js";
import { integerType, isInteger, toSigned, toUnsigned } from "../integers.js";
import { isNeverNil } from "../memory/pointers.js";
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";
import { hasConstantOperand, isConstant, isLeaf } from "../values.js";
import type { Rule, Rules } from "./rule.js";

/** `!(x op y)` is `y opposite x`. Orderings of floats have no opposite, because of NaN. */
// prettier-ignore
const opposites: Partial<Record<Op, Op>> = {
  Eq: "Neq", Neq: "Eq", EqF: "NeqF", NeqF: "EqF",
  Less: "Leq", Leq: "Less", LessU: "LeqU", LeqU: "LessU",
};

const not: Rule = (to, x) => {
  if (x.op === "Not") return x.args[0];
  const opposite = opposites[x.op];
  return opposite && to.compare(opposite, x.args[1], x.args[0]);
};

function equalsConstant(to: Emitter, op: Op, x: Value, constant: bigint): Value | undefined {
  const never = to.unit.boolean(op === "Neq");
  if (x.type === "bool") return (constant === 1n) === (op === "Eq") ? x : to.unary("Not", x);
  if (x.type === "ptr") return constant === 0n && isNeverNil(to.unit, x) ? never : undefined;
  const operand = x.args[0];
  if (hasConstantOperand(x, "Add")) return to.compare(op, operand, constant - x.args[1].constant);
  if ((x.op === "Sub" || x.op === "Xor") && constant === 0n) {
    return to.compare(op, operand, x.args[1]);
  }
  if (x.op === "ZeroExt" && operand.type === "bool") {
    return constant === 0n || constant === 1n ? to.compare(op, operand, constant) : never;
  }
  if (x.op === "ZeroExt" || x.op === "SignExt") {
    const narrowed = (x.op === "ZeroExt" ? toUnsigned : toSigned)(operand.type, constant);
    return narrowed === constant ? to.compare(op, operand, constant) : undefined;
  }
  if (x.op === "CondSelect" && x.args[1].op === "Const" && x.args[2].op === "Const") {
    const outcomes = x.args.slice(1).map((choice) => to.compare(op, choice, constant));
    return to.emit("CondSelect", "bool", [operand, ...outcomes]);
  }
  return undefined;
}

/** `b`, for `a+b` or `a-b` and `a`. */
function differenceOf({ op, args }: Value, other: Value): Value | undefined {
  if ((op === "Add" || op === "Sub") && args[0] === other) return args[1];
  return op === "Add" && args[1] === other ? args[0] : undefined;
}

const equality: Rule = (to, x, y, { op }) => {
  if (x === y) return to.unit.boolean(op === "Eq");
  if (y.op === "Const") return equalsConstant(to, op, x, y.constant);
  const difference = differenceOf(x, y) ?? differenceOf(y, x);
  if (difference) return to.compare(op, difference, 0n);
  // Distinct variables may share an address only if they have size zero, and need not even then.
  return isLeaf(x) && isLeaf(y) ? to.unit.boolean(op === "Neq") : undefined;
};

const ordering: Rule = (to, x, y, { op }) =>
  x === y ? to.unit.boolean(op === "Leq" || op === "LeqU") : undefined;

const select: Rule = (to, condition, ifTrue, value) => {
  const ifFalse = value.args[2];
  if (condition.op === "Const") return condition.constant === 0n ? ifFalse : ifTrue;
  if (ifTrue === ifFalse) return ifTrue;
  if (condition.op === "Not") {
    return to.emit("CondSelect", value.type, [condition.args[0], ifFalse, ifTrue]);
  }
  if (value.type === "bool") return selectBool(to, condition, ifTrue, ifFalse);
  if (!isInteger(value.type)) return undefined;
  if (exceedsByOne(ifTrue, ifFalse)) return addCondition(to, ifFalse, condition);
  if (exceedsByOne(ifFalse, ifTrue)) return addCondition(to, ifTrue, to.unary("Not", condition));
  return undefined;
};

function selectBool(to: Emitter, test: Value, ifTrue: Value, ifFalse: Value): Value | undefined {
  if (isConstant(ifFalse, 0n) || ifFalse === test) return to.binary("And", test, ifTrue);
  if (isConstant(ifTrue, 1n) || ifTrue === test) return to.binary("Or", test, ifFalse);
  if (isConstant(ifTrue, 0n)) return to.binary("And", to.unary("Not", test), ifFalse);
  if (isConstant(ifFalse, 1n)) return to.binary("Or", to.unary("Not", test), ifTrue);
  return undefined;
}

function exceedsByOne(larger: Value, smaller: Value): boolean {
  if (smaller.op !== "Const") {
    return larger.op === "Add" && larger.args[0] === smaller && isConstant(larger.args[1], 1n);
  }
  const { max } = integerType(smaller.type);
  return smaller.constant < max && isConstant(larger, smaller.constant + 1n);
}

function addCondition(to: Emitter, base: Value, condition: Value): Value {
  return to.binary("Add", to.convert("ZeroExt", base.type, condition), base);
}

export const comparisonRules: Rules = {
  Not: not,
  Eq: equality,
  Neq: equality,
  Less: ordering,
  Leq: ordering,
  LessU: ordering,
  LeqU: ordering,
  CondSelect: select,
};
