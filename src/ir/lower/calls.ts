/** Calls, and the closures that put one off: `go`, `defer` and method values. */
import type { Position } from "../../support/position.js";
import * as ast from "../../syntax/ast.js";
import type { Callee, Expr, Variable } from "../ir.js";
import { isNil, newSite, read, zero } from "../nodes.js";
import { methodNames } from "../functions.js";
import { funcOf, pointerTo, type Type } from "../types.js";
import { closureOver, defineUnnamedSignature, returnValues } from "./bodies.js";
import { builtinNameOf, prepareBuiltin } from "./builtins.js";
import type { Context } from "./context.js";
import { assignable } from "./conversions.js";
import { sliceLiteral } from "./literals.js";
import { callOperation, lowerList, type Operation } from "./operations.js";
import { hasCall, hasTypeParam } from "./order.js";
import { holdingPointers } from "./uintptr-arguments.js";
import { isOnTypeParam, lowerMethodSelector, namedFunction, selectorOf } from "./selectors.js";

const variadicSource = "... argument";

export function lowerCall(context: Context, call: ast.Call): Expr[] {
  const operation = holdingPointers(context, prepareCall(context, call, false));
  return operation.run(context, operation.args);
}

function prepareCall(context: Context, call: ast.Call, isPostponed: boolean): Operation {
  const builtinName = builtinNameOf(call);
  if (builtinName) return prepareBuiltin(context, call, builtinName);
  const target = namedFunction(context, call.callee);
  if (target) {
    const args = lowerArguments(context, call, target.type);
    return callOperation({ kind: "static", target }, args, target.type.results, call.pos);
  }
  const selector = selectorOf(call.callee, "method");
  if (selector) {
    const { callee, receiver, method } = lowerMethodSelector(context, selector, isPostponed);
    const isDynamic = callee.kind === "interface" && !isOnTypeParam(selector);
    if (isDynamic && hasCall(selector.operand)) context.out.inOrder(receiver);
    const args = [receiver, ...lowerArguments(context, call, method.type)];
    // A type parameter's receiver is the first argument, even where it stands for an interface.
    if (callee.kind === "interface" && !isDynamic) args[0] = context.out.save(receiver)();
    return callOperation(callee, args, method.type.results, call.pos);
  }
  const func = context.expr(call.callee);
  if (hasCall(call.callee)) context.out.inOrder(func);
  const args = [func, ...lowerArguments(context, call, func.type)];
  return callOperation({ kind: "closure" }, args, func.type.results, call.pos);
}

function lowerArguments(context: Context, call: ast.Call, { params, variadic }: Type): Expr[] {
  const packs = variadic && !call.hasDots;
  const last = params.length - 1;
  const typeAt = (index: number): Type =>
    packs && index >= last ? params[last].elem : params[index];
  const args = lowerList(context, call.args, typeAt).map(({ value, source }, index) =>
    assignable(value, typeAt(index), source),
  );
  if (!packs) return args;
  const extra = args.splice(last);
  const site = newSite(call.pos, variadicSource);
  const slice = extra.length
    ? sliceLiteral(params[last], extra, site)
    : zero(params[last], site.pos);
  return [...args, slice];
}

/** A method of a nil interface panics where it is selected, and not where it is called. */
function checkReceiver(
  { out }: Context,
  callee: Callee | undefined,
  receiver: Variable,
  pos: Position,
): void {
  if (callee?.kind !== "interface") return;
  out.when(isNil(read(receiver, pos), pos), () => out.fail("panicmem", [], pos));
}

export function lowerGoOrDefer(context: Context, { kind, call, pos }: ast.CallStmt): void {
  const inner = ast.unparen(call);
  if (inner.kind !== "call") throw new Error(`${kind} without a call`);
  const closure = postpone(
    context,
    holdingPointers(context, prepareCall(context, inner, true)),
    `.${kind}wrap`,
    pos,
  );
  if (kind === "go") context.out.effect("go", [closure], [], pos);
  else context.control.defers.add(context.out, closure, pos);
}

/** The elements inside a slice that `lowerArguments` made. */
function packedArguments(slice: Expr | undefined): Expr[] | undefined {
  const array = slice?.kind === "slice" ? slice.args[0] : undefined;
  const isPacked = array?.kind === "builtin" && array.site?.source === variadicSource;
  return isPacked ? array.args[0].args : undefined;
}

/** A closure without arguments or results that performs `operation`. */
function postpone(context: Context, operation: Operation, infix: string, pos: Position): Expr {
  const thunkType = funcOf([], []);
  const [first] = operation.args;
  if (operation.callee?.kind === "closure" && first.type.underlying === thunkType) return first;
  // The wrapper packs variadic arguments itself, so that their slice can be in its frame.
  const packed = packedArguments(operation.args.at(-1));
  const slices = packed ? operation.args.splice(-1, 1, ...packed) : [];
  const saved = operation.args.map((arg) => context.out.hiddenLocal(arg));
  checkReceiver(context, operation.callee, saved[0], pos);
  const wrapper = context.nested("wrapper", infix, pos);
  const args = saved.map((variable) => read(variable, pos));
  packed?.splice(0, packed.length, ...args.splice(-packed.length, packed.length, ...slices));
  operation.run(wrapper, args);
  returnValues(wrapper, [], pos);
  return closureOver(wrapper, thunkType, undefined);
}

export function lowerMethodValue(context: Context, selector: ast.Selector): Expr {
  const { pos } = selector;
  const { callee, receiver, method } = lowerMethodSelector(context, selector, true);
  const { type, owner } = method;
  const operation = callOperation(callee, [receiver], type.results, pos);
  const bound = context.out.variable("local", "", receiver.type, receiver.pos);
  const names = methodNames(method.hasPointerReceiver ? pointerTo(owner) : owner, method);
  const wrapper = context.nested("wrapper", ".methodvalue", pos, `${names.displayName}-fm`);
  const params = defineUnnamedSignature(wrapper, type);
  returnValues(wrapper, operation.run(wrapper, [read(bound, pos), ...params]), pos);
  const closure = context.out.bindLate(closureOver(wrapper, type, selector), receiver, (value) => {
    context.out.declare(bound, value, value.pos);
    checkReceiver(context, callee, bound, pos);
  });
  const isGeneric =
    isOnTypeParam(selector) ||
    (!!owner.definition?.typeArgs.length && hasTypeParam(selector.operand));
  return isGeneric ? context.out.inOrder(closure) : closure;
}
