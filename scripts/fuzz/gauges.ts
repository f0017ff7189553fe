/**
 * A struct whose own package keeps its unexported integers small and never negative, and the other
 * ways in which they get a value: static data, a promoted method, a conversion, casts, reflection.
 */
import { exposed, viewer } from "./casts.js";
import { edge, safeInt } from "./expressions.js";
import type { Statement } from "./program.js";
import type { Scope } from "./scope.js";

export interface Gauge {
  /** Of both its integers. */
  readonly fieldType: string;
  /** Its name, with any type arguments. */
  readonly type: string;
  /** Expressions for the gauges that package-level variables hold. */
  readonly statics: readonly string[];
}

function probe(scope: Scope, field: string, fieldType: string, sentinel: string): string {
  const tests = [
    `if ${field} < 0 { n += 1 }`,
    `if ${field} == ${sentinel} { n += 2 }`,
    `if ${field}+1 > ${field} { n += 4 }`,
    `if ${field}*2 >= 0 { n += 8 }`,
    `n += int(${field}/4) + int(${field}%8)`,
    `n += int(uint64(${field}) >> 40)`,
    `if int(${field}) < len(g.Items) { n += g.Items[${field}] }`,
    `n += int(min(${fieldType}(${field}), 100))`,
  ];
  return tests.filter(() => scope.random.chance(0.6)).join("; ");
}

export function declareGauge(scope: Scope): [Gauge, Statement] {
  const { random } = scope;
  const fieldType = random.pick(["int", "int", "int", "int64", "int32", "int8"]);
  const [parameters, receiver, type] = random.chance(0.4)
    ? ["[E any]", "@Gauge[E]", "@Gauge[string]"]
    : ["", "@Gauge", "@Gauge"];
  const sentinel = edge(scope, fieldType);
  const literal = `${type}{${random.pick(["level", "level", "cursor"])}: ${sentinel}}`;
  const [value, access] = random.pick([
    [literal, "&@Static"],
    [`&${literal}`, "@Static"],
    [`[]${type}{{}, ${literal}}`, "&@Static[1]"],
    [`[2]*${type}{1: &${literal}}`, "@Static[1]"],
    [`map[int]*${type}{3: &${literal}}`, "@Static[3]"],
    [`any(&${literal})`, `@Static.(*${type})`],
    [`@make(${sentinel})`, "@Static"],
  ]);
  const hasStatic = random.chance(0.5);
  const raise = random.pick([
    "if g.level < 100 { g.level++ }",
    `g.level = ${fieldType}(n & 15)`,
    `g.level = ${fieldType}(len(g.Items) & 63)`,
    "if g.level > 0 { g.level-- }",
  ]);
  const probes = ["g.level", "g.cursor"].map((field) => probe(scope, field, fieldType, sentinel));
  const pragma = (): string => (random.chance(0.6) ? "//go:noinline\n" : "");
  const lines = [
    `type cursor ${fieldType}`,
    "func (c *cursor) Move(by int) { *c += cursor(by) }",
    `type @Gauge${parameters} struct { level ${fieldType}; cursor; Items []int }`,
    `type @Twin struct { level ${fieldType}; cursor; Items []int }`,
    `func @TwinAt(n int) @Twin { return @Twin{level: ${fieldType}(n${random.pick(["", "&7", "&7"])})} }`,
    `${pragma()}func (g *${receiver}) Raise(n int) { ${raise} }`,
    `${pragma()}func @Probe(g *${type}) (n int) { ${probes.filter(Boolean).join("; ")}\nreturn n }`,
    hasStatic ? `var @Static = ${value}` : "",
    hasStatic && value.startsWith("@make")
      ? `func @make(n ${fieldType}) *${type} { return &${type}{level: n} }`
      : "",
  ];
  // The embedded field's name must not be exported, and each program needs its own.
  const line = lines.filter(Boolean).join("\n").replaceAll("cursor", "x@cursor");
  const gauge = { fieldType, type, statics: hasStatic ? [access] : [] };
  const declares = ["@Gauge", "@Twin", "@TwinAt", "@Probe", "@Static"];
  return [gauge, { line, declares, isInLibrary: random.chance(0.6) }];
}

export function useGauge(scope: Scope, { fieldType, type, statics }: Gauge): Statement {
  const { random } = scope;
  const { dialect } = scope.context;
  const amount = (): string => random.pick([safeInt(scope), "-1", "-3"]);
  const step = (): string =>
    scope.oneOf(
      () => `g.Raise(${safeInt(scope)})`,
      () => `g.Raise(${safeInt(scope)})`,
      () => `g.Items = Window(&ArenaOfint, ${random.below(1000)})`,
      () =>
        random.chance(0.5) &&
        random.pick([
          `g.Move(${amount()})`,
          `interface{ Move(int) }(g).Move(${amount()})`,
          `{ move := g.Move; move(${amount()}) }`,
          `(*${type}).Move(g, ${amount()})`,
        ]),
      () => random.chance(0.2) && `*g = ${type}(@TwinAt(${amount()}))`,
      () => random.chance(0.2) && `{ twin := @TwinAt(${amount()}); g = (*${type})(&twin) }`,
      () =>
        dialect.casts && `*${viewer(scope, "Cast")}[${fieldType}](g) = ${fieldType}(${amount()})`,
      () => dialect.exposesFields && `{ ${exposed("g", "level")}; f.SetInt(int64(${amount()})) }`,
      () =>
        dialect.reflects &&
        `reflect.ValueOf(g).Elem().Set(reflect.ValueOf(@TwinAt(${amount()})).Convert(reflect.TypeOf(*g)))`,
    );
  const body = Array.from({ length: 1 + random.below(3) }, () => ({
    line: `${step()}; Show(@Probe(g))`,
  }));
  const start = random.pick([...statics, ...statics, `new(${type})`]);
  return {
    line: `func() { defer Rescue(); g := ${start}; Show(@Probe(g))`,
    body,
    close: "}()",
  };
}
