/** Tries every rewrite rule on random instances of its own pattern, against the interpreter. */
import { describe, expect, test } from "vitest";
import type { DataSymbol } from "../../src/ssa/data.js";
import { untypedAccess } from "../../src/ssa/emitter.js";
import { isFloat, widthOf } from "../../src/ssa/integers.js";
import type { Op } from "../../src/ssa/ops.js";
import { commutativeOps } from "../../src/ssa/passes/value-table.js";
import { formatFunc } from "../../src/ssa/print.js";
import { regroupingRules } from "../../src/ssa/rules/regrouping.js";
import { Rewriter } from "../../src/ssa/rules/rewriter.js";
import { RuleTable, spellOut } from "../../src/ssa/rules/rule-table.js";
import type { Rule } from "../../src/ssa/rules/rule.js";
import { simplifyingRules } from "../../src/ssa/rules/simplifying.js";
import type { Term } from "../../src/ssa/rules/terms.js";
import type { ScalarType, Value } from "../../src/ssa/ssa.js";
import { isComparison } from "../../src/ssa/values.js";
import { verify } from "../../src/ssa/verify.js";
import { floatBits } from "../amd64/interpreter.js";
import { Random } from "../support/random.js";
import { BUFFER, Machine } from "./machine.js";
import { newFunction } from "./support.js";

const tries = Number(process.env.SSA_CASES ?? 40);
const MOST_TRIES = 20_000;

const integers: ScalarType[] = ["i8", "i16", "i32", "i64"];
const floats: ScalarType[] = ["f32", "f64"];
const table: DataSymbol = {
  name: "p.table",
  section: "rodata",
  linkage: "global",
  align: 8,
  items: [{ kind: "integer", size: 8, value: 0x0102030405060701n }],
};
const simplifying = new RuleTable(simplifyingRules);

function resultTypes(op: Op): ScalarType[] {
  if (isComparison(op) || /^(Not|MemEqual|EqF|NeqF)$/.test(op)) return ["bool"];
  if (/^(And|Or|Xor|CondSelect)$/.test(op)) return [...integers, "bool"];
  if (op === "Bitcast") return ["i32", "i64", "ptr", ...floats];
  if (/F$|ToFloat$/.test(op)) return floats;
  return op.endsWith("Ptr") ? ["ptr"] : integers;
}

/** The only constant pointer is nil. */
function fits(literal: bigint, type: ScalarType): boolean {
  return integers.includes(type) || literal === 0n || (literal === 1n && type === "bool");
}

/** Thrown for an instance that the simplifier could never meet. */
const unfit = Symbol();

/** A function that returns something that the pattern matches. */
class Instance {
  readonly params: ScalarType[] = [];
  readonly results: ScalarType[] = [];
  readonly made = newFunction(this.params, this.results, table);
  private readonly bound = new Map<string | undefined, Value>();
  private width = 64n;

  constructor(private readonly random: Random) {}

  build(pattern: Term): Value {
    const { func } = this.made;
    this.results.push(this.random.pick(resultTypes(pattern.op!)));
    this.width = BigInt(widthOf(this.results[0]));
    const root = this.operation(pattern, this.results[0]);
    func.entry.kind = "return";
    func.entry.controls = [root];
    try {
      verify(func);
    } catch {
      throw unfit;
    }
    const rewriter = new Rewriter(simplifying, this.made.to);
    const isSimplified = (value: Value) => value === root || !rewriter.rewrite(value);
    if (!func.entry.values.slice().every(isSimplified)) throw unfit;
    return root;
  }

  /** The bits of a value that is likely to be an edge case. */
  sample(type: ScalarType): bigint {
    const { random, width } = this;
    if (type === "bool") return BigInt(random.below(2));
    if (type === "ptr") return BigInt(BUFFER.start + random.pick([0, 1, 251]));
    if (isFloat(type)) return floatBits(random.pick([2, 0.5, -4, 3, 0, -0, 1e-40, 0.1]), type);
    const top = 1n << BigInt(widthOf(type) - 1);
    const edges = [0n, 1n, -1n, 2n, 4n, 5n, 255n, width - 4n, width - 1n, width, top, top - 1n];
    const any = BigInt(random.below(2 ** 31)) ** 3n;
    return BigInt.asUintN(widthOf(type), random.pick([...edges, any]));
  }

  private value(term: Term, type: ScalarType): Value {
    const { to } = this.made;
    const { kind, operands } = term;
    if (kind === "operation") return this.operation(term, type);
    if (kind === "literal" && !fits(term.literal, type)) throw unfit;
    if (kind === "literal") return to.constant(type, term.literal);
    if (kind === "value") return this.once(term, () => this.anyValue(type));
    if (kind === "constant") return this.once(term, () => this.anyConstant(type));
    const inner = this.value(operands[0], type);
    if (kind !== "plus" || inner.op === "Const" || this.random.chance(0.4)) return inner;
    return to.binary("Add", inner, this.anyConstant(type));
  }

  private once({ name }: Term, make: () => Value): Value {
    if (!this.bound.has(name)) this.bound.set(name, make());
    return this.bound.get(name)!;
  }

  private anyConstant(type: ScalarType): Value {
    return this.made.to.constant(type, type === "ptr" ? 0n : this.sample(type));
  }

  private anyValue(type: ScalarType): Value {
    const { random } = this;
    const { to, unit } = this.made;
    if (type === "ptr" && random.chance(0.5)) return unit.address(random.pick([table.name, "p.f"]));
    if (random.chance(0.2)) return this.anyConstant(type);
    const param = to.emit("Param", type, [], BigInt(this.params.push(type) - 1));
    if (!integers.includes(type) || random.chance(0.5)) return param;
    return to.binary(random.pick<Op>(["And", "And", "Add"]), param, this.anyConstant(type));
  }

  private operation({ op, operands }: Term, type: ScalarType): Value {
    const { to } = this.made;
    if (!resultTypes(op!).includes(type)) throw unfit;
    const types = this.operandTypes(op!, type);
    const args = operands.map((operand, index) => this.value(operand, types[index]));
    if (op === "OffPtr") return to.emit(op, type, [args[0]], args[1].constant);
    const constants = args.filter((arg) => arg.op === "Const").length;
    if (constants === args.length || (commutativeOps.has(op!) && args[0].op === "Const"))
      throw unfit;
    return op === "Load" ? to.load(type, args[0], untypedAccess) : to.emit(op!, type, args);
  }

  private operandTypes(op: Op, type: ScalarType): ScalarType[] {
    const both = (choices: ScalarType[]) => Array<ScalarType>(2).fill(this.random.pick(choices));
    if (op === "Eq" || op === "Neq") return both([...integers, "bool", "ptr"]);
    if (isComparison(op) || op === "SignExt" || op === "Trunc") return both(integers);
    if (op === "EqF" || op === "NeqF") return both(floats);
    if (op === "ZeroExt") return both([...integers, "bool"]);
    if (op === "Bitcast" || op === "FloatToFloat")
      return both(resultTypes(op).filter((other) => other !== type));
    if (op === "CondSelect") return ["bool", type, type];
    if (op === "Load" || op === "MemEqual") return ["ptr", "ptr", "i64"];
    return [type, /sh|Rotate|Ptr/.test(op) ? "i64" : type];
  }
}

/** Tells whether `rules` changed the instance, having checked that they kept its value. */
function tryOnce(pattern: Term, rules: RuleTable, random: Random): boolean {
  const instance = new Instance(random);
  const { func, to } = instance.made;
  let root: Value;
  try {
    root = instance.build(pattern);
  } catch (error) {
    if (error === unfit) return false;
    throw error;
  }
  const count = func.entry.values.length;
  const result = new Rewriter(rules, to, () => true).rewrite(root);
  if (!result) return false;
  const added = func.entry.values.splice(count);
  const machine = new Machine([], [table]);
  const inputs = Array.from({ length: 8 }, () =>
    instance.params.map((type) => instance.sample(type)),
  );
  const expected = inputs.map((args) => {
    try {
      return machine.run(func, args)[0];
    } catch {
      // It faults or divides by zero, which a check would have ruled out.
      return undefined;
    }
  });
  func.entry.values.push(...added);
  func.entry.controls = [result];
  verify(func);
  inputs.forEach((args, index) => {
    if (expected[index] === undefined || machine.run(func, args)[0] === expected[index]) return;
    expect.fail(`v${root.id} is ${expected[index]} for ${args}, in\n${formatFunc(func)}`);
  });
  return expected.some((each) => each !== undefined);
}

function show({ kind, op, name, literal, operands }: Term): string {
  if (operands.length === 0) return name ?? String(literal);
  return `${op ?? kind}(${operands.map(show).join(", ")})`;
}

describe.for<[string, readonly Rule[]]>([
  ["simplify", simplifyingRules],
  ["regroup", regroupingRules],
])("the rules of %s", ([, rules]) => {
  let fired: Rule | undefined;
  const watched = new RuleTable(
    rules.map((rule) => ({
      ...rule,
      when: (match) => (rule.when?.(match) ?? true) && !!(fired = rule),
    })),
  );
  rules.forEach((rule, index) => {
    const patterns = rule.match.flatMap(spellOut);
    test(`${show(patterns[0])} fires, and keeps the value`, () => {
      const random = new Random(index);
      let hasFired = false;
      for (let count = 0; count < (hasFired ? tries * patterns.length : MOST_TRIES); count++) {
        if (tryOnce(patterns[count % patterns.length], watched, random) && fired === rule)
          hasFired = true;
      }
      expect(hasFired).toBe(true);
    });
  });
});
