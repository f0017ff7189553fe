/**
 * Finds the slices and maps that a loop of known length fills, and whether they have room for that.
 *
 * They do if the last statement to mention one before the loop gave it room for the loop's count
 * times the most that a turn adds, and nothing else can change it or the count in between.
 */
import type { Call, Expr, Index, Stmt } from "../../syntax/ast.js";
import { asCounted, loopsAround, totalsOf, type CountedLoop } from "./loops.js";
import {
  assignedIn,
  assignsTo,
  callsOut,
  integerOf,
  isAssigned,
  isCallOf,
  isOfKind,
  isPrivate,
  isSame,
  isSteady,
  localOf,
} from "./meaning.js";
import type { Outline, Part } from "./outline.js";

export interface Filling extends CountedLoop {
  /** A local variable or a field, as the loop writes it. */
  readonly target: Expr;
  /** The most and the least items that a turn adds. */
  readonly perTurn: number;
  readonly leastPerTurn: number;
  /** The statements that add the items, and how many each adds. */
  readonly additions: ReadonlyMap<Part, number>;
  /** The last statement before the loop that mentions it. A named result may have none. */
  readonly origin?: Stmt;
  /** Those between that and the loop. */
  readonly between: Stmt[];
}

/** How many items a statement adds, if adding them is all that it does to the variable. */
type Counter = (mention: Expr) => { statement: Part | undefined; items: number } | undefined;

function mentionsIn(outline: Outline, target: Expr, part: Part): Expr[] {
  const variable = localOf(target);
  return variable
    ? outline.mentionsOf(variable, part)
    : outline.all("selector", part).filter((each) => isSame(each, target));
}

/** Whether only assignments that spell out `target` can change it while `part` runs. */
function isInSight(outline: Outline, target: Expr, part: Part): boolean {
  const variable = localOf(target);
  if (variable) return isPrivate(outline, variable);
  if (target.kind !== "selector" || !localOf(baseOf(target)) || callsOut(outline, part))
    return false;
  // An assignment to a whole struct changes its fields too.
  const isHarmless = (place: Expr): boolean =>
    isSame(place, target) ||
    ((place.kind === "selector"
      ? place.member.name !== target.member.name
      : place.kind !== "unary") &&
      !isOfKind(place, "struct") &&
      !isOfKind(place, "array"));
  return assignedIn(outline, part).every(isHarmless) && !assignsTo(outline, part, target.operand);
}

function baseOf(expr: Expr): Expr {
  return expr.kind === "selector" ? baseOf(expr.operand) : expr;
}

function fillingOf(outline: Outline, target: Expr, count: Counter): Filling | undefined {
  const loop = loopsAround(outline, target).at(0);
  const counted = loop && asCounted(outline, loop);
  if (!counted || outline.all("goto").length > 0 || !isInSight(outline, target, loop)) return;
  if (counted.rereadsBound && !isSteady(outline, counted.bound, loop.body)) return undefined;
  const additions = new Map<Part, number>();
  for (const name of mentionsIn(outline, target, loop)) {
    const added = count(name);
    if (!added) return undefined;
    if (added.items === 0) continue;
    if (added.statement?.kind !== "assign" || loopsAround(outline, name)[0] !== loop)
      return undefined;
    if (outline.listOf(added.statement).length === 0) return undefined;
    additions.set(added.statement, added.items + (additions.get(added.statement) ?? 0));
  }
  const [leastPerTurn, perTurn] = totalsOf(loop.body.statements, additions);
  const list = outline.listOf(counted.statement);
  const before = list.slice(0, list.indexOf(counted.statement));
  const at = before.findLastIndex((each) => mentionsIn(outline, target, each).length > 0);
  const origin = at < 0 ? undefined : before[at];
  return {
    ...counted,
    target,
    perTurn,
    leastPerTurn,
    additions,
    origin,
    between: before.slice(at + 1),
  };
}

export function sliceFilling(outline: Outline, call: Call): Filling | undefined {
  if (!isCallOf(call, "append") || call.hasDots) return undefined;
  const filling = fillingOf(outline, call.args[0], (mention) => {
    if (!isAssigned(outline, mention)) return { statement: undefined, items: 0 };
    const statement = outline.parentOf(mention);
    const [value, other] = statement?.kind === "assign" ? statement.values : [];
    const isAppend = isCallOf(value, "append") && !value.hasDots && isSame(value.args[0], mention);
    return isAppend && !other ? { statement, items: value.args.length - 1 } : undefined;
  });
  const parent = outline.parentOf(call);
  return parent && filling?.additions.has(parent) ? filling : undefined;
}

export function mapFilling(outline: Outline, store: Index): Filling | undefined {
  return fillingOf(outline, store.operand, (mention) => {
    const use = outline.parentOf(mention);
    if (isCallOf(use, "len")) return { statement: undefined, items: 0 };
    if (use?.kind !== "index") return undefined;
    return { statement: outline.parentOf(use), items: isAssigned(outline, use) ? 1 : 0 };
  });
}

/** What the statement that makes the variable says. */
export interface Making {
  readonly typeExpr: Expr;
  readonly value?: Expr;
  readonly declares: boolean;
}

export function makingOf({ origin, target }: Filling): Making | undefined {
  const made = (value: Expr | undefined): Expr | undefined => {
    if (value?.kind === "composite")
      return value.elements.length === 0 ? value.typeExpr : undefined;
    return isCallOf(value, "make") ? value.args[0] : undefined;
  };
  if (origin?.kind === "assign") {
    const [value] = origin.values;
    const typeExpr = made(value);
    const isIt = origin.targets.length === 1 && isSame(origin.targets[0], target);
    return isIt && typeExpr ? { typeExpr, value, declares: origin.defines } : undefined;
  }
  const [decl, other] = origin?.kind === "declaration" ? origin.decls : [];
  if (decl?.kind !== "var" || other || decl.names.length !== 1) return undefined;
  const value = decl.values.at(0);
  const typeExpr = value ? !decl.typeExpr && made(value) : decl.typeExpr;
  const isIt = decl.names[0].symbol === localOf(target);
  return isIt && typeExpr ? { typeExpr, value, declares: true } : undefined;
}

/** The sizes in its `make`. */
export function sizesOf(making: Making | undefined): Expr[] {
  return isCallOf(making?.value, "make") ? making.value.args.slice(1) : [];
}

function scaled({ perTurn }: Filling, count: string): string {
  if (perTurn === 1) return count;
  return `${perTurn}*${/^[\w.]+(\([^()]*\))?$/.test(count) ? count : `(${count})`}`;
}

export function sizeFor(filling: Filling): string {
  const { count, mayBeNegative } = filling;
  return scaled(filling, mayBeNegative ? `max(${count}, 0)` : count);
}

function isEnough(outline: Outline, filling: Filling, size: Expr | undefined): boolean {
  const plain = (text: string): string => text.replace(/\s/g, "");
  const sizes = [sizeFor(filling), scaled(filling, filling.count)];
  return (
    !!size &&
    sizes.map(plain).includes(plain(outline.textOf(size))) &&
    filling.between.every(
      (each) => isSteady(outline, filling.bound, each) && isInSight(outline, filling.target, each),
    )
  );
}

/** The `n` of `s = slices.Grow(s, n)`, or of `s = append(s, make([]T, n)...)[:len(s)]`. */
function growthOf({ origin, target }: Filling): Expr | undefined {
  if (origin?.kind !== "assign" || origin.targets.length !== 1) return undefined;
  const [value] = origin.values;
  if (!isSame(origin.targets[0], target)) return undefined;
  if (isCallOf(value, "slices.Grow")) return value.args.at(1);
  if (value.kind !== "slice" || value.low || value.max) return undefined;
  const { operand, high } = value;
  if (!isCallOf(operand, "append") || !operand.hasDots || !isCallOf(high, "len")) return undefined;
  const [grown, added] = operand.args;
  const isOwn = isSame(grown, target) && isSame(high.args[0], target);
  return isOwn && isCallOf(added, "make") ? added.args.at(1) : undefined;
}

export function hasRoomInSlice(outline: Outline, append: Call): boolean {
  const filling = sliceFilling(outline, append);
  if (!filling) return false;
  const [length, capacity] = sizesOf(makingOf(filling));
  const isEmpty = capacity !== undefined && integerOf(length) === 0n;
  return isEnough(outline, filling, isEmpty ? capacity : growthOf(filling));
}

export function hasRoomInMap(outline: Outline, store: Index): boolean {
  const filling = mapFilling(outline, store);
  return !!filling && isEnough(outline, filling, sizesOf(makingOf(filling)).at(0));
}
