/** Calls of built-in functions: the table of rules, and the few that fit no family. */
import type { Call } from "../../syntax/ast.js";
import { say } from "../message.js";
import type { BuiltinSymbol } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { isValid, pointerTo, underlying } from "../structure.js";
import { emptyInterface } from "../universe.js";
import { noResult, type BuiltinCall, type BuiltinRule } from "./builtin.js";
import { collectionBuiltins } from "./builtins-collections.js";
import { numberBuiltins } from "./builtins-numbers.js";
import { unsafeBuiltins } from "./builtins-unsafe.js";
import type { Checker } from "./context.js";
import { instantiateValue } from "./generic-functions.js";
import { rejectConstraint } from "./type-uses.js";
import { assign, evaluateArguments, evaluateTypeOrValue, salvage } from "./values.js";

const rules: Record<string, BuiltinRule> = {
  ...collectionBuiltins,
  ...numberBuiltins,
  ...unsafeBuiltins,
  new: { argumentCount: 1, evaluatesArguments: true, check: checkNew },
  panic: { argumentCount: 1, isStatement: true, check: checkPanic },
  print: { argumentCount: 0, isVariadic: true, isStatement: true, check: checkPrint },
  println: { argumentCount: 0, isVariadic: true, isStatement: true, check: checkPrint },
  recover: {
    argumentCount: 0,
    isStatement: true,
    check: ({ call }) => operand("value", call, emptyInterface),
  },
};

export function mayBeStatement(builtin: BuiltinSymbol): boolean {
  return rules[builtin.name].isStatement ?? false;
}

export function evaluateBuiltinCall(checker: Checker, call: Call, builtin: BuiltinSymbol): Operand {
  const rule = rules[builtin.name];
  const name = builtin.pkg ? `unsafe.${builtin.name}` : builtin.name;
  if (call.hasDots && name !== "append") {
    salvage(checker, call.args);
    return checker.report(
      call,
      say`invalid operation: invalid use of ... with built-in ${builtin.name}`,
    );
  }
  const { env } = checker;
  const effectsBefore = env.effectCount;
  const args = rule.evaluatesArguments
    ? []
    : evaluateArguments(checker, call.args).map((value) => instantiateValue(checker, value));
  if (args.includes(invalid)) return invalid;
  const count = rule.evaluatesArguments ? call.args.length : args.length;
  if (count < rule.argumentCount || (count > rule.argumentCount && !rule.isVariadic)) {
    const problem = count < rule.argumentCount ? "not enough" : "too many";
    return checker.report(
      call,
      say`invalid operation: ${problem} arguments for ${call} (expected ${rule.argumentCount}, found ${count})`,
    );
  }
  if (rule.since)
    checker.requireVersion(
      call.callee,
      rule.since,
      say`${name === "min" || name === "max" ? "built-in " : ""}${name}`,
    );
  const result = rule.check({
    checker,
    call,
    name,
    args,
    hasEffects: env.effectCount > effectsBefore,
  });
  if (!result.constant) env.effectCount++;
  return result;
}

function checkNew({ checker, call }: BuiltinCall): Operand {
  let content = evaluateTypeOrValue(checker, call.args[0]);
  if (content.mode === "type") {
    rejectConstraint(checker, content.expr, content.type);
  } else if (content !== invalid) {
    checker.requireVersion(call.callee, 26, say`new(${content.expr})`);
    content = assign(checker, content, undefined, "argument to new");
  }
  return isValid(content.type) ? operand("value", call, pointerTo(content.type)) : invalid;
}

function checkPanic({ checker, call, args }: BuiltinCall): Operand {
  assign(checker, args[0], emptyInterface, "argument to panic");
  return noResult(call);
}

function checkPrint({ checker, call, name, args }: BuiltinCall): Operand {
  for (const value of args) {
    const { type } = assign(checker, value, undefined, `argument to built-in ${name}`);
    const { kind } = underlying(type);
    if (kind === "struct" || kind === "array")
      checker.report(call.pos, say`illegal types for operand: print\n\t${type}`);
  }
  return noResult(call);
}
