/** Matches the arguments of a call with the parameters of a signature. */
import type { Call } from "../../syntax/ast.js";
import { say } from "../message.js";
import type { Signature, Slice, Type } from "../model.js";
import { invalid, type Operand } from "../operand.js";
import { typesOf } from "../structure.js";
import type { Checker } from "./context.js";
import { assign, haveAndWant } from "./values.js";

/** Reports, and returns false, if the call has the wrong number of arguments. */
export function checkArgumentCount(
  checker: Checker,
  call: Call,
  { params, variadic }: Signature,
  args: Operand[],
): boolean {
  if (args.includes(invalid)) return false;
  if (call.hasDots && !variadic) {
    checker.report(call, say`cannot use ... in call to non-variadic ${call.callee}`);
    return false;
  }
  if (call.hasDots && call.args.length !== args.length) {
    checker.report(call, say`cannot use ... with ${args.length}-valued ${call.args[0]}`);
    return false;
  }
  if (variadic && !call.hasDots ? args.length >= params.length - 1 : args.length === params.length)
    return true;
  const isTooMany = args.length > params.length;
  const lists = haveAndWant(args, typesOf(params), call.hasDots, variadic);
  checker.report(
    isTooMany ? args[params.length] : (args.at(-1) ?? call),
    say`${isTooMany ? "too many" : "not enough"} arguments in call to ${call.callee}${lists}`,
  );
  return false;
}

/** The type that each of `count` arguments is assigned to. */
export function parameterTypes(call: Call, { params, variadic }: Signature, count: number): Type[] {
  if (!variadic || call.hasDots) return typesOf(params);
  const { elem } = params[params.length - 1].type as Slice;
  return Array.from({ length: count }, (_, index) =>
    index < params.length - 1 ? params[index].type : elem,
  );
}

export function passArguments(
  checker: Checker,
  call: Call,
  signature: Signature,
  args: Operand[],
): void {
  const context = say`argument to ${call.callee}`;
  parameterTypes(call, signature, args.length).forEach((type, index) =>
    assign(checker, args[index], type, context),
  );
}
