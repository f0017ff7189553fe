/** A capacity for a slice or map that a loop fills, and the proof that one which has it is enough. */
import type { Call, Expr, Index, Stmt } from "../../syntax/ast.js";
import type { Symbol } from "../../types/model.js";
import type { Suggestion } from "../finding.js";
import { asCounted, exitsOf, loopsAround, totalsOf, type CountedLoop } from "./loops.js";
import {
  integerOf,
  isAssigned,
  isCallOf,
  isOfKind,
  isPrivate,
  isSteady,
  localOf,
} from "./meaning.js";
import type { Outline, Part } from "./outline.js";

/** A local variable that is made empty, and then gets at most `perTurn` items in each turn. */
interface Filling extends CountedLoop {
  readonly variable: Symbol;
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

function fillingOf(
  outline: Outline,
  mention: Expr | undefined,
  count: Counter,
): Filling | undefined {
  const variable = localOf(mention);
  const loop = mention && loopsAround(outline, mention).at(0);
  const counted = loop && asCounted(outline, loop);
  if (!variable || !counted || !isPrivate(outline, variable)) return undefined;
  if (outline.all("goto").length > 0) return undefined;
  if (counted.rereadsBound && !isSteady(outline, counted.bound, loop.body)) return undefined;
  const additions = new Map<Part, number>();
  for (const name of outline.mentionsOf(variable, loop)) {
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
  const at = before.findLastIndex((each) => outline.mentionsOf(variable, each).length > 0);
  const origin = at < 0 ? undefined : before[at];
  return {
    ...counted,
    variable,
    perTurn,
    leastPerTurn,
    additions,
    origin,
    between: before.slice(at + 1),
  };
}

function sliceFilling(outline: Outline, call: Call): Filling | undefined {
  if (!isCallOf(call, "append") || call.hasDots) return undefined;
  const filling = fillingOf(outline, call.args[0], (mention) => {
    if (!isAssigned(outline, mention)) return { statement: undefined, items: 0 };
    const statement = outline.parentOf(mention);
    const [value, other] = statement?.kind === "assign" ? statement.values : [];
    const isAppend =
      isCallOf(value, "append") && !value.hasDots && localOf(value.args[0]) === localOf(mention);
    return isAppend && !other ? { statement, items: value.args.length - 1 } : undefined;
  });
  const parent = outline.parentOf(call);
  return parent && filling?.additions.has(parent) ? filling : undefined;
}

function mapFilling(outline: Outline, store: Index): Filling | undefined {
  return fillingOf(outline, store.operand, (mention) => {
    const use = outline.parentOf(mention);
    if (isCallOf(use, "len")) return { statement: undefined, items: 0 };
    if (use?.kind !== "index") return undefined;
    return { statement: outline.parentOf(use), items: isAssigned(outline, use) ? 1 : 0 };
  });
}

/** What the statement that makes the variable says. */
interface Making {
  readonly typeExpr: Expr;
  readonly value?: Expr;
  readonly declares: boolean;
}

function makingOf({ origin, variable }: Filling): Making | undefined {
  const made = (value: Expr | undefined): Expr | undefined => {
    if (value?.kind === "composite")
      return value.elements.length === 0 ? value.typeExpr : undefined;
    return isCallOf(value, "make") ? value.args[0] : undefined;
  };
  if (origin?.kind === "assign") {
    const [value] = origin.values;
    const typeExpr = made(value);
    const isIt = origin.targets.length === 1 && localOf(origin.targets[0]) === variable;
    return isIt && typeExpr ? { typeExpr, value, declares: origin.defines } : undefined;
  }
  const [decl, other] = origin?.kind === "declaration" ? origin.decls : [];
  if (decl?.kind !== "var" || other || decl.names.length !== 1) return undefined;
  const value = decl.values.at(0);
  const typeExpr = value ? !decl.typeExpr && made(value) : decl.typeExpr;
  const isIt = decl.names[0].symbol === variable;
  return isIt && typeExpr ? { typeExpr, value, declares: true } : undefined;
}

/** The sizes in its `make`. */
function sizesOf(making: Making | undefined): Expr[] {
  return isCallOf(making?.value, "make") ? making.value.args.slice(1) : [];
}

function scaled({ perTurn }: Filling, count: string): string {
  if (perTurn === 1) return count;
  return `${perTurn}*${/^[\w.]+(\([^()]*\))?$/.test(count) ? count : `(${count})`}`;
}

function sizeFor(filling: Filling): string {
  const { count, mayBeNegative } = filling;
  return scaled(filling, mayBeNegative ? `max(${count}, 0)` : count);
}

function isEnough(outline: Outline, filling: Filling, size: Expr | undefined): boolean {
  const plain = (text: string): string => text.replace(/\s/g, "");
  const sizes = [sizeFor(filling), scaled(filling, filling.count)];
  return (
    !!size &&
    sizes.map(plain).includes(plain(outline.textOf(size))) &&
    filling.between.every((statement) => isSteady(outline, filling.bound, statement))
  );
}

export function hasRoomInSlice(outline: Outline, append: Call): boolean {
  const filling = sliceFilling(outline, append);
  const [length, capacity] = filling ? sizesOf(makingOf(filling)) : [];
  return !!filling && isEnough(outline, filling, capacity) && integerOf(length) === 0n;
}

export function hasRoomInMap(outline: Outline, store: Index): boolean {
  const filling = mapFilling(outline, store);
  return !!filling && isEnough(outline, filling, sizesOf(makingOf(filling)).at(0));
}

/** A loop that ends by returning has usually failed, so only other exits make the size unknown. */
function addsInEveryTurn(outline: Outline, { loop, leastPerTurn, perTurn }: Filling): boolean {
  return leastPerTurn >= perTurn && exitsOf(outline, loop).every(({ kind }) => kind === "return");
}

/** The new `make` stands right before the loop, where the count is surely safe to read. */
function remake(outline: Outline, filling: Filling, making: Making, sizes: string): Suggestion {
  const { variable, statement, origin } = filling;
  const { typeExpr, value = typeExpr, declares } = making;
  const text = `${variable.name} ${declares ? ":=" : "="} make(${outline.textOf(typeExpr)}, ${sizes})`;
  const removal = origin ? [outline.remove(origin, outline.end(value))] : [];
  return {
    text: `${text} before the loop`,
    edits: [...removal, outline.insertBefore(statement, text)],
    brings: "allocation",
  };
}

/** For a named result that nothing mentions before a loop at the top of the function. */
function resultMaking(outline: Outline, { variable, statement }: Filling): Making | undefined {
  const { decl } = outline;
  if (decl.kind !== "func" || outline.parentOf(statement) !== decl.body) return undefined;
  const result = decl.signature.results.find(({ name }) => name?.symbol === variable);
  return result && { typeExpr: result.typeExpr, declares: false };
}

export function suggestSliceCapacity(outline: Outline, append: Call): Suggestion | undefined {
  const filling = sliceFilling(outline, append);
  if (!filling || !addsInEveryTurn(outline, filling)) return undefined;
  const making = filling.origin ? makingOf(filling) : resultMaking(outline, filling);
  if (!making || !isOfKind(making.typeExpr, "slice")) return undefined;
  if (sizesOf(making).some((size) => integerOf(size) !== 0n)) return undefined;
  const { name } = filling.variable;
  return {
    ...remake(outline, filling, making, `0, ${sizeFor(filling)}`),
    changes: making.value ? undefined : `without any items, ${name} is empty instead of nil`,
  };
}

export function suggestMapSize(outline: Outline, store: Index): Suggestion | undefined {
  const filling = mapFilling(outline, store);
  if (!filling || !addsInEveryTurn(outline, filling)) return undefined;
  const making = makingOf(filling);
  if (!making?.value || sizesOf(making).length > 0) return undefined;
  const { loop, counter, variable } = filling;
  const key = localOf(store.indices[0]);
  const rangeKey = loop.kind === "range" ? localOf(loop.targets.at(0)) : counter;
  // A loop that also reads the map counts or groups, and so expects its keys to repeat.
  if (outline.mentionsOf(variable, loop).length > filling.additions.size) return undefined;
  const suggestion = remake(outline, filling, making, sizeFor(filling));
  if (key && key === rangeKey) return suggestion;
  return { ...suggestion, changes: "the map is larger than it need be if many keys repeat" };
}
