/**
 * Expressions without side effects. None is constant unless its name says so, which keeps overflow
 * from being a compile error. Which of two panics comes first is left to `make order`, so
 * the operands of anything like a call are "safe": they cannot panic.
 */
import {
  elementOf,
  integerTypes,
  isInteger,
  type Scope,
  typeParameter,
  type Variable,
} from "./scope.js";

export const comparisons = ["<", "<", "<=", ">", ">=", "==", "!="];

export function small(scope: Scope): number {
  return scope.random.pick([0, 0, 1, 1, 1, 2, 2, 3, 4, 7, 8]);
}

export function constant(scope: Scope, type: string): string {
  if (type === typeParameter || scope.random.chance(0.65)) return String(small(scope));
  const width = widthOf(type);
  const power = 1n << BigInt(scope.random.pick([0, 4, 5, 6, 7, 8, 15, 31, 32, width - 1, width]));
  const value =
    power * scope.random.pick([1n, 1n, -1n]) + scope.random.pick([-2n, -1n, -1n, 0n, 1n]);
  return wrapped(value, type);
}

/** A constant at or near an end of its type's range. */
export function edge({ random }: Scope, type: string): string {
  const half = 1n << BigInt(widthOf(type) - 1);
  return wrapped(random.pick([half - 1n, half - 1n, half - 2n, half, half / 2n, -1n]), type);
}

const widthOf = (type: string): number => Number(/\d+/.exec(type)?.[0] ?? 64);

function wrapped(value: bigint, type: string): string {
  const wrap = type.startsWith("u") ? BigInt.asUintN : BigInt.asIntN;
  return String(wrap(widthOf(type), value));
}

export function convert(text: string, from: string, to: string): string {
  return from === to ? text : `${to}(${text})`;
}

export function offset(scope: Scope, text: string, chance = 0.4): string {
  if (!scope.random.chance(chance)) return text;
  return `${text}${scope.random.pick(["+", "-"])}${scope.random.pick([1, 1, 1, 2, 3, 7])}`;
}

function leaf(scope: Scope, type: string): string {
  const variable =
    (scope.random.chance(0.6) && scope.ofType(type)) || scope.find((v) => isInteger(v.type));
  if (variable && scope.random.chance(0.75)) return convert(variable.name, variable.type, type);
  const record = scope.ofType("@record");
  const text = scope.oneOf(
    () => `len(${scope.sequence().name})`,
    () => record && `${record.name}.${scope.random.pick(["pos", "count"])}`,
    () => scope.random.chance(0.2) && "Global",
  );
  return convert(text, "int", type);
}

export function integer(scope: Scope, type: string, depth = 2, isSafe = false): string {
  const { random } = scope;
  if (depth <= 0) return leaf(scope, type);
  const operand = (of = type): string => integer(scope, of, depth - 1, isSafe);
  const safe = (of = type): string => integer(scope, of, depth - 1, true);
  const either = (): string => (random.chance(0.5) ? constant(scope, type) : operand());
  const nonzero = (): string => constant(scope, type).replace(/^0$/, "10");
  const other = random.pick(integerTypes);
  const shift = random.pick(["<<", ">>", ">>"]);
  const divide = random.pick(["/", "%"]);
  return scope.oneOf(
    () => leaf(scope, type),
    () => `(${operand()} ${random.pick(["+", "-"])} ${either()})`,
    () => `(${operand()} ${random.pick(["+", "-", "*", "&", "|", "^", "&^"])} ${either()})`,
    () => `(${constant(scope, type)} - ${operand()})`,
    () => `(${operand()} ${divide} ${nonzero()})`,
    () => !isSafe && `(${operand()} ${divide} (${operand()}${random.chance(0.7) ? "|1" : ""}))`,
    () => `(${operand()} ${shift} ${random.pick([1, 1, 2, 3, 7, 8, 31, 32, 63, 64])})`,
    () => `(${operand()} ${shift} (${safe("uint8")}${random.pick(["", "&7", "&31", "&63"])}))`,
    () => !isSafe && random.chance(0.2) && `(${operand()} ${shift} ${leaf(scope, "int")})`,
    () => `(${random.pick(["-", "^"])}${operand()})`,
    () => convert(operand(other), other, type),
    () =>
      `${random.pick(["min", "max"])}(${safe()}, ${random.pick([safe(), constant(scope, type)])})`,
    () => random.chance(0.4) && convert(bitCount(scope, safe), "int", type),
    () => !isSafe && load(scope, type),
    () => !isSafe && load(scope, type),
    () => !isSafe && scope.pairings.length > 0 && load(scope, type),
  );
}

function bitCount(scope: Scope, operand: (type: string) => string): string {
  const width = scope.random.pick([8, 16, 32, 64]);
  const name = scope.random.pick(["Len", "OnesCount", "TrailingZeros", "LeadingZeros"]);
  return `bits.${name}${width}(${operand(`uint${width}`)})`;
}

export function safeInt(scope: Scope, depth = 1): string {
  return integer(scope, "int", depth, true);
}

/** An index that is usually in range, and sometimes just outside it. */
export function indexInto(scope: Scope, { name }: Variable): string {
  const { random } = scope;
  const paired = scope.pairings.filter(({ sequence }) => sequence.name === name);
  const pairings = paired.length > 0 ? paired : scope.pairings;
  if (pairings.length > 0 && random.chance(paired.length > 0 ? 0.9 : 0.5)) {
    const index = random.pick(pairings).index;
    const asInt = convert(index.name, index.type, "int");
    if (random.chance(0.85)) return offset(scope, random.pick([index.name, asInt]), 0.2);
    return random.pick([`${index.name}/2`, `${index.name}*2`, `len(${name})-1-${asInt}`]);
  }
  const any = integer(scope, random.pick(integerTypes), 1, true);
  return scope.oneOf(
    () => String(small(scope)),
    () => `len(${name})-${small(scope) || 1}`,
    () => `uint(${any})%uint(len(${name}))`,
    () => `${any}&${random.pick([3, 7, 15])}`,
    () => random.chance(0.3) && `${safeInt(scope)}%len(${name})`,
    () => random.chance(0.3) && `${safeInt(scope)}&(len(${name})-1)`,
    () => random.chance(0.3) && `min(${safeInt(scope)}, len(${name})-1)`,
    () => random.chance(0.3) && leaf(scope, "int"),
  );
}

/** Memory that holds an integer. Reaching it may panic. */
export function cell(scope: Scope, toWrite: boolean): Variable {
  const { random } = scope;
  const related = scope.pairings.length > 0 && random.chance(0.75);
  const sequence = related ? random.pick(scope.pairings).sequence : scope.sequence();
  const record = scope.ofType(random.pick(["*@record", "@record"]));
  const array = scope.ofType(random.pick(["[8]int32", "*[8]int32"]));
  const pointer = scope.ofType("*int");
  const inArray = (): string => safeInt(scope) + random.pick(["&7", "&7", "&7", "%8", "&15", ""]);
  const element = (): Variable | false =>
    !(toWrite && sequence.type === "string") && {
      name: `${sequence.name}[${indexInto(scope, sequence)}]`,
      type: elementOf(sequence.type),
    };
  return (
    (random.chance(related ? 0.9 : 0.5) && element()) ||
    scope.oneOf<Variable>(
      () => pointer && { name: `(*${pointer.name})`, type: "int" },
      () => record && { name: `${record.name}.count`, type: "int" },
      () => record && !toWrite && { name: `${record.name}.pos`, type: "int" },
      () => record && { name: `${record.name}.tag`, type: "uint8" },
      () => record && { name: `${record.name}.cells[${inArray()}]`, type: "int32" },
      () => record && { name: `${record.name}.data[${record.name}.pos]`, type: "uint8" },
      () => array && { name: `${array.name}[${inArray()}]`, type: "int32" },
      () => ({ name: "Global", type: "int" }),
    )
  );
}

function load(scope: Scope, type: string): string {
  const { name, type: own } = cell(scope, false);
  return convert(name, own, type);
}

export function condition(scope: Scope, depth = 1): string {
  const { random } = scope;
  if (depth > 0 && random.chance(0.3)) {
    return `(${condition(scope, depth - 1)} ${random.pick(["&&", "||"])} ${condition(scope, 0)})`;
  }
  const type = scope.find((variable) => isInteger(variable.type))?.type ?? "int";
  const right = random.chance(0.5) ? constant(scope, type) : integer(scope, type, 1);
  return `${integer(scope, type, random.below(3))} ${random.pick(comparisons)} ${right}`;
}

/** A slice expression, of which at most one bound is constant. */
export function reslice(scope: Scope, sequence: Variable): string {
  const { name, type } = sequence;
  const low = indexInto(scope, sequence);
  const high = offset(scope, `len(${name})`);
  return scope.oneOf(
    () => `${name}[${low}:]`,
    () => `${name}[:${low}]`,
    () => `${name}[${low}:${high}]`,
    () => `${name}[len(${name})/2:]`,
    () => type !== "string" && `${name}[:cap(${name})]`,
    () => type !== "string" && `${name}[${low}:${high}:${offset(scope, `cap(${name})`, 0.2)}]`,
  );
}
