/**
 * Inlines, devirtualizes and specializes the calls in one function and its closures.
 *
 * It works in rounds, since inlining one call can reveal the target of another: first an iterator,
 * then the loop body that it calls. Each round is linear, and there are few.
 */
import { cloneFunc, Copier } from "../clone.js";
import type { Block, Call, Func, FuncRef } from "../ir.js";
import { tidyBlocks } from "../tidy.js";
import { forEachStep, withClosures } from "../walk.js";
import { type Choice, Chooser, type Setting, shortName } from "./choices.js";
import { costOf, limits } from "./cost.js";
import { removeDeadClosures } from "./dead-closures.js";
import { guardCall } from "./guards.js";
import { needsFrame } from "./profile.js";
import { splice } from "./splice.js";

const mostRounds = 12;

export class Expansion {
  private readonly setting: Setting;
  private growth = 0;
  private copiedClosures = 0;
  private hasInlinedClosure = false;

  constructor(given: Omit<Setting, "affords">) {
    this.setting = { affords: (cost) => this.affords(cost), ...given };
  }

  run(): void {
    const { root } = this.setting;
    for (let round = 0, hasChanged = true; hasChanged && round < mostRounds; round++) {
      const chooser = new Chooser(this.setting);
      hasChanged = this.hasInlinedClosure = false;
      // Innermost first, so that a closure is measured with its own calls inlined.
      for (const func of withClosures(root).reverse()) {
        if (this.rewriteCalls(func, (call, block) => chooser.choose(call, block, func))) {
          hasChanged = true;
        }
      }
      if (this.hasInlinedClosure) removeDeadClosures(root);
    }
  }

  /** Inlines a small recursive function into itself once, which removes about half of its calls. */
  unrollRecursion(ref: FuncRef): void {
    const { root } = this.setting;
    const isRecursion = ({ callee }: Call, { loopDepth }: Block): boolean =>
      callee.kind === "static" && callee.target === ref && loopDepth === 0;
    let calls = 0;
    forEachStep(root, (step, block) => {
      if (step.kind === "call" && isRecursion(step, block)) calls++;
    });
    if (calls === 0 || calls * costOf(root) > limits.unrolled || needsFrame(root)) return;
    const callee = cloneFunc(root);
    this.rewriteCalls(root, (call, block) =>
      isRecursion(call, block) ? { kind: "inline", callee } : undefined,
    );
  }

  private rewriteCalls(
    caller: Func,
    choose: (call: Call, block: Block) => Choice | undefined,
  ): boolean {
    // Every choice comes before any change, so that each is made about a whole function.
    const choices = new Map<Call, Choice>();
    const touched = new Set<Block>();
    forEachStep(caller, (step, block) => {
      const choice = step.kind === "call" && choose(step, block);
      if (!choice) return;
      choices.set(step, choice);
      touched.add(block);
    });
    if (choices.size === 0) return false;
    const blocks: Block[] = [];
    for (let block of caller.blocks) {
      blocks.push(block);
      if (!touched.has(block)) continue;
      for (const statement of block.statements.splice(0)) {
        const choice = statement.kind === "call" && choices.get(statement);
        if (!choice || choice.kind === "changed") {
          block.statements.push(statement);
          continue;
        }
        const added =
          choice.kind === "inline"
            ? this.inline(caller, block, statement, choice.callee)
            : guardCall(caller, block, statement, choice.guesses);
        for (block of added) blocks.push(block);
      }
    }
    caller.blocks = blocks;
    tidyBlocks(caller);
    return true;
  }

  private inline(caller: Func, block: Block, call: Call, callee: Func): Block[] {
    const { root, program } = this.setting;
    if (callee.role !== "wrapper") {
      this.setting.note(call, `inlining call to ${shortName(callee.displayName, program.pkgPath)}`);
    }
    this.hasInlinedClosure ||= callee.parent !== undefined;
    const copier = new Copier(() => `${root.symbol}·copy${++this.copiedClosures}`);
    return splice({ caller, block, call, callee, copier });
  }

  private affords(cost: number): boolean {
    if (cost <= limits.trivial) return true;
    if (this.growth > limits.growth) return false;
    this.growth += cost;
    return true;
  }
}
