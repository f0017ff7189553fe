/**
 * If-conversion: a branch whose arms only compute a few cheap pure values becomes conditional
 * moves, which cannot be mispredicted. Sound because pure values may run anywhere; the arms may
 * also both end by storing to one place.
 *
 * It leaves the branch where the result goes into the address of a load: a predicted branch lets
 * the load start early, and a conditional move makes it wait. The exception is a branch on the order
 * of two elements, as in a heap, which no predictor can learn. A profile overrules these guesses.
 */
import { traitsOf } from "../../known/scalar-classes.js";
import { keepOnlySuccessor, phisOf, removePredecessor } from "../cfg.js";
import { Emitter } from "../emitter.js";
import { isFloat } from "../integers.js";
import { isSameAccess, isSameLocation, locationOf } from "../memory/location.js";
import type { Block, Func, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, isMovable, isOrdering } from "../values.js";
import { cleanUp } from "./cleanup.js";
import { predictabilityOf } from "./predictability.js";

const mostSelections = 2;
const mostWork = 3;
/** Both limits grow by this factor for a branch that is often mispredicted. */
const erraticFactor = 2;
/** Each round can convert a branch around those of the round before. */
const mostRounds = 3;

/** `arms` are the blocks from which the true and the false way enter `join`. */
interface Diamond {
  readonly head: Block;
  readonly arms: readonly Block[];
  readonly join: Block;
  /** The last instruction of each arm, when both store to the same place. */
  readonly stores: readonly Value[] | undefined;
  readonly isErratic: boolean;
}

export function convertBranches(unit: Unit): boolean {
  for (let round = 0; round < mostRounds; round++) {
    const diamonds = unit.func.blocks.flatMap((head) => diamondAt(unit.func, head) ?? []);
    const feedsAddress = diamonds.length > 0 ? findAddressInputs(unit.func) : undefined;
    const chosen = diamonds.filter(
      (each) =>
        each.isErratic ||
        comparesData(each) ||
        !selectionsOf(each).some(({ id }) => feedsAddress?.[id]),
    );
    if (chosen.length === 0) return round > 0;
    for (const diamond of chosen) convert(unit, diamond);
    cleanUp(unit);
  }
  return true;
}

function comparesData({ head }: Diamond): boolean {
  const [{ op, args }] = head.controls;
  if (!isOrdering(op) && op !== "LessF" && op !== "LeqF") return false;
  const isElement = ({ aux }: Value): boolean =>
    aux?.kind === "access" && !traitsOf(aux.scalar).isPart;
  return args.every(isElement);
}

function isArm({ kind, preds, isCold }: Block): boolean {
  return kind === "plain" && preds.length === 1 && !isCold;
}

function costOf({ op, type }: Value): number {
  if (isFloat(type) || op === "PopCount") return Infinity;
  if (op === "Trunc" || op === "ZeroExt" || op === "OffPtr") return 0;
  return op === "Mul" || op === "HMul" || op === "HMulU" || op === "Lsh" || op === "RshU" ? 2 : 1;
}

function diamondAt(func: Func, head: Block): Diamond | undefined {
  if (head.kind !== "if" || head.isCold) return undefined;
  const arms = head.succs.map((next) => (isArm(next) ? next : head));
  const [join, other] = head.succs.map((next) => (isArm(next) ? next.succs[0] : next));
  if (join !== other) return undefined;
  const stores = matchingStores(head, arms);
  const isStoring = (value: Value): boolean =>
    !!stores?.some((store) => value === store || feedsAddressOf(store, value));
  const ownArms = arms.filter((arm) => arm !== head);
  const work = ownArms.flatMap(({ values }) => values).filter((value) => !isStoring(value));
  if (!work.every(isMovable)) return undefined;
  const predictability = predictabilityOf(func, head, ownArms);
  const isErratic = predictability === "erratic";
  const factor = isErratic ? erraticFactor : 1;
  const cost = work.reduce((sum, value) => sum + costOf(value), 0);
  if (predictability === "predictable" || cost > factor * mostWork) return undefined;
  const diamond = { head, arms, join, stores, isErratic };
  const selections = selectionsOf(diamond);
  return selections.length <= factor * mostSelections &&
    !selections.some(({ type }) => isFloat(type))
    ? diamond
    : undefined;
}

function matchingStores(head: Block, arms: readonly Block[]): Value[] | undefined {
  const [first, second] = arms.map((arm) => (arm === head ? undefined : arm.values.at(-1)));
  if (first?.op !== "Store" || second?.op !== "Store") return undefined;
  const { type } = first.args[1];
  if (type !== second.args[1].type || isFloat(type)) return undefined;
  const [one, other] = [locationOf(first), locationOf(second)];
  return isSameLocation(one, other) && isSameAccess(one.access, other.access)
    ? [first, second]
    : undefined;
}

function feedsAddressOf(store: Value, value: Value): boolean {
  for (let part = store.args[0]; isMovable(part) && part.args.length > 0;) {
    if (part === value) return true;
    part = part.args[part.op === "AddPtr" ? 1 : 0];
  }
  return false;
}

function selectionsOf({ arms, join }: Diamond): Value[] {
  const [ifTrue, ifFalse] = arms.map((arm) => join.preds.indexOf(arm));
  return phisOf(join).filter(({ args }) => args[ifTrue] !== args[ifFalse]);
}

function findAddressInputs(func: Func): Uint8Array {
  const isInput = new Uint8Array(func.valueCount);
  const pending: Value[] = [];
  for (const { values } of func.blocks) {
    for (const value of values) if (value.op === "Load") pending.push(value.args[0]);
  }
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (isInput[value.id]) continue;
    isInput[value.id] = 1;
    if (value.op === "Phi" || isMovable(value)) for (const arg of value.args) pending.push(arg);
  }
  return isInput;
}

function convert(unit: Unit, diamond: Diamond): void {
  const { head, arms, join, stores } = diamond;
  const [condition] = head.controls;
  for (const arm of arms.filter((each) => each !== head)) {
    for (const value of arm.values) value.block = head;
    head.values.push(...arm.values.splice(0));
  }
  const to = new Emitter(unit, head, head.pos);
  if (stores) {
    const choices = stores.map(({ args }) => args[1]);
    const chosen = to.emit("CondSelect", choices[0].type, [condition, ...choices]);
    to.copy(stores[0], [stores[0].args[0], chosen]);
    stores.forEach(discard);
  }
  const [ifTrue, ifFalse] = arms.map((arm) => join.preds.indexOf(arm));
  for (const { type, args } of selectionsOf(diamond)) {
    args[ifTrue] = to.emit("CondSelect", type, [condition, args[ifTrue], args[ifFalse]]);
  }
  keepOnlySuccessor(head, head.succs[0]);
  if (arms[1] === head) return;
  removePredecessor(join, arms[1]);
  arms[1].kind = "exit";
  arms[1].succs = [];
}
