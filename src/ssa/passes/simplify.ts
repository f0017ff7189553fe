/**
 * Simplification, in one walk of the dominator tree: constant folding, algebraic rules, common
 * subexpressions, load forwarding, redundant nil checks, and branches whose outcome is known. They
 * share a walk because each uncovers work for the others.
 *
 * Sound because an SSA value never changes and a failed check never falls through, even when its
 * panic is recovered: a check or test that a like one dominates has the same outcome. Nothing is
 * moved, so panics keep their order. Cutting edges only adds dominators, so the tree stays true.
 *
 * Until prove has run, repeated bounds checks and integer tests are left for it to report.
 */
import { keepOnlySuccessor, removePredecessor, successorFor } from "../cfg.js";
import type { DominatorTree } from "../dominators.js";
import { Emitter } from "../emitter.js";
import { isInteger } from "../integers.js";
import { LoadForwarder } from "../memory/forwarding.js";
import { isInterior, isNeverNil } from "../memory/pointers.js";
import { classOf } from "../ops.js";
import { fold } from "../rules/fold.js";
import { Rewriter } from "../rules/rewriter.js";
import { RuleTable } from "../rules/rule-table.js";
import { simplifyingRules } from "../rules/simplifying.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import {
  discard,
  isComparison,
  isConstant,
  replace,
  resolve,
  resolveAll,
  soleInput,
} from "../values.js";
import { commutativeOps, ValueTable } from "./value-table.js";

const rules = new RuleTable(simplifyingRules);

const largestPhiCycle = 16;

export function simplifyBeforeProve(unit: Unit): boolean {
  return new Simplifier(unit, false).run();
}

export function simplify(unit: Unit): boolean {
  return new Simplifier(unit, true).run();
}

/** A bool, or whether a pointer is other than nil, throughout the blocks that `block` dominates. */
interface Outcome {
  readonly block: Block;
  readonly holds: boolean;
}

class Simplifier extends Emitter {
  private readonly dominators: DominatorTree;
  private readonly computed: ValueTable;
  private readonly forwarder: LoadForwarder | undefined;
  private readonly rewriter = new Rewriter(rules, this);
  private readonly outcomes = new Map<Value, Outcome>();
  private readonly earlierTests = new Map<Value, Value>();
  private hasChanged = false;

  constructor(
    unit: Unit,
    private readonly isProveDone: boolean,
  ) {
    super(unit, unit.func.entry, unit.func.header.pos);
    this.dominators = unit.dominators;
    this.computed = new ValueTable(this.dominators);
    this.forwarder = unit.isSet("ssa/forward/off") ? undefined : new LoadForwarder(unit);
  }

  run(): boolean {
    for (const block of this.dominators.preorder) {
      if (this.isReachable(block)) this.simplifyBlock(block);
      else this.cutOff(block);
    }
    return this.hasChanged;
  }

  protected override append(value: Value): Value {
    const replacement = this.replacementFor(value);
    if (!replacement) this.block.values.push(value);
    return replacement ?? value;
  }

  private isReachable(block: Block): boolean {
    if (block === this.unit.func.entry) return true;
    return block.preds.some((predecessor) => !this.dominators.dominates(block, predecessor));
  }

  /** Removing a dead block's edges at once lets the phis below it simplify in this walk. */
  private cutOff(block: Block): void {
    for (const successor of block.succs) removePredecessor(successor, block);
    block.succs = [];
    block.kind = "exit";
  }

  private simplifyBlock(block: Block): void {
    this.block = block;
    this.learnFromEdge(block);
    const { values } = block;
    block.values = [];
    for (const value of values) {
      if (value.op === "Copy") continue;
      resolveAll(value.args);
      this.pos = value.pos;
      if (value.type === "void") {
        if (!this.isNeedless(value)) {
          block.values.push(value);
          continue;
        }
        discard(value);
      } else {
        const result = this.append(value);
        if (result === value) continue;
        replace(value, result);
      }
      this.hasChanged = true;
    }
    resolveAll(block.controls);
    if (block.kind === "if" || block.kind === "switch") this.simplifyBranch(block);
  }

  private replacementFor(value: Value): Value | undefined {
    const { op, args } = value;
    if (op === "Phi")
      return soleInput(value) ?? this.inputOfCycle(value) ?? this.computed.findOrAdd(value);
    if (op === "Alloc") this.forwarder?.visit(value);
    if (args.length === 0 || op === "Alloc" || op === "Select" || value.type === "tuple") {
      return undefined;
    }
    if (args[0].op === "Const") {
      const last = args[args.length - 1];
      if (last.op === "Const") {
        const result = fold(op, value.type, args[0].type, args[0].constant, last.constant);
        if (result !== undefined) return this.constant(value.type, result);
      } else if (commutativeOps.has(op)) {
        args.reverse();
      }
    }
    const rewritten = this.rewriter.rewrite(value);
    if (rewritten || op === "MemEqual" || classOf(op) === "effect") return rewritten;
    if (op === "Load" && !(value.aux?.kind === "access" && value.aux.isConstant)) {
      return this.forwarder?.contentBefore(value);
    }
    const earlier = this.computed.findOrAdd(value);
    if (!earlier || earlier.block === this.block || !isComparison(op)) return earlier;
    // Comparing again is cheaper than keeping the bool, so only what is known of it is shared.
    this.earlierTests.set(value, earlier);
    return undefined;
  }

  /** The one value that enters a group of phis which otherwise only take each other's. */
  private inputOfCycle(phi: Value): Value | undefined {
    const group = [phi];
    let sole: Value | undefined;
    for (const member of group) {
      for (const arg of member.args) {
        const input = resolve(arg);
        if (input.op !== "Phi" || !this.dominators.dominates(phi.block, input.block)) {
          if (sole && sole !== input) return undefined;
          sole = input;
        } else if (!group.includes(input) && group.push(input) > largestPhiCycle) {
          return undefined;
        }
      }
    }
    return sole;
  }

  private isNeedless(value: Value): boolean {
    const { args } = value;
    switch (value.op) {
      case "Store":
        return this.forwarder?.contentBefore(value) === args[1];
      case "Move":
      case "Zero":
        this.forwarder?.visit(value);
        return isConstant(args[args.length - 1], 0n) || args[0] === args[1];
      case "NilCheck":
        return (
          this.isKnownTrue(args[0]) ||
          isNeverNil(this.unit, args[0]) ||
          isInterior(this.unit, args[0])
        );
      case "Check":
      case "Assert":
        return isConstant(args[0], 1n) || (this.mayDecide(args[0]) && this.isKnownTrue(args[0]));
      case "IsInBounds":
      case "IsSliceInBounds":
        return passesByItself(value) || (this.isProveDone && !!this.computed.findOrAdd(value));
      case "AssumeLength":
      case "FieldRead":
        return !!this.computed.findOrAdd(value);
      default:
        return false;
    }
  }

  /** For the operand of a check, which is true from here on in any case. */
  private isKnownTrue(subject: Value): boolean {
    if (this.outcomeOf(subject)) return true;
    this.learn(subject, true);
    return false;
  }

  private learn(subject: Value, holds: boolean): void {
    // An outcome from further up serves more blocks.
    if (this.outcomeOf(subject) === holds) return;
    this.outcomes.set(this.earlierTests.get(subject) ?? subject, { block: this.block, holds });
  }

  private outcomeOf(subject: Value): boolean | undefined {
    const outcome = this.outcomes.get(this.earlierTests.get(subject) ?? subject);
    return outcome && this.dominators.dominates(outcome.block, this.block)
      ? outcome.holds
      : undefined;
  }

  private mayDecide(condition: Value): boolean {
    return this.isProveDone || !isComparison(condition.op) || !isInteger(condition.args[0].type);
  }

  private learnFromEdge(block: Block): void {
    const entrance = this.dominators.soleEntranceOf(block);
    if (entrance?.kind !== "if") return;
    const { controls, succs } = entrance;
    const condition = controls[0];
    const pointer = pointerTestedBy(condition);
    const isInverted = pointer !== undefined && condition.op === "Eq";
    this.learn(pointer ?? condition, (succs[0] === block) !== isInverted);
  }

  private simplifyBranch(block: Block): void {
    let control = block.controls[0];
    if (control.op === "Not") {
      block.controls[0] = control = control.args[0];
      block.succs.reverse();
      this.hasChanged = true;
    }
    const target = this.knownTarget(block, control);
    if (!target) return;
    keepOnlySuccessor(block, target);
    this.unit.invalidate();
    this.hasChanged = true;
  }

  private knownTarget(block: Block, control: Value): Block | undefined {
    if (control.op === "Const") return successorFor(block, control.constant);
    if (block.kind !== "if" || !this.mayDecide(control)) return undefined;
    const pointer = pointerTestedBy(control);
    const holds = this.outcomeOf(pointer ?? control);
    if (holds === undefined) return undefined;
    const isInverted = pointer !== undefined && control.op === "Eq";
    return block.succs[holds === isInverted ? 1 : 0];
  }
}

/** `p`, for `p == nil` and `p != nil`. */
function pointerTestedBy({ op, args }: Value): Value | undefined {
  const isNilTest =
    (op === "Eq" || op === "Neq") && args[1].type === "ptr" && isConstant(args[1], 0n);
  return isNilTest ? args[0] : undefined;
}

function passesByItself({ op, args }: Value): boolean {
  const index = args[0];
  const limit = args[1];
  if (op === "IsSliceInBounds" && (index === limit || isConstant(index, 0n))) return true;
  if (index.op !== "Const" || limit.op !== "Const" || index.constant < 0n) return false;
  return index.constant < limit.constant;
}
