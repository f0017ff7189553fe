/**
 * Refuses generic code that would need infinitely many instances. An edge leads from each type
 * parameter to every parameter whose argument mentions it, and "grows" if the argument is more than
 * the parameter alone. The instances are finite exactly when no cycle has an edge that grows.
 */
import { stronglyConnectedComponents } from "../../support/components.js";
import { formatPosition, type Position } from "../../support/position.js";
import { say } from "../message.js";
import type { Type, TypeParam } from "../model.js";
import { allComponents, unalias } from "../structure.js";
import type { Checker, Instantiation } from "./context.js";

interface Edge {
  readonly from: TypeParam;
  readonly to: TypeParam;
  readonly argument: Type;
  readonly position: Position;
}

export function checkExpansion(checker: Checker): void {
  const edges = checker.instantiations.flatMap(edgesOf);
  const successors = new Map<TypeParam, Set<TypeParam>>();
  for (const { from, to } of edges)
    successors.set(from, (successors.get(from) ?? new Set()).add(to));
  const components = stronglyConnectedComponents(
    successors.keys(),
    (param) => successors.get(param) ?? [],
  );
  const componentOf = new Map(
    components.flatMap((component) => component.map((param) => [param, component])),
  );
  const growing = edges.find(
    ({ from, to, argument }) =>
      componentOf.get(from) === componentOf.get(to) && unalias(argument) !== from,
  );
  if (!growing) return;
  const { to, argument, position } = growing;
  checker.report(
    to.symbol.pos,
    say`instantiation cycle:\n\t${formatPosition(position)}: ${to} instantiated as ${argument}`,
  );
}

function edgesOf({ params, args, positions }: Instantiation): Edge[] {
  return args.flatMap((argument, index) =>
    mentionedParams(argument).map((from) => ({
      from,
      // A generic method has copies of its type parameters for each instance of its receiver.
      to: params[index].symbol.type as TypeParam,
      argument,
      position: positions[index],
    })),
  );
}

/** A type declared in a generic function differs with each of that function's type arguments. */
function mentionedParams(type: Type): TypeParam[] {
  return [...allComponents(type)].flatMap((part) => {
    if (part.kind === "named") return part.symbol.enclosingTypeParams ?? [];
    return part.kind === "typeParam" ? [part] : [];
  });
}
