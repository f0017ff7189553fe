/** Function types, and the receivers of methods. */
import {
  unparen,
  type Expr,
  type Field,
  type FuncDecl,
  type FuncType,
  type Index,
} from "../../syntax/ast.js";
import { counted, say, type Objection } from "../message.js";
import type { Signature, Type, TypeParam, VarSymbol } from "../model.js";
import { isBasic } from "../predicates.js";
import {
  isGeneric,
  isValid,
  pointerTo,
  sliceOf,
  underlying,
  withoutPointer,
} from "../structure.js";
import { bind, instantiateNamed, substitute } from "../substitute.js";
import { invalidType, newSignature } from "../universe.js";
import { declareTypeParams, newTypeParams } from "./constraints.js";
import type { Checker } from "./context.js";
import { fieldTypes, newTypeParam, valueType } from "./type-uses.js";

/** Declares the parameters and results in the current scope, which must be a new one. */
export function evaluateSignature(
  checker: Checker,
  node: FuncType,
  receiver?: { field: Field; symbol: VarSymbol },
): Signature {
  const params = variablesOf(checker, node.params, true);
  const results = variablesOf(checker, node.results, false);
  if (receiver?.field.name) checker.declare(receiver.field.name, receiver.symbol);
  node.params.forEach(({ name }, index) => name && checker.declare(name, params[index]));
  node.results.forEach(({ name }, index) => name && checker.declare(name, results[index]));
  const signature = newSignature(params, results, node.params.at(-1)?.typeExpr.kind === "dotsType");
  if (receiver) signature.receiver = receiver.symbol;
  node.type = signature;
  node.denotesType = true;
  return signature;
}

function variableOf(checker: Checker, { name, pos }: Field, type: Type): VarSymbol {
  return checker.newVariable(name ?? { kind: "name", name: "", pos }, type);
}

function variablesOf(checker: Checker, fields: Field[], mayBeVariadic: boolean): VarSymbol[] {
  const types = fieldTypes(fields, (field) => {
    const { typeExpr } = field;
    if (typeExpr.kind !== "dotsType") return valueType(checker, typeExpr);
    const elem = valueType(checker, typeExpr.elem);
    if (mayBeVariadic && field === fields.at(-1)) return (typeExpr.type = sliceOf(elem));
    checker.report(
      typeExpr,
      mayBeVariadic ? say`can only use ... with final parameter` : say`invalid use of ...`,
    );
    return sliceOf(elem);
  });
  return fields.map((field, index) => variableOf(checker, field, types[index]));
}

/** As `evaluateSignature`, with the receiver and the type parameters. */
export function fillDeclaredSignature(
  checker: Checker,
  decl: FuncDecl,
  signature: Signature,
): void {
  const field = decl.receiver;
  const [receiverType, receiverTypeParams] = field
    ? evaluateReceiver(checker, field.typeExpr)
    : [invalidType, []];
  if (field && decl.typeParams.length > 0)
    checker.requireVersion(decl.typeParams[0].pos, 27, say`generic method`);
  const typeParams = newTypeParams(checker, decl.typeParams);
  signature.typeParams = typeParams;
  declareTypeParams(checker, decl.typeParams, typeParams);
  const receiver = field && { field, symbol: variableOf(checker, field, receiverType) };
  const written = evaluateSignature(checker, decl.signature, receiver);
  decl.signature.type = Object.assign(signature, written, { typeParams, receiverTypeParams });
}

/** Splits `*T[P]` into its parts. */
export function unpackReceiver(typeExpr: Expr): {
  isPointer: boolean;
  base: Expr;
  instance?: Index;
} {
  const outer = unparen(typeExpr);
  const isPointer = outer.kind === "unary" && outer.operator === "*";
  const inner = isPointer ? unparen(outer.operand) : outer;
  return inner.kind === "index"
    ? { isPointer, base: inner.operand, instance: inner }
    : { isPointer, base: inner };
}

function evaluateReceiver(checker: Checker, typeExpr: Expr): [Type, TypeParam[]] {
  const { isPointer, base, instance } = unpackReceiver(typeExpr);
  if (!instance) {
    const type = valueType(checker, typeExpr);
    checker.whenComplete(() => {
      const objection = whyInvalidReceiver(checker, type, false);
      if (objection) checker.report(base, objection);
    });
    return [type, []];
  }
  checker.requireVersion(base, 18, say`type instantiation`);
  const generic = checker.evaluateType(base);
  const params = instance.indices.map((expr, index) => {
    const param = newTypeParam(checker, expr.kind === "name" ? expr.name : "_", expr.pos, index);
    if (expr.kind === "name") checker.declare(expr, param.symbol);
    else checker.report(expr, say`receiver type parameter ${expr} must be an identifier`);
    return param;
  });
  const named = instantiateReceiver(checker, base, generic, params);
  typeExpr.type = isPointer && isValid(named) ? pointerTo(named) : named;
  return [typeExpr.type, params];
}

function instantiateReceiver(
  checker: Checker,
  base: Expr,
  generic: Type,
  params: TypeParam[],
): Type {
  const refuse = (objection: Objection): Type => {
    if (objection) checker.report(base, objection);
    return invalidType;
  };
  if (!isValid(generic)) return invalidType;
  if (!isGeneric(generic)) return refuse(say`${generic} is not a generic type`);
  if (generic.kind !== "named")
    return refuse(say`cannot define new methods on generic alias type ${generic}`);
  const declared = generic.typeParams;
  if (declared.length !== params.length) {
    return refuse(
      say`receiver declares ${counted(params.length, "type parameter")}, but receiver base type declares ${declared.length}`,
    );
  }
  const renaming = bind(declared, params);
  params.forEach(
    (param, index) => (param.constraint = substitute(declared[index].constraint, renaming)),
  );
  // Instantiating the type instantiates its methods.
  checker.instantiations.push({
    params,
    args: declared,
    positions: params.map(({ symbol }) => symbol.pos),
  });
  const instance = instantiateNamed(generic, params);
  checker.whenComplete(() => refuse(whyInvalidReceiver(checker, instance, true)));
  return instance;
}

function instantiatedAliasIn(type: Type): Type | undefined {
  if (type.kind === "pointer") return instantiatedAliasIn(type.elem);
  if (type.kind !== "alias") return undefined;
  return type.typeArgs.length > 0 ? type : instantiatedAliasIn(type.target);
}

function whyInvalidReceiver(checker: Checker, type: Type, declaresParams: boolean): Objection {
  const base = withoutPointer(type);
  const written = type.kind === "pointer" ? type.elem : type;
  if (base.kind === "basic" || (base.kind === "named" && base.symbol.pkg !== checker.pkg)) {
    return say`cannot define new methods on non-local type ${written}`;
  }
  if (base.kind !== "named") return say`invalid receiver type ${type}`;
  const alias = instantiatedAliasIn(type);
  if (alias) return say`cannot define new methods on instantiated type ${alias}`;
  if (base.origin && !declaresParams)
    return say`cannot define new methods on instantiated type ${base}`;
  const { kind } = underlying(base);
  if (kind === "pointer" || kind === "interface")
    return say`invalid receiver type ${written} (pointer or interface type)`;
  return isBasic(base, "unsafe.Pointer")
    ? say`invalid receiver type ${written} (unsafe.Pointer)`
    : undefined;
}
