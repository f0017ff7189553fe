/**
 * Prove: uses the analysis to remove bounds checks and decided branches, and to choose cheaper
 * shifts, divisions, extensions and slicing. For example, in
 *
 *     for i := 0; i+3 < len(s); i += 4 { sum += s[i+2] }
 *
 * the guesses `0 <= i <= 2^62` hold on entry. Given them `i+3` cannot wrap, so the loop's test is
 * the fact `len(s) - i - 4 >= 0`. That keeps the guesses true of `i+4`, and proves the goal
 * `len(s) - (i+2) - 1 >= 0`.
 *
 * Sound because each rewrite rests on facts that hold where the instruction stands, and the facts
 * are about values, which never change. All questions are asked before anything is rewritten.
 */
import { keepOnlySuccessor } from "../cfg.js";
import type { Emitter } from "../emitter.js";
import { integerType, isInteger, isPowerOfTwo, widthOf } from "../integers.js";
import { classOf, type Op } from "../ops.js";
import { isEnabled } from "../pass-table.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, replace } from "../values.js";
import { analyze, declaredRange, type Analysis } from "./analysis.js";
import { claim, isVerifying, meetsSummary, placeOf, removeCheck, withinRange } from "./claims.js";
import { isIntegerTest } from "./conditions.js";
import { isNonZero } from "./definitions.js";
import { explainCheck } from "./explain.js";
import type { Time } from "./facts.js";
import { describeInduction, gcNameOf } from "./messages.js";
import { reportCheck } from "./report.js";
import { effort } from "./terms.js";

/** The run that sees the source as written, and reports on it. */
export function proveAsWritten(unit: Unit): boolean {
  const { applyProofs } = unit;
  unit.applyProofs = undefined;
  return applyProofs?.() ?? false;
}

export function applyAnalysis(unit: Unit, analysis: Analysis): boolean {
  return new Prover(unit, analysis, true).run();
}

/** Drops the guards that are implied, and uses what the others say. */
export function proveAgain(unit: Unit): boolean {
  const analysis = isEnabled(unit, "prove") ? analyze(unit, unit.limitOfField) : undefined;
  return analysis !== undefined && new Prover(unit, analysis, false).run();
}

const maskedShifts: Partial<Record<Op, Op>> = {
  Lsh: "LshMasked",
  Rsh: "RshMasked",
  RshU: "RshUMasked",
};

class Prover {
  private readonly edits: (() => void)[] = [];
  private readonly reports: boolean;
  private readonly verifies: boolean;
  private readonly isReached: Uint8Array;
  /** The conditions of branches and checks, which are decided where they are used. */
  private readonly isTested: Uint8Array;

  constructor(
    private readonly unit: Unit,
    private readonly analysis: Analysis,
    private readonly isFirst: boolean,
  ) {
    this.reports = isFirst && unit.reports("prove");
    this.verifies = isVerifying(unit);
    this.isReached = new Uint8Array(unit.func.blockCount);
    this.isTested = new Uint8Array(unit.func.valueCount);
    for (const { kind, controls, values } of unit.func.blocks) {
      if (kind === "if") this.isTested[controls[0].id] = 1;
      for (const { op, args } of values) if (op === "Check") this.isTested[args[0].id] = 1;
    }
  }

  run(): boolean {
    const { func } = this.unit;
    const cuts: [Block, Block][] = [];
    this.isReached[func.entry.id] = 1;
    for (const block of func.blocks) {
      if (!this.isReached[block.id]) continue;
      const induction = this.reports
        ? describeInduction(this.unit, this.analysis, block)
        : undefined;
      if (induction) this.note(block, induction);
      for (const value of block.values) this.improve(value, this.analysis.timeOf(value));
      const target = block.kind === "if" ? this.decideBranch(block) : undefined;
      if (target) cuts.push([block, target]);
      for (const successor of target ? [target] : block.succs) this.isReached[successor.id] = 1;
    }
    for (const edit of this.edits) edit();
    for (const [block, target] of cuts) keepOnlySuccessor(block, target);
    if (cuts.length > 0) this.unit.invalidate();
    return this.edits.length + cuts.length > 0;
  }

  private note({ pos }: Value | Block, message: string): void {
    if (this.reports) this.unit.context.note(pos, message);
  }

  private decideBranch(block: Block): Block | undefined {
    const condition = block.controls[0];
    const truth = this.analysis.known.decide(condition, this.analysis.endOf(block));
    if (truth === undefined) return undefined;
    const message = `${truth ? "Proved" : "Disproved"} ${gcNameOf(condition)}`;
    this.note(block, message);
    if (this.verifies) {
      const holds = (to: Emitter): Value => (truth ? condition : to.unary("Not", condition));
      this.edits.push(() =>
        claim(this.unit, { block, pos: block.pos }, block.values.length, message, holds),
      );
    }
    return block.succs[truth ? 0 : 1];
  }

  private improve(value: Value, time: Time): void {
    switch (value.op) {
      case "IsInBounds":
      case "IsSliceInBounds":
        return this.improveBoundsCheck(value, time);
      case "Check":
        return this.improveCheck(value, time);
      case "Slicemask":
        return this.improveSliceMask(value, time);
      case "Lsh":
      case "Rsh":
      case "RshU":
        return this.improveShift(value, time);
      case "Div":
      case "Mod":
        return this.improveDivision(value, time);
      case "SignExt":
      case "ZeroExt":
        return this.improveExtension(value, time);
      case "Ctz":
      case "BitLen":
        return this.improveBitCount(value, time);
      case "FieldWrite":
        return void this.edits.push(() => discard(value));
      case "FieldRead":
      case "Select":
        return this.verifies && this.isFirst ? this.claimAssumption(value) : undefined;
      default:
        return this.improveOther(value, time);
    }
  }

  private improveBoundsCheck(check: Value, time: Time): void {
    const { known } = this.analysis;
    const [left, right] = check.args;
    const order = { left, right, isStrict: check.op === "IsInBounds", unsigned: false };
    const holdsUnsigned =
      known.isBoundUnsigned(left, time) &&
      known.provesOrder({ ...order, unsigned: true }, time, effort.medium);
    const hasLower = holdsUnsigned || known.provesAtLeast(left, 0n, time, effort.high);
    const explains = this.isFirst && this.unit.context.explainCheck !== undefined;
    const hasUpper =
      holdsUnsigned || ((hasLower || explains) && known.provesOrder(order, time, effort.high));
    if (explains) {
      this.unit.checkReasons.set(
        check.aux,
        explainCheck(this.unit, this.analysis, check, hasLower, hasUpper),
      );
    }
    if (!hasLower || !hasUpper) return;
    this.note(check, `Proved ${check.op}`);
    reportCheck(this.unit, check, "proved");
    this.edits.push(() => removeCheck(this.unit, check, "proved"));
  }

  private improveCheck(check: Value, time: Time): void {
    if (this.analysis.known.decide(check.args[0], time) !== true) return;
    this.note(check, `Proved ${gcNameOf(check.args[0])}`);
    this.edits.push(() => removeCheck(this.unit, check, "proved"));
  }

  private improveSliceMask(mask: Value, time: Time): void {
    if (!this.analysis.known.provesAtLeast(mask.args[0], 1n, time)) return;
    this.note(mask, "Proved slicemask not needed");
    this.becomes(mask, () => this.unit.constant(mask.type, -1n));
  }

  private improveShift(shift: Value, time: Time): void {
    const limit = shift.type === "i64" ? 63n : 31n;
    if (!this.analysis.known.provesAtMost(shift.args[1], true, limit, time)) return;
    this.note(shift, `Proved ${gcNameOf(shift)} bounded`);
    this.refine(shift, maskedShifts[shift.op] ?? shift.op, 0n, (to) =>
      withinRange(to, shift.args[1], 0n, limit),
    );
  }

  private improveDivision(division: Value, time: Time): void {
    const { known } = this.analysis;
    const [dividend, divisor] = division.args;
    const { min, max } = integerType(division.type);
    const isDivisorPositive = known.provesAtLeast(divisor, 0n, time);
    if (isDivisorPositive && known.provesAtLeast(dividend, 0n, time)) {
      this.note(division, `Proved ${gcNameOf(division)} is unsigned`);
      const arePositive = (to: Emitter): Value =>
        withinRange(to, to.binary("Or", dividend, divisor), 0n, max);
      this.refine(division, division.op === "Div" ? "DivU" : "ModU", 1n, arePositive);
    } else if (division.constant === 0n && divisor.op !== "Const") {
      if (!isDivisorPositive && known.rangeOf(dividend, false, time).low === min) return;
      this.note(division, `Proved ${gcNameOf(division)} does not need fix-up`);
      this.refine(division, division.op, 1n, (to) =>
        to.binary("Or", to.compare("Neq", dividend, min), to.compare("Neq", divisor, -1n)),
      );
    }
  }

  private improveExtension(extension: Value, time: Time): void {
    const { known, relevance } = this.analysis;
    const [operand] = extension.args;
    const source = operand.op === "Trunc" ? operand.args[0] : undefined;
    if (source?.type === extension.type && relevance.matters(source)) {
      const { min, max, unsignedMax } = integerType(operand.type);
      const { low, high } = known.rangeOf(source, false, time);
      const fits =
        extension.op === "SignExt" ? low >= min && high <= max : low >= 0n && high <= unsignedMax;
      if (fits) return this.becomes(extension, () => source);
    }
    if (extension.op === "SignExt" && known.provesAtLeast(operand, 0n, time, effort.low)) {
      this.refine(extension, "ZeroExt", 0n, (to) =>
        withinRange(to, operand, 0n, integerType(operand.type).max),
      );
    }
  }

  private improveBitCount(count: Value, time: Time): void {
    const [operand] = count.args;
    if (count.constant === 1n || !isNonZero(this.analysis.known, operand, time)) return;
    if (count.op === "Ctz") this.note(count, `Proved ${gcNameOf(count)} non-zero`);
    this.refine(count, count.op, 1n, (to) => to.compare("Neq", operand, 0n));
  }

  private improveOther(value: Value, time: Time): void {
    const { known, relevance } = this.analysis;
    const { op, args, type } = value;
    if (isIntegerTest(value)) {
      if (this.verifies || this.isTested[value.id]) return;
      const truth = known.decide(value, time);
      if (truth === undefined) return;
      this.note(value, `${truth ? "Proved" : "Disproved"} ${gcNameOf(value)}`);
      return this.becomes(value, () => this.unit.boolean(truth));
    }
    if (!isInteger(type) || args.length !== 2 || classOf(op) !== "pure" || args[1].op !== "Const")
      return;
    if ((op !== "RshMasked" && op !== "RshUMasked" && op !== "And") || !relevance.matters(args[0]))
      return;
    const { low, high } = known.rangeOf(args[0], op !== "RshMasked", time);
    const { constant } = args[1];
    if (op === "And") {
      if (isPowerOfTwo(constant + 1n) && high <= constant) this.becomes(value, () => args[0]);
    } else if (constant < widthOf(type) && low >> constant === high >> constant) {
      if (low >> constant === 0n) this.note(value, `Proved ${gcNameOf(value)} shifts to zero`);
      this.becomes(value, () => this.unit.constant(type, low >> constant));
    }
  }

  private becomes(value: Value, replacement: () => Value): void {
    this.edits.push(() => {
      const { op, type, args, constant } = value;
      const isEqual = (to: Emitter): Value =>
        to.compare("Eq", to.emit(op, type, args.slice(), constant), replacement());
      if (this.verifies) claim(this.unit, value, placeOf(value), `proved value of ${op}`, isEqual);
      replace(value, replacement());
    });
  }

  /** Changes the op to one that gives the same result whenever `premise` holds. */
  private refine(value: Value, op: Op, constant: bigint, premise: (to: Emitter) => Value): void {
    this.edits.push(() => {
      if (this.verifies)
        claim(this.unit, value, placeOf(value), `proved range for ${value.op}`, premise);
      value.op = op;
      value.constant = constant;
    });
  }

  private claimAssumption(value: Value): void {
    const range = declaredRange(this.unit, value);
    const limit = value.aux?.kind === "field" ? this.analysis.limitOf(value.aux) : undefined;
    const [operand] = value.args;
    this.edits.push(() => {
      const { values } = value.block;
      let place = placeOf(value);
      while (values[place]?.op === "Select") place++;
      if (range)
        claim(this.unit, value, place, "result range", (to) => meetsSummary(to, value, range));
      if (limit === undefined) return;
      const { max } = integerType(operand.type);
      claim(this.unit, value, place, "field range", (to) =>
        withinRange(to, operand, 0n, limit < max ? limit : max),
      );
    });
  }
}
