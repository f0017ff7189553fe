/** Calls, which may turn out to be conversions or uses of built-in functions. */
import type { Call } from "../../syntax/ast.js";
import { say } from "../message.js";
import type { Signature } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { isGeneric, isValid, typesOf } from "../structure.js";
import { coreType, findCoreType } from "../typeset.js";
import { checkArgumentCount, parameterTypes, passArguments } from "./arguments.js";
import { builtinOf, noResult } from "./builtin.js";
import { evaluateBuiltinCall } from "./builtins.js";
import type { Checker } from "./context.js";
import { evaluateConversion } from "./conversions.js";
import { instantiateCall, isGenericFunction } from "./generic-functions.js";
import { isUnfinished } from "./resolve.js";
import { evaluateArguments, requireSingle, salvage } from "./values.js";

export function evaluateCall(checker: Checker, call: Call): Operand {
  const written = checker.evaluate(call.callee);
  if (written.mode === "type" && !isGeneric(written.type))
    return evaluateConversion(checker, call, written.type);
  const builtin = written.mode === "builtin" && builtinOf(call.callee);
  if (builtin) return evaluateBuiltinCall(checker, call, builtin);

  const callee = requireSingle(checker, written);
  const signature =
    callee === invalid || isUnfinished(checker, callee.type)
      ? undefined
      : signatureOf(checker, callee);
  if (!signature) {
    salvage(checker, call.args);
    return invalid;
  }
  checker.env.effectCount++;
  const args = evaluateArguments(checker, call.args);
  const isCounted = checkArgumentCount(checker, call, signature, args);
  if (!isGenericFunction(callee) && !args.some(isGenericFunction)) {
    if (isCounted) passArguments(checker, call, signature, args);
    return resultOf(call, signature);
  }
  const instances =
    isCounted &&
    instantiateCall(checker, call, [callee, ...args], (generic) =>
      parameterTypes(call, generic, args.length),
    );
  if (!instances)
    return isGenericFunction(callee) && signature.results.length > 0
      ? invalid
      : resultOf(call, signature);
  const instance = coreType(instances[0].type) as Signature;
  passArguments(checker, call, instance, instances.slice(1));
  return resultOf(call, instance);
}

function signatureOf(checker: Checker, callee: Operand): Signature | undefined {
  if (callee.type.kind === "signature") return callee.type;
  const core = findCoreType(callee.type, (specific, { kind }) =>
    kind === "signature" ? undefined : say`${specific} is not a function`,
  );
  if ("kind" in core) return core as Signature;
  checker.report(callee, say`invalid operation: cannot call ${callee}: ${core}`);
  return undefined;
}

function resultOf(call: Call, { results }: Signature): Operand {
  if (results.length === 0) return noResult(call);
  if (results.length > 1)
    return operand("value", call, {
      kind: "tuple",
      types: typesOf(results),
      names: results.map(({ name }) => name),
    });
  return isValid(results[0].type) ? operand("value", call, results[0].type) : invalid;
}
