/** Applies a table of rules: matches their patterns against values, and emits their results. */
import type { Emitter } from "../emitter.js";
import type { Op } from "../ops.js";
import type { Value, ValueType } from "../ssa.js";
import { addendOf, isComparison, isConstant, withoutAddend } from "../values.js";
import type { RuleTable } from "./rule-table.js";
import type { Match } from "./rule.js";
import { termOf, type ConstantName, type Name, type Term, type ValueName } from "./terms.js";

class Bindings {
  x: Value | undefined = undefined;
  y: Value | undefined = undefined;
  z: Value | undefined = undefined;
  n: Value | undefined = undefined;
  c: bigint | undefined = undefined;
  d: bigint | undefined = undefined;
  e: bigint | undefined = undefined;
  type: ValueType = "void";

  constructor(readonly to: Emitter) {}

  /** Binds the name if it is free, and returns its value. Indexing by name is several times slower. */
  bind(name: Name | undefined, value: Value): Value {
    if (name === "x") return (this.x ??= value);
    if (name === "y") return (this.y ??= value);
    return name === "z" ? (this.z ??= value) : (this.n ??= value);
  }

  bindConstant(name: Name | undefined, constant: bigint): bigint {
    if (name === "c") return (this.c ??= constant);
    return name === "d" ? (this.d ??= constant) : (this.e ??= constant);
  }
}

/** The ops whose result's type is not that of their first operand, but up to their user. */
const conversions = new Set<Op>(["SignExt", "ZeroExt", "Trunc", "FloatToFloat", "Bitcast"]);
// prettier-ignore
const takingI64Second = new Set<Op>(
  ["Lsh", "Rsh", "RshU", "LshMasked", "RshMasked", "RshUMasked", "RotateLeft", "AddPtr"]);

export class Rewriter {
  /** Serves every attempt until one succeeds, since nearly all fail. */
  private bindings: Bindings;

  /** `isOnlyUse` decides the patterns that say `onlyUse`. */
  constructor(
    private readonly rules: RuleTable,
    private readonly to: Emitter,
    private readonly isOnlyUse?: (operand: Value) => boolean,
  ) {
    this.bindings = new Bindings(to);
  }

  /** What should replace `value`, having been emitted; undefined if no rule applies. */
  rewrite(value: Value): Value | undefined {
    const { bindings } = this;
    for (const alternative of this.rules.candidatesFor(value)) {
      bindings.x = bindings.y = bindings.z = bindings.n = undefined;
      bindings.c = bindings.d = bindings.e = undefined;
      if (!this.matchesOperands(alternative.pattern, value)) continue;
      const { when, into } = alternative;
      const { type } = value;
      bindings.type = type;
      const match = bindings as Match;
      if (when && !when(match)) continue;
      // Emitting comes back here, to simplify the result.
      this.bindings = new Bindings(this.to);
      return this.emit(termOf(typeof into === "function" ? into(match) : into), type, match);
    }
    return undefined;
  }

  private matches(term: Term, value: Value): boolean {
    switch (term.kind) {
      case "value":
        return this.bindings.bind(term.name, value) === value;
      case "operation":
        return value.op === term.op && this.matchesOperands(term, value);
      case "constant":
        return value.op === "Const" && this.matchesConstant(term, value.constant);
      case "literal":
        return isConstant(value, term.literal);
      case "named":
        return (
          this.bindings.bind(term.name, value) === value && this.matches(term.operands[0], value)
        );
      case "plus":
        return (
          this.matches(term.operands[0], withoutAddend(value)) &&
          this.matchesConstant(term, addendOf(value))
        );
      case "onlyUse":
        return this.matches(term.operands[0], value) && !!this.isOnlyUse?.(value);
      default:
        throw new Error(`a pattern holds a term of kind ${term.kind}`);
    }
  }

  private matchesOperands({ op, operands }: Term, { args, constant }: Value): boolean {
    for (let index = 0; index < args.length; index++) {
      if (!this.matches(operands[index], args[index])) return false;
    }
    return op !== "OffPtr" || this.matchesConstant(operands[1], constant);
  }

  private matchesConstant({ kind, name, literal }: Term, constant: bigint): boolean {
    if (kind === "literal") return literal === constant;
    return this.bindings.bindConstant(name, constant) === constant;
  }

  /** `type` is what the user calls for. It matters only to constants and conversions. */
  private emit(term: Term, type: ValueType, match: Match): Value {
    const { to } = this;
    const { op, operands } = term;
    if (term.kind === "value") return match[term.name as ValueName];
    if (!op) return term.given ?? to.constant(type, constantOf(term, match));
    const first = this.emit(operands[0], op === "CondSelect" ? "bool" : type, match);
    if (conversions.has(op)) return to.convert(op, type, first);
    if (op === "OffPtr") return to.emit(op, "ptr", [first], constantOf(operands[1], match));
    if (op === "CondSelect") {
      const choices = operands.slice(1).map((choice) => this.emit(choice, type, match));
      return to.emit(op, type, [first, ...choices]);
    }
    if (operands.length === 1) return to.unary(op, first);
    const second = this.emit(operands[1], takingI64Second.has(op) ? "i64" : first.type, match);
    const isTest = isComparison(op) || op === "EqF" || op === "NeqF";
    return isTest ? to.compare(op, first, second) : to.binary(op, first, second);
  }
}

function constantOf({ kind, name, literal }: Term, match: Match): bigint {
  return kind === "literal" ? literal : match[name as ConstantName];
}
