/** Type inference: finds the type arguments that a use of a generic function leaves out. */
import { formatPosition } from "../support/position.js";
import { whyMethodsMissing } from "./implements.js";
import { joined, say, type Message } from "./message.js";
import type { Term, Type, TypeParam } from "./model.js";
import type { Operand } from "./operand.js";
import { defaultType, isUntyped, widerUntyped } from "./predicates.js";
import { allComponents, unalias, withoutPointer } from "./structure.js";
import { substitute, type Substitution } from "./substitute.js";
import { coreType, typeSetOf } from "./typeset.js";
import { Unifier } from "./unify.js";

/** `value` must be assignable to `type`. */
export interface Equation {
  readonly type: Type;
  readonly value: Operand;
}

export interface InferenceProblem {
  readonly params: readonly TypeParam[];
  /** The arguments that were written, by the index of their parameter. */
  readonly known: readonly (Type | undefined)[];
  readonly equations: readonly Equation[];
  /** The unknowns are in the value being assigned, rather than in a callee's parameters. */
  readonly isAssignment?: boolean;
  /** Go 1.21 began to infer from the methods of interfaces. */
  readonly isBeforeGo121?: boolean;
}

export interface InferenceFailure {
  readonly reason: Message;
  /** The value at fault, if there is one. */
  readonly culprit?: Operand;
}

export function infer(problem: InferenceProblem): Type[] | InferenceFailure {
  const { params, known } = problem;
  if (params.every((_, index) => known[index])) return known as Type[];
  const unifier = new Unifier(params, known, !problem.isBeforeGo121);
  return (
    learnFromTypedValues(unifier, problem) ??
    learnFromConstraints(unifier, params) ??
    learnFromUntypedValues(unifier, problem.equations) ??
    eliminateUnknowns(unifier, params)
  );
}

function mentionsUnknown(unifier: Unifier, type: Type): boolean {
  if (type.kind === "basic") return false;
  if (unifier.isUnknown(type)) return true;
  for (const part of allComponents(type)) if (unifier.isUnknown(part)) return true;
  return false;
}

function solutions(unifier: Unifier, params: readonly TypeParam[]): Substitution {
  return new Map(
    params.flatMap((param) => {
      const type = unifier.solution(param);
      return type ? [[param, type]] : [];
    }),
  );
}

function learnFromTypedValues(
  unifier: Unifier,
  problem: InferenceProblem,
): InferenceFailure | undefined {
  const written = solutions(unifier, problem.params);
  for (const equation of problem.equations) {
    const { value } = equation;
    if (isUntyped(value.type)) continue;
    const type = substitute(equation.type, written);
    if (!mentionsUnknown(unifier, type) && !mentionsUnknown(unifier, value.type)) continue;
    if (!unifier.unify(type, value.type, "assignable")) {
      return { culprit: value, reason: describeMismatch(unifier, problem, type, value) };
    }
  }
  return undefined;
}

function describeMismatch(
  unifier: Unifier,
  problem: InferenceProblem,
  type: Type,
  value: Operand,
): Message {
  const solved = solutions(unifier, problem.params);
  const subject = say`type ${value.type} of ${value.expr}`;
  if (solved.size === 0)
    return say`${subject} does not match ${type} (cannot infer ${listParams(problem.params)})`;
  const inferred = substitute(type, solved);
  if (inferred === type) return say`${subject} does not match ${type}`;
  return problem.isAssignment
    ? say`inferred type ${inferred} for ${type} does not match ${subject}`
    : say`${subject} does not match inferred type ${inferred} for ${type}`;
}

function listParams(params: readonly TypeParam[]): Message {
  if (params.length <= 2) return joined([...params], " and ");
  return say`${joined(params.slice(0, -1), ", ")}, and ${params[params.length - 1]}`;
}

/** The term that every type of a parameter must match. With no tilde and alone, it is the type. */
function coreTerm(param: TypeParam): (Term & { isOnly: boolean }) | undefined {
  const { terms } = typeSetOf(param);
  if (terms?.length === 1) return { ...terms[0], isOnly: true };
  const type = coreType(param);
  return type && { tilde: true, type, isOnly: false };
}

function learnFromConstraints(
  unifier: Unifier,
  params: readonly TypeParam[],
): InferenceFailure | undefined {
  const countSolved = (): number => params.filter((param) => unifier.solution(param)).length;
  for (let before = -1; before !== countSolved();) {
    before = countSolved();
    for (const param of params) {
      const reason = applyConstraint(unifier, param, params);
      if (reason) return { reason };
    }
  }
  return undefined;
}

function applyConstraint(
  unifier: Unifier,
  param: TypeParam,
  params: readonly TypeParam[],
): Message | undefined {
  const type = unifier.solution(param);
  const core = coreTerm(param);
  if (!type) {
    if (core?.isOnly && !core.tilde) unifier.solve(param, core.type);
    return undefined;
  }
  const refusal = say`${param} (type ${type}) does not satisfy ${param.constraint}`;
  if (core && !unifier.unify(type, core.type, "loose")) return refusal;
  if (typeSetOf(param).methods.size === 0) return undefined;
  const receiver = substitute(type, solutions(unifier, params));
  // An unknown has no methods to learn from yet.
  if (unifier.isUnknown(withoutPointer(receiver))) return undefined;
  const missing = whyMethodsMissing(receiver, param, (have, want) =>
    unifier.unify(have, want, "exact"),
  );
  return missing && say`${refusal} ${missing}`;
}

function learnFromUntypedValues(
  unifier: Unifier,
  equations: readonly Equation[],
): InferenceFailure | undefined {
  const widest = new Map<TypeParam, Type>();
  for (const equation of equations) {
    const { value } = equation;
    const param = unalias(equation.type);
    if (!isUntyped(value.type) || value.mode === "nil" || param.kind !== "typeParam") continue;
    if (!unifier.isUnknown(param) || unifier.solution(param)) continue;
    const earlier = widest.get(param) ?? value.type;
    const wider = widerUntyped(earlier, value.type);
    if (!wider) {
      return {
        culprit: value,
        reason: say`mismatched types ${earlier} and ${value.type} (cannot infer ${param})`,
      };
    }
    widest.set(param, wider);
  }
  for (const [param, type] of widest) unifier.solve(param, defaultType(type));
  return undefined;
}

/** Solutions may mention other unknowns. Each round finishes those that need only finished ones. */
function eliminateUnknowns(
  unifier: Unifier,
  params: readonly TypeParam[],
): Type[] | InferenceFailure {
  const finished = new Map<TypeParam, Type>();
  for (let before = -1; before !== finished.size && finished.size < params.length;) {
    before = finished.size;
    for (const param of params) {
      const solution = finished.has(param) ? undefined : unifier.solution(param);
      const type = solution && substitute(solution, finished);
      if (type && !mentionsUnknown(unifier, type)) finished.set(param, type);
    }
  }
  const unsolved = params.find((param) => !finished.has(param));
  if (!unsolved) return params.map((param) => finished.get(param) as Type);
  return {
    reason: say`cannot infer ${unsolved} (declared at ${formatPosition(unsolved.symbol.pos)})`,
  };
}
