/**
 * The terms in which rules are written. The same term serves as a pattern, where it binds its
 * variables, and as a result, where it uses them. Terms have no widths: one rule covers them all.
 */
import type { Op } from "../ops.js";
import type { Value } from "../ssa.js";

export type ValueName = "x" | "y" | "z" | "n";
export type ConstantName = "c" | "d" | "e";
export type Name = ValueName | ConstantName;

export type TermKind =
  | "operation"
  /** Any value. A name that occurs twice means the same value twice, as it does for a constant. */
  | "value"
  /** Any Const, bound as a bigint in its signed form. */
  | "constant"
  /** The Const of `literal`. */
  | "literal"
  /** In a result, `given` itself. */
  | "given"
  /** These four wrap their one operand; see the functions of the same names. */
  | "named"
  | "plus"
  | "anyOrder"
  | "onlyUse";

/** `Names` are the variables in it. One class for every kind keeps the matcher monomorphic. */
export class Term<out Names extends Name = Name> {
  op: Op | undefined = undefined;
  name: Names | undefined = undefined;
  literal = 0n;
  given: Value | undefined = undefined;
  /** Whether there is an `anyOrder` in it. */
  hasChoices = false;

  constructor(
    readonly kind: TermKind,
    readonly operands: readonly Term[],
  ) {
    for (const operand of operands) this.hasChoices ||= operand.hasChoices;
    this.hasChoices ||= kind === "anyOrder";
  }

  /** The same around other operands. */
  over(operands: readonly Term[]): Term<Names> {
    const term = new Term<Names>(this.kind, operands);
    term.op = this.op;
    term.name = this.name;
    return term;
  }
}

/** A bigint is a constant of whatever type its place calls for. */
export type Operand<Names extends Name = Name> = Term<Names> | Value | bigint;

export function termOf<Names extends Name>(operand: Operand<Names>): Term<Names> {
  if (operand instanceof Term) return operand;
  const term = new Term<Names>(typeof operand === "bigint" ? "literal" : "given", []);
  if (typeof operand === "bigint") term.literal = operand;
  else term.given = operand;
  return term;
}

function variable<Own extends Name>(kind: TermKind, name: Own): Term<Own> {
  const term = new Term<Own>(kind, []);
  term.name = name;
  return term;
}

export const x = variable("value", "x");
export const y = variable("value", "y");
export const z = variable("value", "z");
export const n = variable("value", "n");
export const c = variable("constant", "c");
export const d = variable("constant", "d");
export const e = variable("constant", "e");

/** `term`, with a name for the whole of it. */
export function named<Whole extends ValueName, Names extends Name>(
  whole: Term<Whole>,
  term: Term<Names>,
): Term<Whole | Names> {
  const labelled = new Term<Whole | Names>("named", [term]);
  labelled.name = whole.name;
  return labelled;
}

/** `term + addend`, or else `term` with an addend of 0. */
export function plus<Names extends Name, Addend extends ConstantName>(
  term: Term<Names>,
  addend: Term<Addend>,
): Term<Names | Addend> {
  const sum = new Term<Names | Addend>("plus", [term]);
  sum.name = addend.name;
  return sum;
}

/** The operation as written, or else with its two operands swapped. Nothing commutes without it. */
export function anyOrder<Names extends Name>(operation: Term<Names>): Term<Names> {
  return new Term("anyOrder", [operation]);
}

/** A value that nothing else needs, so that the rewrite makes it dead. */
export function onlyUse<Names extends Name>(term: Term<Names>): Term<Names> {
  return new Term("onlyUse", [term]);
}

export type Operation = <
  First extends Name = never,
  Second extends Name = never,
  Third extends Name = never,
>(
  first: Operand<First>,
  second?: Operand<Second>,
  third?: Operand<Third>,
) => Term<NoInfer<First | Second | Third>>;

function operation(op: Op): Operation {
  return (first, second, third) => {
    const operands: Term[] = [termOf(first)];
    if (second !== undefined) operands.push(termOf(second));
    if (third !== undefined) operands.push(termOf(third));
    const term = new Term<never>("operation", operands);
    term.op = op;
    return term;
  };
}

export const Add = operation("Add");
export const Sub = operation("Sub");
export const Mul = operation("Mul");
export const Neg = operation("Neg");
export const Div = operation("Div");
export const Mod = operation("Mod");
export const DivU = operation("DivU");
export const ModU = operation("ModU");
export const And = operation("And");
export const Or = operation("Or");
export const Xor = operation("Xor");
export const Com = operation("Com");
export const Not = operation("Not");
export const Bswap = operation("Bswap");
export const Lsh = operation("Lsh");
export const Rsh = operation("Rsh");
export const RshU = operation("RshU");
export const LshMasked = operation("LshMasked");
export const RshMasked = operation("RshMasked");
export const RshUMasked = operation("RshUMasked");
export const RotateLeft = operation("RotateLeft");
export const Eq = operation("Eq");
export const Neq = operation("Neq");
export const Less = operation("Less");
export const Leq = operation("Leq");
export const LessU = operation("LessU");
export const LeqU = operation("LeqU");
export const CondSelect = operation("CondSelect");
export const AddF = operation("AddF");
export const MulF = operation("MulF");
export const DivF = operation("DivF");
export const NegF = operation("NegF");
export const SqrtF = operation("SqrtF");
export const EqF = operation("EqF");
export const NeqF = operation("NeqF");
export const SignExt = operation("SignExt");
export const ZeroExt = operation("ZeroExt");
export const Trunc = operation("Trunc");
export const FloatToFloat = operation("FloatToFloat");
export const Bitcast = operation("Bitcast");
export const AddPtr = operation("AddPtr");
/** Takes its offset as a second operand. */
export const OffPtr = operation("OffPtr");
export const Load = operation("Load");
export const MemEqual = operation("MemEqual");
