/** Whether a type implements an interface or satisfies a constraint, and if not, why. */
import { identical } from "./identity.js";
import { embedsInvalidType, findMember, needsAddress } from "./members.js";
import { joined, say, type Message, type Objection } from "./message.js";
import type { FuncSymbol, Signature, Term, Type } from "./model.js";
import { isInterface, isTypeParam, isValid, underlying } from "./structure.js";
import { covers, typeSetOf, whyIncomparable, type TypeSet } from "./typeset.js";

type Equivalence = (first: Type, second: Type) => boolean;

/** Says so, if `type` is a pointer to an interface or type parameter: a common slip. */
export function describePointerToInterface(type: Type): Message | undefined {
  const shape = underlying(type);
  if (shape.kind !== "pointer") return undefined;
  const what = isTypeParam(shape.elem) ? "type parameter" : isInterface(shape.elem) && "interface";
  return what ? say`type ${type} is pointer to ${what}, not ${what}` : undefined;
}

/** Objects, in parentheses, to the first method of `target` that `type` lacks. */
export function whyMethodsMissing(
  type: Type,
  target: Type,
  equivalent: Equivalence = identical,
): Objection {
  let first: { wanted: FuncSymbol; objection: Message } | undefined;
  for (const wanted of typeSetOf(target).methods.values()) {
    if (first && first.wanted.name < wanted.name) continue;
    const objection = whyMethodMissing(type, wanted, equivalent);
    if (objection) first = { wanted, objection };
  }
  if (!first || embedsInvalidType(type)) return undefined;
  return say`(${describePointerToInterface(type) ?? first.objection})${comparison(type, first.wanted)}`;
}

function whyMethodMissing(type: Type, wanted: FuncSymbol, equivalent: Equivalence): Objection {
  const { name } = wanted;
  const member = findMember(type, wanted);
  if (member === "ambiguous") return say`ambiguous selector ${type}.${name}`;
  if (member === "missing") {
    const similar = findMember(type, wanted, true);
    const isForeign =
      typeof similar !== "string" && similar.kind === "method" && similar.symbol.name === name;
    return say`${isForeign ? "unexported" : "missing"} method ${name}`;
  }
  if (member.kind === "field") return say`${type}.${name} is a field, not a method`;
  if (needsAddress(member)) return say`method ${name} has pointer receiver`;
  const { signature } = member;
  if (!signature) return undefined;
  if (signature.typeParams.length === 0 && equivalent(signature, wanted.type)) return undefined;
  return say`wrong type for method ${name}`;
}

/** The lines that set a near miss beside the wanted method. */
function comparison(type: Type, wanted: FuncSymbol): Message | string {
  const exact = findMember(type, wanted);
  const near = exact === "missing" ? findMember(type, wanted, true) : exact;
  if (typeof near === "string" || near.kind !== "method" || !near.signature || needsAddress(near))
    return "";
  if (near !== exact && near.symbol.name === wanted.name) return "";
  const have = methodHeading(near.symbol.name, near.signature);
  return say`\n\t\thave ${have}\n\t\twant ${methodHeading(wanted.name, wanted.type as Signature)}`;
}

function methodHeading(name: string, signature: Signature): Message {
  const { typeParams, params, results, variadic } = signature;
  const declared = typeParams.map((param) => say`${param} ${param.constraint}`);
  const head = declared.length > 0 ? say`[${joined(declared, ", ")}]` : "";
  const inputs = params.map(({ type }, index) =>
    variadic && index === params.length - 1 && type.kind === "slice" ? say`...${type.elem}` : type,
  );
  const outputs = joined(
    results.map(({ type }) => type),
    ", ",
  );
  const tail =
    results.length === 0 ? "" : results.length === 1 ? say` ${outputs}` : say` (${outputs})`;
  return say`${name}${head}(${joined(inputs, ", ")})${tail}`;
}

/** Whether a value of interface type `source` can never hold a `target`. */
export function whyAssertionImpossible(source: Type, target: Type): Objection {
  return isInterface(target) || isTypeParam(target) ? undefined : whyMethodsMissing(target, source);
}

/** For each type set, the types that have its methods: by themselves, and through a pointer. */
const knownOwners = new WeakMap<TypeSet, [WeakSet<Type>, WeakSet<Type>]>();

function whyMethodsMissingCached(type: Type, target: Type): Objection {
  const set = typeSetOf(target);
  if (set.methods.size === 0) return undefined;
  let owners = knownOwners.get(set);
  if (!owners) knownOwners.set(set, (owners = [new WeakSet(), new WeakSet()]));
  const [known, owner] = type.kind === "pointer" ? [owners[1], type.elem] : [owners[0], type];
  if (known.has(owner)) return undefined;
  const objection = whyMethodsMissing(type, target);
  if (!objection) known.add(owner);
  return objection;
}

/** Satisfying a constraint differs from implementing it only in that interfaces are comparable. */
export function whyNotImplemented(
  type: Type,
  target: Type,
  verb: "implement" | "satisfy" = "implement",
): Objection {
  const shape = underlying(type);
  if (!isValid(shape) || (shape.kind === "pointer" && !isValid(underlying(shape.elem))))
    return undefined;
  const wanted = typeSetOf(target);
  if (wanted.methods.size === 0 && !wanted.terms && !wanted.needsComparable) return undefined;
  const isAbstract = shape.kind === "interface" || shape.kind === "typeParam";
  const offered = isAbstract ? typeSetOf(shape).terms : [{ tilde: false, type }];
  if (offered?.length === 0) return undefined;
  if (wanted.terms?.length === 0) return say`cannot ${verb} ${target} (empty type set)`;

  const refusal = say`${type} does not ${verb} ${target}`;
  const missing = whyMethodsMissingCached(type, target);
  if (missing) return say`${refusal} ${missing}`;
  const allowed = wanted.terms;
  if (allowed && !offered?.every((term) => allowed.some((outer) => covers(outer, term)))) {
    return isAbstract ? refusal : say`${refusal} (${describeMissingTerm(type, target, allowed)})`;
  }
  if (wanted.needsComparable && whyIncomparable(type, verb === "implement")) {
    return say`${type} does not ${verb} comparable`;
  }
  return undefined;
}

function describeMissingTerm(type: Type, target: Type, allowed: readonly Term[]): Message {
  const nearMiss = allowed.find((term) => !term.tilde && identical(term.type, underlying(type)));
  if (nearMiss) return say`possibly missing ~ for ${nearMiss.type} in ${target}`;
  const terms = joined(
    allowed.map((term) => say`${term.tilde ? "~" : ""}${term.type}`),
    " | ",
  );
  return say`${type} missing in ${terms}`;
}
