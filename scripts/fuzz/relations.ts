/** Nested comparisons of a few related values, which tempt prove to decide the inner ones. */
import { comparisons, constant, integer, offset } from "./expressions.js";
import type { Statement } from "./program.js";
import { integerTypes, type Scope } from "./scope.js";

export function relations(scope: Scope): Statement {
  const { random } = scope;
  const type = random.pick(integerTypes);
  const inner = scope.inner();
  const input = (): string =>
    random.chance(0.6) ? `Number[${type}](${random.below(1000)})` : integer(scope, type, 1, true);
  const definitions = [inner.define(type, input()), inner.define(type, input())];
  const names = definitions.map(({ declares }) => declares![0]);
  const name = (): string => random.pick(names);
  const derived = (): string =>
    inner.oneOf(
      () => offset(inner, name(), 1),
      () =>
        `${name()} ${random.pick(["+", "-", "*", "&", "|", "^"])} ${random.pick([name(), constant(inner, type)])}`,
      () => `${name()} ${random.pick(["/", "%"])} ${random.pick([2, 3, 8, 10, `(${name()}|1)`])}`,
      () => `${name()} ${random.pick(["<<", ">>"])} ${random.pick([1, 2, 7, `(${name()}&3)`])}`,
      () => `${random.pick(["min", "max"])}(${name()}, ${name()})`,
      () => `${type}(${random.pick(integerTypes)}(${name()}))`,
    );
  const test = (): string => {
    const as = random.chance(0.8) ? type : random.pick(integerTypes);
    const side = (text: string): string => (as === type ? text : `${as}(${text})`);
    const right = random.chance(0.4) ? constant(inner, as) : side(offset(inner, name(), 0.2));
    const left = side(random.chance(0.3) ? derived() : name());
    return `${left} ${random.pick(comparisons)} ${right}`;
  };
  const level = (depth: number): Statement[] => {
    const definition = inner.define(type, derived());
    names.push(definition.declares![0]);
    definition.line += `; Show(${names.at(-1)})`;
    const probes = [1, 2, 3].map((mark) => ({ line: `if ${test()} { Show(${mark}) }` }));
    return [
      definition,
      ...probes,
      ...(depth > 0 ? [{ line: `if ${test()} {`, body: level(depth - 1) }] : []),
    ];
  };
  return { line: "{", body: [...definitions, ...level(1 + random.below(2))] };
}
