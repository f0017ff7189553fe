/**
 * Decides which of two panics in one statement comes first, as gc does.
 *
 * A tree runs from left to right. gc first runs the early operations of order.ts; then it fills in
 * composite literals and evaluates the operands of whatever calls its runtime; and then the rest.
 * This finds the shortest start of that sequence which, once moved to temporaries, leaves the checks
 * in gc's order. Most statements need none. Two nil checks may swap, since their panics are alike.
 *
 * Any order is sound, because no operand in a tree has an effect. It is fixed here, before the
 * optimizer, which keeps the order of checks.
 */
import type { Exit, Expr, Stmt } from "../ir.js";
import { isDirectInInterface } from "../types.js";
import { operandsOf } from "../walk.js";

/** A method value whose receiver is still its operand, and not yet in the captured variable. */
export function isUnbound(node: Expr): boolean {
  return node.kind === "closure" && node.args.length > 0;
}

function canPanic(node: Expr): boolean {
  const { args } = node;
  switch (node.kind) {
    case "deref":
      return args[0].kind !== "addressOf";
    case "index":
      return node.isChecked && (args[0].type.kind !== "array" || args[1].kind !== "constant");
    case "slice":
      return node.source !== undefined;
    case "closure":
      return args.length > 0;
    case "binary": {
      const { kind, type } = args[1];
      if (kind === "constant" || kind === "zero") return false;
      if (node.operator === "/" || node.operator === "%") return type.kind === "integer";
      if (node.operator === "<<" || node.operator === ">>") return type.isSigned;
      return type.kind === "interface";
    }
    case "builtin":
      if (node.op === "mapIndex" || node.op === "mapLookup")
        return args[1].type.kind === "interface";
      return checkedBuiltins.has(node.op);
    default:
      return false;
  }
}

const checkedBuiltins = new Set(["assert", "arrayPointer", "unsafeSlice", "makeSlice", "makeChan"]);

export function mayPanic(tree: Expr): boolean {
  return canPanic(tree) || tree.args.some(mayPanic);
}

// prettier-ignore
const runtimeBuiltins = new Set([
  "mapIndex", "mapLookup", "concat", "bytesToString", "runesToString", "runeToString",
  "changeInterface", "unsafeSlice",
]);

/** The operands that gc evaluates ahead of the tree around them. */
function operandsTakenFirst(node: Expr): readonly Expr[] {
  const { args } = node;
  if (node.kind === "binary") {
    const { kind } = args[0].type;
    if (kind === "interface") return args.toReversed();
    return kind === "string" || isAggregate(args[0]) ? args : [];
  }
  if (node.kind !== "builtin") return [];
  if (node.op === "toInterface") return isDirectInInterface(args[0].type) ? [] : args;
  return node.op === "makeSlice" ? args.toReversed() : runtimeBuiltins.has(node.op) ? args : [];
}

function isBoxing(node: Expr): boolean {
  return node.kind === "builtin" && node.op === "toInterface";
}

function isAggregate({ type }: Expr): boolean {
  return type.kind === "struct" || type.kind === "array";
}

function isPath({ kind }: Expr): boolean {
  return kind === "field" || kind === "deref" || kind === "index";
}

/** The parts of a statement in the order in which gc runs them, each with its checks. */
class Sequence {
  readonly parts: { node: Expr; checks: Expr[] }[] = [];
  private readonly taken = new Set<Expr>();

  /** Claims all of `tree` that no part has yet, and gives the checks in that from left to right. */
  claim(tree: Expr, checks: Expr[] = []): Expr[] {
    if (this.taken.has(tree)) return checks;
    this.taken.add(tree);
    for (const arg of tree.args) this.claim(arg, checks);
    if (canPanic(tree)) checks.push(tree);
    return checks;
  }

  /** A part never lies inside an earlier one, which would then use it before it has run. */
  take(node: Expr): void {
    const checks = this.claim(node);
    if (checks.length > 0) this.parts.push({ node, checks });
  }

  /** Takes what runs ahead of `tree`. */
  prepare(tree: Expr): void {
    if (this.taken.has(tree)) return;
    for (const arg of tree.args) {
      // gc compares with an interface without converting the other side.
      const isConverted = arg.kind === "builtin" && (isBoxing(arg) || arg.op === "changeInterface");
      this.prepare(tree.kind === "binary" && isConverted ? arg.args[0] : arg);
      if (tree.kind === "composite") this.take(arg);
    }
    if (tree.kind === "binary" && isAggregate(tree.args[0])) {
      for (const arg of tree.args) this.takeOffPath(arg);
    }
    if (isUnbound(tree)) this.take(tree);
    else for (const operand of operandsTakenFirst(tree)) this.take(operand);
  }

  /** Takes the computed indices and pointers on the way to a place. */
  takeOffPath(place: Expr): void {
    if (isPath(place)) for (const arg of place.args) this.takeOffPath(arg);
    else this.take(place);
  }

  prepareStep(step: Stmt | Exit): void {
    if (step.kind === "assign" && step.target) {
      this.prepare(step.target);
      this.takeOffPath(step.target);
    }
    const operands = operandsOf(step);
    for (const operand of operands) this.prepare(operand);
    if (step.kind !== "call" && step.kind !== "effect") return;
    const appends = step.kind === "effect" && step.op === "append";
    if (appends) for (const operand of operands) this.takeOffPath(operand);
    // What is called, or appended to, comes last.
    const hasSubject = step.kind === "call" ? step.callee.kind !== "static" : appends;
    for (const operand of operands.slice(Number(hasSubject))) this.take(operand);
  }
}

/**
 * The nodes of `step` to evaluate before it, in order. `early` are its early operations. The result
 * includes every method value that is still unbound.
 */
export function partsToRunFirst(step: Stmt | Exit, early: readonly Expr[]): Expr[] {
  const operands = operandsOf(step);
  const inTreeOrder: Expr[] = [];
  const collect = (node: Expr): void => {
    // A comparison starts with its interface, if the other side has to be converted to one.
    const isSwapped = node.kind === "binary" && isBoxing(node.args[0]);
    for (const arg of isSwapped ? node.args.toReversed() : node.args) collect(arg);
    if (canPanic(node)) inTreeOrder.push(node);
  };
  for (const operand of operands) collect(operand);
  const isSettled = inTreeOrder.length < 2 || inTreeOrder.every(({ kind }) => kind === "deref");
  if (isSettled) return inTreeOrder.filter(isUnbound);

  const sequence = new Sequence();
  for (const node of early) {
    sequence.prepare(node);
    sequence.take(node);
  }
  sequence.prepareStep(step);

  const rank = new Map(inTreeOrder.map((check, index) => [check, index]));
  let [firstCheck, firstNonNilCheck] = [Infinity, Infinity];
  /** Given from last to first, whether a check would run after one that it must precede. */
  const isOvertaken = (check: Expr): boolean => {
    const at = rank.get(check) ?? 0;
    const isNilCheck = check.kind === "deref";
    if (at > (isNilCheck ? firstNonNilCheck : firstCheck)) return true;
    firstCheck = Math.min(firstCheck, at);
    if (!isNilCheck) firstNonNilCheck = at;
    return false;
  };
  operands.flatMap((operand) => sequence.claim(operand)).findLast(isOvertaken);
  const last = sequence.parts.findLastIndex(
    ({ node, checks }) => isUnbound(node) || checks.findLast(isOvertaken),
  );
  return sequence.parts.slice(0, last + 1).map(({ node }) => node);
}
