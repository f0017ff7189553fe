/** Evaluates types where the language restricts them, and instantiates generic ones. */
import type { Position } from "../../support/position.js";
import { startOf, type Expr, type Field, type Index } from "../../syntax/ast.js";
import { whyNotImplemented } from "../implements.js";
import { say, type Message } from "../message.js";
import type { Type, TypeParam } from "../model.js";
import { isGeneric, isValid, underlying } from "../structure.js";
import { bind, instantiateAlias, instantiateNamed, substitute } from "../substitute.js";
import { isMethodSet, typeSetOf, whyIncomparable } from "../typeset.js";
import { invalidType } from "../universe.js";
import type { Checker, Instantiation } from "./context.js";

/** A type that is not generic. It may be a constraint. */
export function plainType(checker: Checker, expr: Expr): Type {
  const type = checker.evaluateType(expr);
  if (!isGeneric(type)) return type;
  // The message shows the constraints, which may not be resolved yet.
  checker.whenComplete(() =>
    checker.report(expr, say`cannot use generic type ${type} without instantiation`),
  );
  return invalidType;
}

/** A type that values can have. */
export function valueType(checker: Checker, expr: Expr): Type {
  const type = plainType(checker, expr);
  rejectConstraint(checker, expr, type);
  return type;
}

export function rejectConstraint(checker: Checker, expr: Expr, type: Type): void {
  if (type.kind !== "named" && type.kind !== "alias" && type.kind !== "interface") return;
  checker.whenComplete(() => {
    if (underlying(type).kind !== "interface") return;
    const set = typeSetOf(type);
    if (isMethodSet(set)) return;
    const reason = set.needsComparable ? "is (or embeds) comparable" : "contains type constraints";
    checker.report(
      expr,
      say`cannot use type ${type} outside a type constraint: interface ${reason}`,
    );
  });
}

/** The type of each field. Fields that share one type expression evaluate it once. */
export function fieldTypes(fields: Field[], evaluate: (field: Field) => Type): Type[] {
  const types: Type[] = [];
  fields.forEach((field, index) => {
    const isShared = index > 0 && fields[index - 1].typeExpr === field.typeExpr;
    types.push(isShared ? types[index - 1] : evaluate(field));
  });
  return types;
}

/** `undefined` if any of them is in error. */
export function typeArguments(checker: Checker, exprs: Expr[]): Type[] | undefined {
  const types = exprs.map((expr) => valueType(checker, expr));
  return types.every(isValid) ? types : undefined;
}

export function argumentCountError(what: Message, have: number, want: number): Message {
  return say`${have < want ? "not enough" : "too many"} type arguments for ${what}: have ${have}, want ${want}`;
}

/** `generic` is the type that the operand of `expr` denotes. */
export function instantiateType(checker: Checker, generic: Type, expr: Index): Type {
  checker.requireVersion(expr, 18, say`type instantiation`);
  if (!isValid(generic)) return invalidType;
  if ((generic.kind !== "named" && generic.kind !== "alias") || !isGeneric(generic)) {
    checker.report(
      expr.operand,
      say`invalid operation: ${expr} (${generic} is not a generic type)`,
    );
    return invalidType;
  }
  const args = typeArguments(checker, expr.indices);
  if (!args) return invalidType;
  const params = generic.typeParams;
  if (args.length !== params.length) {
    checker.report(
      expr,
      argumentCountError(say`type ${generic.symbol.name}`, args.length, params.length),
    );
    return invalidType;
  }
  if (generic.kind === "alias" && generic.symbol.pkg !== checker.pkg) {
    checker.requireVersion(expr, 23, say`generic type alias`);
  }
  checker.whenComplete(() => {
    // The constraints are resolved together with the underlying type.
    underlying(generic);
    verifyInstantiation(checker, { params, args, positions: expr.indices.map(startOf) });
  });
  if (generic.kind === "alias") return instantiateAlias(generic, args);
  const instance = instantiateNamed(generic, args);
  if (!checker.instancePositions.has(instance))
    checker.instancePositions.set(instance, startOf(expr));
  return instance;
}

export function verifyInstantiation(checker: Checker, instantiation: Instantiation): void {
  const { params, args, positions } = instantiation;
  const substitution = bind(params, args);
  for (const [index, param] of params.entries()) {
    const objection = whyNotImplemented(
      args[index],
      substitute(param.constraint, substitution),
      "satisfy",
    );
    if (objection) {
      checker.report(positions[index], objection);
      return;
    }
    const isOldLanguage = checker.env.file.goMinorVersion < 20;
    if (isOldLanguage && typeSetOf(param).needsComparable && whyIncomparable(args[index], true)) {
      checker.requireVersion(positions[index], 20, say`${args[index]} to satisfy comparable`);
    }
  }
  if (params[0].symbol.pkg === checker.pkg) checker.instantiations.push(instantiation);
}

/** Its constraint is filled in later. */
export function newTypeParam(
  checker: Checker,
  name: string,
  pos: Position,
  index: number,
): TypeParam {
  const symbol = {
    kind: "type" as const,
    name,
    pkg: checker.pkg,
    pos,
    type: invalidType as Type,
    isPackageLevel: false,
  };
  const param: TypeParam = { kind: "typeParam", symbol, index, constraint: invalidType };
  symbol.type = param;
  return param;
}
