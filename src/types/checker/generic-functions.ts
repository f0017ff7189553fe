/** Instantiates generic functions, with type arguments that are written or inferred. */
import type { Position } from "../../support/position.js";
import { startOf, unparen, type Call, type Expr, type Index } from "../../syntax/ast.js";
import { infer, type Equation } from "../infer.js";
import { say } from "../message.js";
import type { Signature, Type, TypeParam } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { isValid } from "../structure.js";
import { bind, instantiateSignature, substitute } from "../substitute.js";
import { coreType } from "../typeset.js";
import type { Checker } from "./context.js";
import { typeArguments, verifyInstantiation } from "./type-uses.js";

export function isGenericFunction({ type }: Operand): boolean {
  return type.kind === "signature" && type.typeParams.length > 0;
}

/** `f[A, B]`. The result is still generic if arguments are left to infer. */
export function applyTypeArguments(checker: Checker, func: Operand, expr: Index): Operand {
  checker.requireVersion(expr, 18, say`function instantiation`);
  const written = typeArguments(checker, expr.indices);
  if (!written) return invalid;
  const wanted = (func.type as Signature).typeParams.length;
  if (written.length > wanted) {
    return checker.report(
      expr.indices[wanted],
      say`got ${written.length} type arguments but want ${wanted}`,
    );
  }
  const applied = { ...func, expr, writtenTypeArgs: written };
  return written.length < wanted ? applied : instantiate(checker, applied, written, expr.pos);
}

/** Inferred arguments that do not satisfy their constraints are blamed on `fallback`. */
function instantiate(checker: Checker, func: Operand, args: Type[], fallback: Position): Operand {
  const generic = func.type as Signature;
  const outer = unparen(func.expr);
  const written = outer.kind === "index" ? outer.indices : [];
  const positions = args.map((_, index) =>
    index < written.length ? startOf(written[index]) : fallback,
  );
  checker.whenComplete(() =>
    verifyInstantiation(checker, { params: generic.typeParams, args, positions }),
  );
  const signature = instantiateSignature(generic, args);
  let expr: Expr = func.expr;
  while (expr.kind === "paren" || expr.kind === "index" || expr.kind === "selector") {
    expr.type = signature;
    expr = expr.kind === "selector" ? expr.member : expr.operand;
  }
  expr.type = signature;
  if (expr.kind === "name") expr.typeArgs = args;
  return operand("value", func.expr, signature);
}

/** A generic function with its own copies of its type parameters, to be solved for. */
interface Unknowns {
  readonly params: TypeParam[];
  readonly known: (Type | undefined)[];
  readonly signature: Signature;
}

/** The originals will not do: the function may call itself, or be passed twice in one call. */
function unknownsOf({ type, writtenTypeArgs }: Operand): Unknowns {
  const generic = type as Signature;
  const params = generic.typeParams.map((param) => ({ ...param }));
  const renaming = bind(generic.typeParams, params);
  for (const param of params) param.constraint = substitute(param.constraint, renaming);
  const known = params.map((_, index) => writtenTypeArgs?.[index]);
  return { params, known, signature: instantiateSignature(generic, params) };
}

/** Whether the written type arguments and the constraints decide the rest. */
function isInferredAlone(func: Operand): boolean {
  return !!func.writtenTypeArgs && Array.isArray(infer({ ...unknownsOf(func), equations: [] }));
}

/** A variable or result that a value is assigned to. */
export interface Target {
  readonly type: Type;
  readonly name: Expr | string;
}

/** Instantiates a generic function that is used as a value, and leaves other operands alone. */
export function instantiateValue(checker: Checker, func: Operand, target?: Target): Operand {
  if (!isGenericFunction(func)) return func;
  if (target && !isValid(target.type)) return invalid;
  const wanted = target && coreType(target.type);
  const equations: Equation[] = [];
  const { params, known, signature } = unknownsOf(func);
  const position = func.writtenTypeArgs ? unparen(func.expr).pos : startOf(func.expr);
  if (target && wanted?.kind === "signature") {
    checker.requireVersion(
      func,
      21,
      say`${func.writtenTypeArgs ? "partially" : "implicitly"} instantiated function in assignment`,
    );
    const expr: Expr =
      typeof target.name === "string"
        ? { kind: "name", name: target.name, pos: position }
        : target.name;
    equations.push({ type: signature, value: operand("value", expr, wanted) });
  } else if (!func.writtenTypeArgs) {
    return checker.report(
      func,
      say`cannot use generic function ${func.expr} without instantiation`,
    );
  }
  const args = infer({ params, known, equations, isAssignment: true });
  return Array.isArray(args)
    ? instantiate(checker, func, args, position)
    : checker.report(position, args.reason);
}

/**
 * Infers together the type arguments of the callee and of the generic functions passed to it.
 * `parameterTypes` gives the type that each argument is assigned to. Returns the instantiated
 * callee and then the arguments, or `undefined` after an error.
 */
export function instantiateCall(
  checker: Checker,
  call: Call,
  operands: Operand[],
  parameterTypes: (callee: Signature) => Type[],
): Operand[] | undefined {
  if (operands.some(({ type }) => !isValid(type))) return undefined;
  const unknowns = operands.map((value) =>
    isGenericFunction(value) ? unknownsOf(value) : undefined,
  );
  if (unknowns[0]) checker.requireVersion(call, 18, say`implicit function instantiation`);
  const equations = parameterTypes(
    unknowns[0]?.signature ?? (coreType(operands[0].type) as Signature),
  ).map((type, index) => {
    const [value, generic] = [operands[index + 1], unknowns[index + 1]];
    if (generic && !isInferredAlone(value))
      checker.requireVersion(value, 21, say`implicitly instantiated function as argument`);
    return { type, value: generic ? operand("value", value.expr, generic.signature) : value };
  });
  const params = unknowns.flatMap((generic) => generic?.params ?? []);
  const args = infer({
    params,
    known: unknowns.flatMap((generic) => generic?.known ?? []),
    equations,
    isBeforeGo121: checker.env.file.goMinorVersion < 21,
  });
  if (!Array.isArray(args)) {
    checker.report(args.culprit ?? call.pos, say`in call to ${call.callee}, ${args.reason}`);
    return undefined;
  }
  const remaining = [...args];
  return operands.map((value, index) => {
    const generic = unknowns[index];
    return generic
      ? instantiate(checker, value, remaining.splice(0, generic.params.length), call.pos)
      : value;
  });
}
