/** Constant, variable and type declarations, at the top level and in functions. */
import { formatPosition } from "../../support/position.js";
import type { ConstDecl, DeclStmt, Expr, Name, TypeDecl, VarDecl } from "../../syntax/ast.js";
import { intConstant } from "../constant.js";
import { say } from "../message.js";
import type { Alias, ConstSymbol, Named, Type, TypeSymbol, VarSymbol } from "../model.js";
import { invalid } from "../operand.js";
import { category, isIn } from "../predicates.js";
import { isTypeParam, isValid, underlying } from "../structure.js";
import { invalidType } from "../universe.js";
import { assignAll, declareVariable, newLocal, store } from "./assignments.js";
import { declareTypeParams, newTypeParams } from "./constraints.js";
import { checkContainment } from "./containment.js";
import type { Checker, Declaration } from "./context.js";
import { declareLazily, resolve } from "./resolve.js";
import { plainType, valueType } from "./type-uses.js";
import { assign, evaluateValue, requireSingle } from "./values.js";

/** The line of a constant group whose type and values `decl` uses. `previous` is the last such. */
export function templateFor(
  checker: Checker,
  decl: ConstDecl,
  previous: ConstDecl | undefined,
): ConstDecl {
  const repeats = decl.iota > 0 && decl.values.length === 0 && !decl.typeExpr;
  const template = repeats && previous ? previous : decl;
  const extra = template === decl ? undefined : template.values.at(decl.names.length);
  if (extra) checker.report(decl.pos, say`extra init expr at ${formatPosition(extra.pos)}`);
  else checkInitCount(checker, decl.names, template.values);
  return template;
}

function checkInitCount(checker: Checker, names: (Name | VarSymbol)[], values: Expr[]): boolean {
  const [lacking, extra] = [names.at(values.length), values.at(names.length)];
  if (lacking) checker.report(lacking.pos, say`missing init expr for ${lacking.name}`);
  if (extra) checker.report(extra, say`extra init expr ${extra}`);
  return names.length === values.length;
}

export function newConstant(
  checker: Checker,
  { name, pos }: Name,
  isPackageLevel: boolean,
): ConstSymbol {
  return {
    kind: "const",
    name,
    pkg: checker.pkg,
    pos,
    type: invalidType,
    isPackageLevel,
    value: intConstant(0n),
  };
}

/** Gives the `index`th constant of `decl` its type and value. */
export function resolveConstant(
  checker: Checker,
  symbol: ConstSymbol,
  decl: ConstDecl,
  template: ConstDecl,
  index: number,
): void {
  const env = {
    ...checker.env,
    iota: decl.iota,
    errorPosition: template === decl ? undefined : symbol.pos,
  };
  checker.within(checker.scope, env, () => {
    const { typeExpr } = template;
    const type = typeExpr && plainType(checker, typeExpr);
    if (typeExpr && type && !isIn(type, category.constant)) {
      if (isValid(underlying(type))) checker.report(typeExpr, say`invalid constant type ${type}`);
      return;
    }
    const expr = template.values.at(index);
    let value = expr ? evaluateValue(checker, expr) : invalid;
    if (value !== invalid && !value.constant)
      value = checker.report(value, say`${value} is not constant`);
    if (type) value = assign(checker, value, type, "constant declaration");
    if (!value.constant) return;
    symbol.type = type ?? value.type;
    symbol.value = value.constant;
  });
}

/** Checks `variables = values`, where `type` is the declared type if there is one. */
export function initializeVariables(
  checker: Checker,
  variables: VarSymbol[],
  type: Type | undefined,
  values: Expr[],
): void {
  if (type) for (const variable of variables) variable.type = type;
  if (values.length === 0) return;
  const destinations = variables.map((variable) => ({ type, name: variable.name, variable }));
  if (values.length === 1 && variables.length > 1)
    return assignAll(checker, destinations, values, "assignment");
  const operands = values.map((value) => requireSingle(checker, checker.evaluate(value)));
  const isBalanced = checkInitCount(checker, variables, values);
  destinations.forEach((destination, index) =>
    store(checker, destination, isBalanced ? operands[index] : invalid, "variable declaration"),
  );
}

/** Declares the type in the current scope. Its definition is resolved when it is needed. */
export function declareType(
  checker: Checker,
  decl: TypeDecl,
  isPackageLevel: boolean,
): [TypeSymbol, Declaration] {
  const { name, pos } = decl.name;
  const symbol: TypeSymbol = {
    kind: "type",
    name,
    pkg: checker.pkg,
    pos,
    type: invalidType,
    isPackageLevel,
  };
  const typeParams = newTypeParams(checker, decl.typeParams);
  const type: Named | Alias = decl.isAlias
    ? { kind: "alias", symbol, typeParams, typeArgs: [], target: invalidType }
    : { kind: "named", symbol, typeArgs: [], typeParams, underlying: undefined, methods: [] };
  symbol.type = type;
  return [
    symbol,
    declareLazily(checker, [symbol], () =>
      checker.inNewScope(() => resolveType(checker, decl, type)),
    ),
  ];
}

function resolveType(checker: Checker, decl: TypeDecl, type: Named | Alias): void {
  declareTypeParams(checker, decl.typeParams, type.typeParams);
  let definition = plainType(checker, decl.typeExpr);
  if (type.kind === "alias") {
    if (type.typeParams.length > 0)
      checker.requireVersion(decl.typeParams[0].pos, 23, say`generic type alias`);
    else checker.requireVersion(decl.name, 9, say`type alias`);
    if (type.typeParams.some((param) => param === definition)) {
      definition = checker.report(
        decl.typeExpr,
        say`cannot use type parameter declared in alias declaration as RHS`,
      ).type;
    }
    type.target = definition;
    return;
  }
  if (isTypeParam(definition)) {
    definition = checker.report(
      decl.typeExpr,
      say`cannot use a type parameter as RHS in type declaration`,
    ).type;
  }
  checker.definitions.set(type, definition);
  type.underlying = underlying(definition);
}

export function checkLocalDeclarations(checker: Checker, { decls }: DeclStmt): void {
  let template: ConstDecl | undefined;
  for (const decl of decls) {
    if (decl.kind === "const") {
      template = templateFor(checker, decl, template);
      declareLocalConstants(checker, decl, template);
    } else if (decl.kind === "var") {
      declareLocalVariables(checker, decl);
    } else {
      declareLocalType(checker, decl);
    }
  }
}

function declareLocalConstants(checker: Checker, decl: ConstDecl, template: ConstDecl): void {
  const symbols = decl.names.map((name) => newConstant(checker, name, false));
  symbols.forEach((symbol, index) => resolveConstant(checker, symbol, decl, template, index));
  decl.names.forEach((name, index) => checker.declare(name, symbols[index]));
}

function declareLocalVariables(
  checker: Checker,
  { names, typeExpr, values, directives }: VarDecl,
): void {
  const embed = directives.find(({ name }) => name === "embed");
  if (embed) checker.report(embed.pos, say`go:embed cannot apply to var inside func`);
  const variables = names.map((name) => newLocal(checker, name, invalidType));
  const type = typeExpr && valueType(checker, typeExpr);
  initializeVariables(checker, variables, type, values);
  names.forEach((name, index) => declareVariable(checker, name, variables[index]));
}

function declareLocalType(checker: Checker, decl: TypeDecl): void {
  const [symbol, declaration] = declareType(checker, decl, false);
  symbol.localIndex = ++checker.localTypeCount;
  if (checker.env.typeParams.length > 0) symbol.enclosingTypeParams = checker.env.typeParams;
  checker.declare(decl.name, symbol);
  resolve(checker, declaration);
  checkContainment(checker, symbol.type);
  checker.runPostponed();
}
