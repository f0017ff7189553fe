/**
 * Loop-invariant code motion, and keeping fields and globals in registers.
 *
 * Pure values move freely. A load moves if nothing in the loop can write what it reads, and it
 * cannot fault: either the first iteration is certain to reach it, or it reads within a variable, or
 * within the target of a pointer that was checked before the loop. A check moves only if the first iteration
 * reaches it before any effect or other check, so the same panic comes at the same moment. To make
 * the body certain, the loop's test is first repeated in front of it. Nothing is certain after an
 * inner cycle.
 *
 * Memory that the loop itself updates is loaded once before it, and again after each rare call.
 * Load forwarding then carries it in a register. Stores stay, so a panic sees them all.
 */
import { phisOf, removePredecessor, splitEdge } from "../cfg.js";
import { Duplicator } from "../duplicate.js";
import { Emitter } from "../emitter.js";
import type { Loop } from "../loop-nest.js";
import { Aliases, writesMemory } from "../memory/aliases.js";
import { hashOfLocation, isSameLocation } from "../memory/location.js";
import { sizeOfOwnObject } from "../memory/pointers.js";
import { sizeOfData } from "../memory/static-data.js";
import { classOf } from "../ops.js";
import { cleanUp } from "../passes/cleanup.js";
import { simplify } from "../passes/simplify.js";
import { reportCheck } from "../prove/report.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isMovable } from "../values.js";
import { LoopScan } from "./loop-scan.js";
import { addPreheaders, preheaderOf } from "./preheaders.js";
import { carryElement, feedingStore } from "./recurrences.js";

const largestRepeatedTest = 16;
/** In a larger loop, what only some iterations use is not worth a register. */
const largestSmallLoop = 150;
const mostValuesInRegisters = 8;

export function moveInvariants(unit: Unit): boolean {
  if (unit.loops.loops.length === 0) return false;
  const hasAddedBlocks = addPreheaders(unit);
  const entered = repeatEntryTests(unit);
  const motion = new Motion(unit);
  for (const loop of unit.loops.loops) {
    if (!loop.header.isCold) motion.run(loop, entered.has(loop.header));
  }
  if (entered.size === 0 && !motion.hasMoved) return hasAddedBlocks;
  simplify(unit);
  return true;
}

/** Returns the headers whose test is now known to pass the first time. */
function repeatEntryTests(unit: Unit): Set<Block> {
  const aliases = new Aliases(unit);
  const loops = unit.loops.loops.filter((loop) => gainsFromEntryTest(unit, loop, aliases));
  if (loops.length === 0) return new Set();
  const duplicator = new Duplicator(unit);
  const bodies = loops.map((loop) =>
    loop.header.succs.findIndex((next) => unit.loops.contains(loop, next)),
  );
  const preheaders = loops.map(preheaderOf);
  loops.forEach(({ header }, index) => {
    const phis = phisOf(header);
    // The copy leads to the header again, rather than into the body.
    const { entry: test } = duplicator.copy([header], [preheaders[index]]);
    removePredecessor(test.succs[bodies[index]], test);
    test.succs[bodies[index]] = header;
    header.preds.push(test);
    phisOf(test).forEach((start, at) => phis[at].args.push(start.args[0]));
    splitEdge(unit.func, test, header);
  });
  duplicator.repair();
  cleanUp(unit);
  addPreheaders(unit);
  return new Set(loops.map((loop) => loop.header));
}

/** Whether the body starts with an invariant that may move only if it is certain to run. */
function gainsFromEntryTest(unit: Unit, loop: Loop, aliases: Aliases): boolean {
  const { header } = loop;
  if (header.kind !== "if" || header.isCold || header.values.some(writesMemory)) return false;
  const inside = header.succs.filter((next) => unit.loops.contains(loop, next));
  const cost = header.values.length - phisOf(header).length;
  if (inside.length !== 1 || inside[0] === header || cost > largestRepeatedTest) return false;
  const scan = new LoopScan(unit, loop, aliases);
  const invariants = new Set<Value>();
  const isInvariant = (value: Value): boolean =>
    invariants.has(value) || !scan.contains(value.block);
  for (const block of loop.blocks) {
    scan.enter(block);
    if (!scan.isCertain) return false;
    for (const value of block.values) {
      const mayMove = value.args.every(isInvariant) && needsOnlyCertainty(value, scan);
      if (mayMove && block !== header && !isMovable(value) && !readsVariable(unit, value, aliases))
        return true;
      if (value.op === "Load" && feedingStore(unit, scan, aliases, value)) return true;
      if (mayMove) invariants.add(value);
      else scan.pass(value);
      if (!scan.isCertain) return false;
    }
    if (block !== header) scan.leave(block);
  }
  return false;
}

function needsOnlyCertainty(value: Value, scan: LoopScan): boolean {
  if (value.op === "Load") return scan.isStable(value);
  if (classOf(value.op) === "check") return scan.isQuiet;
  return isMovable(value) || isDivision(value);
}

function isDivision({ op }: Value): boolean {
  return op === "Div" || op === "Mod" || op === "DivU" || op === "ModU";
}

/** Whether it loads from within a global, a slot, an allocation or the closure. */
function readsVariable(unit: Unit, value: Value, aliases: Aliases): boolean {
  if (value.op !== "Load") return false;
  const { base, index, offset, size, access } = aliases.locationOf(value);
  if (index || offset < 0) return false;
  if (base.op === "ClosurePtr" || (base.op === "Addr" && access.container === "variable"))
    return true;
  return offset + size <= objectSize(unit, base);
}

/** 0 when it is not known. */
function objectSize(unit: Unit, base: Value): number {
  const { aux } = base;
  const data = aux?.kind === "symbol" ? unit.context.dataOf(aux.name) : undefined;
  return data ? sizeOfData(data) : (sizeOfOwnObject(base) ?? 0);
}

/** These cost nothing where they are used, so they move only for the sake of a user. */
function isFoldedIntoUse({ op, type }: Value): boolean {
  return op === "OffPtr" || (type === "bool" && op !== "Load");
}

class Motion {
  hasMoved = false;
  private readonly aliases: Aliases;
  private readonly nilChecks = new Map<Value, Value[]>();
  /** Invariants that are still in the loop. */
  private readonly waiting = new Set<Value>();
  private readonly loadedAhead = new Set<number>();
  private readonly reloads = new Map<Value, Value[]>();

  constructor(private readonly unit: Unit) {
    this.aliases = new Aliases(unit);
    for (const { values } of unit.func.blocks) {
      for (const check of values) {
        if (check.op !== "NilCheck") continue;
        const earlier = this.nilChecks.get(check.args[0]);
        if (!earlier) this.nilChecks.set(check.args[0], [check]);
        else if (earlier.length < 16) earlier.push(check);
      }
    }
  }

  run(loop: Loop, passesFirstTest: boolean): void {
    const scan = new LoopScan(this.unit, loop, this.aliases);
    const preheader = preheaderOf(loop);
    const isInvariant = (value: Value): boolean =>
      !scan.contains(value.block) || this.waiting.has(value);
    const certainLoads: Value[] = [];
    for (const block of loop.blocks) {
      scan.enter(block);
      const isWorthwhile =
        !block.isCold && (scan.size <= largestSmallLoop || scan.alwaysRuns(block));
      for (const value of block.values) {
        const isCandidate = isWorthwhile && value.args.length > 0 && value.args.every(isInvariant);
        if (!isCandidate && value.op === "Load" && scan.isCertain) certainLoads.push(value);
        if (!isCandidate || !this.tryToMove(value, scan, preheader)) scan.pass(value);
      }
      if (block !== loop.header || !passesFirstTest) scan.leave(block);
    }
    for (const load of certainLoads) {
      const store = feedingStore(this.unit, scan, this.aliases, load);
      if (!store) continue;
      carryElement(this.unit, this.aliases, load, store, preheader);
      this.hasMoved = true;
    }
    for (const block of loop.blocks) this.rebuild(block);
    this.waiting.clear();
    this.loadedAhead.clear();
    this.reloads.clear();
  }

  private tryToMove(value: Value, scan: LoopScan, preheader: Block): boolean {
    if (isMovable(value) && isFoldedIntoUse(value)) {
      this.waiting.add(value);
      return true;
    }
    if (value.op === "Load") {
      if (!scan.isCertain && !this.cannotFault(value, preheader)) return false;
      const clobbers = scan.clobbersOf(this.aliases.locationOf(value));
      if (clobbers?.length) this.loadAhead(value, clobbers, preheader);
      if (clobbers?.length !== 0) return false;
    } else if (!isMovable(value)) {
      if (!scan.isCertain || !needsOnlyCertainty(value, scan)) return false;
      reportCheck(this.unit, value, "hoisted");
    }
    this.move(value, preheader);
    return true;
  }

  private move(value: Value, preheader: Block): void {
    this.moveOperands(value, preheader);
    value.block = preheader;
    preheader.values.push(value);
  }

  private moveOperands({ args }: Value, preheader: Block): void {
    for (const arg of args) if (this.waiting.delete(arg)) this.move(arg, preheader);
    this.hasMoved = true;
  }

  private loadAhead(load: Value, clobbers: Value[], preheader: Block): void {
    const location = this.aliases.locationOf(load);
    const others = clobbers.filter(
      (writer) =>
        writer.op !== "Store" || !isSameLocation(this.aliases.locationOf(writer), location),
    );
    if (!others.every((writer) => writer.block.isCold)) return;
    const hash = hashOfLocation(location);
    if (this.loadedAhead.has(hash) || this.loadedAhead.size === mostValuesInRegisters) return;
    this.loadedAhead.add(hash);
    this.moveOperands(load, preheader);
    new Emitter(this.unit, preheader, load.pos).copy(load, load.args.slice());
    for (const writer of others)
      this.reloads.set(writer, [...(this.reloads.get(writer) ?? []), load]);
  }

  /** Drops what has moved, and adds the reloads, after a call's Selects. */
  private rebuild(block: Block): void {
    const { values } = block;
    let due: Value[] | undefined;
    const reload = (): void => {
      for (const load of due ?? [])
        new Emitter(this.unit, block, load.pos).copy(load, load.args.slice());
    };
    block.values = [];
    for (const value of values) {
      if (value.block !== block || value.op === "Copy") continue;
      if (value.op !== "Select") {
        if (due) reload();
        due = this.reloads.get(value);
      }
      block.values.push(value);
    }
    reload();
  }

  private cannotFault(load: Value, preheader: Block): boolean {
    const { unit } = this;
    const { base, index, offset, size } = this.aliases.locationOf(load);
    const { trustsTypes, addsToPointers } = unit.func.header;
    if (addsToPointers || index || offset < 0) return false;
    if (readsVariable(unit, load, this.aliases)) return true;
    // A cast may have given the pointer a type that is larger than its target.
    if (!trustsTypes) return false;
    const covers = ({ block, constant }: Value): boolean =>
      offset + size <= constant && unit.dominators.dominates(block, preheader);
    return !!this.nilChecks.get(base)?.some(covers);
  }
}
