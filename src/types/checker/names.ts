/** Identifiers, alone or qualified by a package. */
import type { Expr, Name, Selector } from "../../syntax/ast.js";
import { intConstant } from "../constant.js";
import { say } from "../message.js";
import type { Package, PackageSymbol, Symbol } from "../model.js";
import { isExported } from "../names.js";
import { annotate, invalid, operand, type Operand } from "../operand.js";
import { isValid } from "../structure.js";
import { anyType, comparableType, iotaSymbol } from "../universe.js";
import type { Checker } from "./context.js";
import { mention } from "./resolve.js";

export function evaluateName(checker: Checker, name: Name, mustBeType = false): Operand {
  const symbol = checker.lookup(name.name);
  if (!symbol) {
    if (name.name === "_") return checker.report(name, say`cannot use _ as value or type`);
    // The lexer has already reported a character that no name may have.
    if (/[^\p{L}\p{Nd}_]/u.test(name.name)) return invalid;
    return checker.report(name, say`undefined: ${name}`);
  }
  name.symbol = symbol;
  if (symbol.kind === "var") checker.unusedVariables.delete(symbol);
  if (symbol.pkg !== checker.pkg) {
    const dotImport = checker.env.file.dotImports.get(symbol);
    if (dotImport) checker.unusedImports.delete(dotImport);
    if (symbol === anyType.symbol || symbol === comparableType.symbol)
      checker.requireVersion(name, 18, say`predeclared ${name}`);
  }
  if (mustBeType && symbol.kind !== "type")
    return checker.report(name, say`${name} (${describeSymbol(checker, symbol)}) is not a type`);
  if (symbol.kind === "package")
    return checker.report(name, say`use of package ${name} not in selector`);
  if (symbol === iotaSymbol) {
    const { iota } = checker.env;
    if (iota === undefined)
      return checker.report(name, say`cannot use iota outside constant declaration`);
    return operand("constant", name, symbol.type, intConstant(BigInt(iota)));
  }
  if (symbol.isPackageLevel || symbol.kind === "type") mention(checker, symbol);
  return operandOf(symbol, name);
}

function describeSymbol({ env: { signature } }: Checker, symbol: Symbol): string {
  if (symbol.kind === "var") {
    if (signature?.receiver === symbol) return "receiver";
    if (signature?.params.includes(symbol)) return "parameter";
    if (signature?.results.includes(symbol)) return "result variable";
    return symbol.isPackageLevel ? "package-level variable" : "local variable";
  }
  return {
    package: "package name",
    const: "constant",
    type: "type",
    func: "function",
    builtin: "built-in function",
    nil: "untyped nil",
  }[symbol.kind];
}

function operandOf(symbol: Exclude<Symbol, PackageSymbol>, expr: Expr): Operand {
  if (symbol.kind === "builtin") return operand("builtin", expr, symbol.type);
  if (!isValid(symbol.type)) return invalid;
  switch (symbol.kind) {
    case "const":
      return operand("constant", expr, symbol.type, symbol.value);
    case "var":
      return operand("variable", expr, symbol.type);
    case "func":
      return operand("value", expr, symbol.type);
    default:
      return operand(symbol.kind, expr, symbol.type);
  }
}

/** Evaluates `pkg.Name`. Returns `undefined` for any other selector. */
export function evaluateQualified(checker: Checker, expr: Selector): Operand | undefined {
  const { operand: qualifier, member } = expr;
  const packageSymbol = qualifier.kind === "name" ? checker.lookup(qualifier.name) : undefined;
  if (qualifier.kind !== "name" || packageSymbol?.kind !== "package") return undefined;
  qualifier.symbol = packageSymbol;
  checker.unusedImports.delete(packageSymbol);
  const { imported } = packageSymbol;
  if (checker.brokenImports.has(imported)) return invalid;
  const symbol = imported.lookup(member.name);
  if (symbol && symbol.kind !== "package" && isExported(member.name)) {
    member.symbol = symbol;
    annotate(operandOf(symbol, member));
    return operandOf(symbol, expr);
  }
  const lowered = member.name.toLowerCase();
  const similar = imported
    .names()
    .find((name) => isExported(name) && name.toLowerCase() === lowered);
  if (similar) return checker.report(member, say`undefined: ${expr} (but have ${similar})`);
  if (symbol)
    return checker.report(member, say`name ${member} not exported by package ${imported.name}`);
  return checker.report(
    member,
    say`undefined: ${expr}${libraryHint(checker, imported, member.name)}`,
  );
}

/** The embedded packages may be less complete than Go's, and the user should know. */
export function libraryHint(checker: Checker, owner: Package | undefined, name: string): string {
  const mayBeLacking = owner?.isEmbedded && owner !== checker.pkg && isExported(name);
  return mayBeLacking ? " (if Go has it, gominic's library lacks it)" : "";
}
