/** Loops whose number of turns is known before they start. */
import type { Expr, ForStmt, RangeStmt, Stmt } from "../../syntax/ast.js";
import type { Symbol } from "../../types/model.js";
import { category, isIn } from "../../types/predicates.js";
import {
  assignsTo,
  integerOf,
  isCallOf,
  isInt,
  isOfKind,
  isPrivate,
  isRepeatable,
  localOf,
} from "./meaning.js";
import type { Outline, Part } from "./outline.js";

export type Loop = ForStmt | RangeStmt;

export interface CountedLoop {
  readonly loop: Loop;
  /** The loop with its labels. */
  readonly statement: Stmt;
  /** The variable that counts up to `count`. */
  readonly counter?: Symbol;
  /** What the count is read from. */
  readonly bound: Expr;
  /** The most turns that it takes, in Go. */
  readonly count: string;
  readonly mayBeNegative: boolean;
  /** A change to `bound` while it runs changes the number of turns. */
  readonly rereadsBound: boolean;
}

export function loopsAround(outline: Outline, part: Part): Loop[] {
  return outline
    .around(part)
    .filter((each) => each.kind === "for" || each.kind === "range")
    .filter(({ body }) => outline.isIn(part, body));
}

export function asCounted(outline: Outline, loop: Loop): CountedLoop | undefined {
  const statement = outline.statementOf(loop);
  const header = loop.kind === "for" ? threeClauses(loop) : rangeClause(loop);
  if (!statement || !header || !isRepeatable(header.bound)) return undefined;
  const { bound, variable, isLength } = header;
  const counter = localOf(variable);
  const isCounterSteady =
    variable && counter && isPrivate(outline, counter) && !assignsTo(outline, loop.body, variable);
  if (loop.kind === "for" && !isCounterSteady) return undefined;
  const text = outline.textOf(bound);
  const isMap = isOfKind(bound, "map");
  const isUnsigned = !!bound.type && isIn(bound.type, category.unsigned);
  const isNatural = isLength || isUnsigned || isCallOf(bound, "len", "cap");
  return {
    loop,
    statement,
    counter: isCounterSteady && !isMap ? counter : undefined,
    bound,
    count: isLength ? `len(${text})` : isInt(bound) ? text : `int(${text})`,
    mayBeNegative: !isNatural && (integerOf(bound) ?? -1n) < 0n,
    rereadsBound: loop.kind === "for" || isMap,
  };
}

interface Header {
  readonly bound: Expr;
  readonly variable?: Expr;
  /** The count is the length of `bound`. */
  readonly isLength: boolean;
}

function rangeClause({ operand: bound, targets, defines }: RangeStmt): Header | undefined {
  const isLength = (["slice", "array", "map"] as const).some((kind) => isOfKind(bound, kind));
  const isNumber = !!bound.type && isIn(bound.type, category.integer);
  if (!isLength && !isNumber) return undefined;
  return { bound, variable: defines ? targets[0] : undefined, isLength };
}

/** `for i := 0; i < n; i++`, or from another constant that is not negative. */
function threeClauses({ init, condition, post }: ForStmt): Header | undefined {
  if (init?.kind !== "assign" || !init.defines || init.targets.length !== 1) return undefined;
  if (condition?.kind !== "binary" || condition.operator !== "<") return undefined;
  if (post?.kind !== "update" || post.operator !== "+" || post.value) return undefined;
  const [variable] = init.targets;
  const counts = [condition.left, post.target].every((each) => localOf(each) === localOf(variable));
  const isInteger = !!variable.type && isIn(variable.type, category.integer);
  const startsAtLeastAtZero = (integerOf(init.values[0]) ?? -1n) >= 0n;
  return counts && startsAtLeastAtZero && (isInteger || isInt(condition.left))
    ? { bound: condition.right, variable, isLength: false }
    : undefined;
}

/** The statements in it that end it or skip the rest of a turn. */
export function exitsOf(outline: Outline, loop: Loop): Stmt[] {
  const leaves = (branch: Extract<Stmt, { label?: unknown }>): boolean => {
    const target = outline.around(branch).find(({ kind }) => {
      const isLoop = kind === "for" || kind === "range";
      const isChoice = kind === "switch" || kind === "typeSwitch" || kind === "select";
      return isLoop || (isChoice && branch.kind === "break");
    });
    return !!branch.label || target === loop;
  };
  return outline.parts
    .flatMap((part): Stmt[] => {
      if (part.kind === "return" || part.kind === "goto") return [part];
      return (part.kind === "break" || part.kind === "continue") && leaves(part) ? [part] : [];
    })
    .filter((exit) => outline.around(exit).includes(loop.body));
}

type Totals = [least: number, most: number];

/**
 * What the `amounts` of statements add up to on the ways through a list, which ignores inner loops
 * and jumps. A way that ends by returning or panicking does not count towards the least.
 */
export function totalsOf(list: readonly Stmt[], amounts: ReadonlyMap<Part, number>): Totals {
  const sum = (all: Totals[]): Totals =>
    all.reduce(([a, b], [least, most]) => [a + least, b + most], [0, 0]);
  const either = (ways: Stmt[][]): Totals => {
    const all = ways.map((way) => totalsOf(way, amounts));
    const fallsThrough = ways.some((way) => way.at(-1)?.kind === "fallthrough");
    return fallsThrough
      ? [0, sum(all)[1]]
      : [Math.min(...all.map(([least]) => least)), Math.max(...all.map(([, most]) => most))];
  };
  return sum(
    list.map((statement): Totals => {
      switch (statement.kind) {
        case "block":
          return totalsOf(statement.statements, amounts);
        case "labeled":
          return totalsOf([statement.statement], amounts);
        case "if":
          return either([[statement.body], statement.otherwise ? [statement.otherwise] : []]);
        case "select":
          return either([[], ...statement.clauses.map(({ body }) => body)]);
        case "switch":
        case "typeSwitch": {
          const ways = statement.clauses.map(({ body }) => body);
          return either(statement.clauses.some(({ values }) => !values) ? ways : [[], ...ways]);
        }
        case "return":
          return [Infinity, 0];
        case "expression":
          return [isCallOf(statement.expr, "panic") ? Infinity : 0, 0];
        default:
          return [amounts.get(statement) ?? 0, amounts.get(statement) ?? 0];
      }
    }),
  );
}
