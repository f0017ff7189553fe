/** The boolean expressions of `//go:build` lines. */

export type Constraint =
  | { kind: "tag"; tag: string }
  | { kind: "not"; operand: Constraint }
  | { kind: "&&" | "||"; operands: Constraint[] };

const MAX_TOKENS = 2000;

/** Gives nothing when `text` is malformed. */
export function parseConstraint(text: string): Constraint | undefined {
  const tokens = text.match(/&&|\|\||[\p{L}\p{N}_.]+|\S/gu) ?? [];
  if (tokens.length > MAX_TOKENS) return undefined;
  let next = 0;
  let isValid = true;
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;

  function joined(kind: "&&" | "||", operand: () => Constraint): Constraint {
    const operands = [operand()];
    while (accept(kind)) operands.push(operand());
    return { kind, operands };
  }
  function either(): Constraint {
    return joined("||", () => joined("&&", single));
  }
  function single(): Constraint {
    if (accept("!")) return { kind: "not", operand: single() };
    if (accept("(")) {
      const inner = either();
      if (!accept(")")) isValid = false;
      return inner;
    }
    const tag = tokens[next++] ?? "";
    if (!/^[\p{L}\p{N}_.]/u.test(tag)) isValid = false;
    return { kind: "tag", tag };
  }

  const constraint = either();
  return isValid && next === tokens.length ? constraint : undefined;
}

export function holds(constraint: Constraint, isSet: (tag: string) => boolean): boolean {
  if (constraint.kind === "tag") return isSet(constraint.tag);
  if (constraint.kind === "not") return !holds(constraint.operand, isSet);
  const test = (operand: Constraint): boolean => holds(operand, isSet);
  return constraint.kind === "&&"
    ? constraint.operands.every(test)
    : constraint.operands.some(test);
}

/** The N of the oldest go1.N that can satisfy the line, if it asks for any. */
export function minimumGoVersion(text: string): number | undefined {
  function minimum(constraint: Constraint, isNegated: boolean): number {
    if (constraint.kind === "not") return minimum(constraint.operand, !isNegated);
    if (constraint.kind === "tag") {
      return isNegated ? -1 : Number(/^go1\.(\d+)$/.exec(constraint.tag)?.[1] ?? -1);
    }
    const needsAll = (constraint.kind === "&&") !== isNegated;
    const versions = constraint.operands.map((operand) => minimum(operand, isNegated));
    return needsAll ? Math.max(...versions) : Math.min(...versions);
  }
  const constraint = parseConstraint(text);
  const version = constraint ? minimum(constraint, false) : -1;
  return version < 0 ? undefined : version;
}
