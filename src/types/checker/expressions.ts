/** Sends each kind of expression to its rule, and records the result on the tree. */
import type { Expr, FuncLiteral } from "../../syntax/ast.js";
import { annotate, invalid, operand, type Operand } from "../operand.js";
import { isValid } from "../structure.js";
import { evaluateBinary } from "./binary.js";
import { evaluateCall } from "./calls.js";
import { evaluateComposite } from "./composites.js";
import { evaluateLiteral } from "./constants.js";
import type { Checker } from "./context.js";
import { evaluateIndex, evaluateSlice } from "./indexing.js";
import { evaluateName } from "./names.js";
import { evaluateAssertion, evaluateSelector } from "./selectors.js";
import { evaluateSignature } from "./signatures.js";
import { evaluateUnary } from "./unary.js";

export function evaluate(checker: Checker, expr: Expr): Operand {
  return annotate(applyRule(checker, expr));
}

function applyRule(checker: Checker, expr: Expr): Operand {
  switch (expr.kind) {
    case "name":
      return evaluateName(checker, expr);
    case "literal":
      return evaluateLiteral(checker, expr);
    case "selector":
      return evaluateSelector(checker, expr);
    case "call":
      return evaluateCall(checker, expr);
    case "binary":
      return evaluateBinary(checker, expr);
    case "unary":
      return evaluateUnary(checker, expr);
    case "index":
      return evaluateIndex(checker, expr);
    case "slice":
      return evaluateSlice(checker, expr);
    case "composite":
      return evaluateComposite(checker, expr);
    case "assertion":
      return evaluateAssertion(checker, expr);
    case "funcLiteral":
      return evaluateFuncLiteral(checker, expr);
    case "paren": {
      const inner = evaluate(checker, expr.operand);
      return inner === invalid ? invalid : { ...inner, expr };
    }
    default: {
      const type = checker.evaluateType(expr);
      return isValid(type) ? operand("type", expr, type) : invalid;
    }
  }
}

function evaluateFuncLiteral(checker: Checker, expr: FuncLiteral): Operand {
  if (checker.env.file.goMinorVersion < 22) expr.sharesLoopVariables = true;
  return checker.inNewScope(() => {
    const signature = evaluateSignature(checker, expr.signature);
    checker.whenComplete(() => checker.checkBody(signature, expr.body));
    return operand("value", expr, signature);
  });
}
