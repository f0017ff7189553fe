/** One reslice before a loop, in place of a check in each turn. */
import type { Expr, Index } from "../../syntax/ast.js";
import type { Suggestion } from "../finding.js";
import { concernsOf } from "./guards.js";
import { asCounted, exitsOf, loopsAround, type CountedLoop } from "./loops.js";
import {
  assignsTo,
  callsOut,
  isOfKind,
  isPrivate,
  isRepeatable,
  isSame,
  isShortCircuited,
  isString,
  localOf,
  readsMemory,
} from "./meaning.js";
import type { Outline, Part } from "./outline.js";

export function suggestReslice(outline: Outline, access: Expr): Suggestion | undefined {
  if (access.kind !== "index") return undefined;
  const { operand } = access;
  const counter = localOf(access.indices[0]);
  const counted = loopsAround(outline, access)
    .map((loop) => asCounted(outline, loop))
    .find((each) => counter && each?.counter === counter);
  if (!counted || !isRepeatable(operand)) return undefined;
  if (!isOfKind(operand, "slice") && !isString(operand)) return undefined;
  const { loop, statement, count } = counted;
  if (assignsTo(outline, loop, operand)) return undefined;
  if (counted.rereadsBound && assignsTo(outline, loop.body, counted.bound)) return undefined;
  const accesses = outline
    .all("index", loop.body)
    .filter((each) => localOf(each.indices[0]) === counter && isSame(each.operand, operand));
  // Where the loop may not get to the end of it, a shorter slice need not be a mistake.
  const isInEveryTurn = (each: Index): boolean => runsInEveryTurn(outline, each, counted);
  if (!accesses.some(isInEveryTurn)) return undefined;

  const old = outline.textOf(operand);
  // Without the third index, a slice that is too short would be stretched into its capacity.
  const sliced = `${old}[:${count}${isString(operand) ? "" : `:len(${old})`}]`;
  const isReused = canShorten(outline, operand, accesses, counted);
  const wanted = operand.kind === "selector" ? operand.member.name : `${old}Part`;
  const name = isReused ? old : outline.freshName(/^\w+$/.test(wanted) ? lower(wanted) : "part");
  const text = `${name} ${isReused ? "=" : ":="} ${sliced}`;
  return {
    text: `${text} before the loop${isReused ? "" : `, and ${name}[${counter?.name}] in it`}`,
    changes: changesOf(outline, operand, counted),
    edits: [
      outline.insertBefore(statement, text),
      ...(isReused ? [] : accesses.map((each) => outline.replace(each.operand, name))),
    ],
    brings: ["bounds-check"],
    concerns: concernsOf(outline, access),
  };
}

function lower(name: string): string {
  return name[0].toLowerCase() + name.slice(1);
}

/** The body of an inner loop does not count: it is expected to run. */
function isBranch(outline: Outline, part: Part): boolean {
  const parent = outline.parentOf(part);
  if (parent?.kind === "if") return parent.body === part || parent.otherwise === part;
  return !!parent && "clauses" in parent && !part.kind;
}

function runsInEveryTurn(outline: Outline, access: Index, { loop }: CountedLoop): boolean {
  const path = outline.around(access);
  const isCertain = !path
    .slice(0, path.indexOf(loop.body))
    .some((part) => isShortCircuited(outline, part) || isBranch(outline, part));
  const isSkipped = exitsOf(outline, loop).some(
    ({ kind, pos }) => kind !== "return" && (kind !== "continue" || pos.offset < access.pos.offset),
  );
  return path.includes(loop.body) && isCertain && !isSkipped;
}

/** Whether the variable itself can be resliced, since nothing else will see its length. */
function canShorten(
  outline: Outline,
  operand: Expr,
  accesses: Index[],
  { statement }: CountedLoop,
): boolean {
  const variable = localOf(operand);
  const { decl } = outline;
  if (!variable || !isPrivate(outline, variable) || decl.kind !== "func") return false;
  if (decl.signature.results.some(({ name }) => name?.symbol === variable)) return false;
  if (loopsAround(outline, statement).length > 0 || outline.all("goto").length > 0) return false;
  return outline
    .mentionsOf(variable)
    .every(
      (name) =>
        outline.around(name).includes(decl) &&
        (name.pos.offset < outline.start(statement) ||
          accesses.some((each) => each.operand === name)),
    );
}

function changesOf(outline: Outline, operand: Expr, counted: CountedLoop): string {
  const { loop, count, mayBeNegative } = counted;
  const name = outline.textOf(operand);
  const mayStopShort =
    exitsOf(outline, loop).some(({ kind }) => kind === "return") ||
    [...outline.all("for", loop.body), ...outline.all("range", loop.body)].length > 0;
  const isShared = readsMemory(outline, operand);
  return [
    `if ${name} is too short${mayBeNegative ? ` or ${count} is negative` : ""}, it panics before the loop` +
      (mayStopShort ? ", even one that would not have read past its end" : ""),
    ...(isShared ? [`${name} is read once, even for a loop of no turns`] : []),
    ...(isShared && callsOut(outline, loop.body) ? ["the loop's calls must not replace it"] : []),
  ].join("; ");
}
