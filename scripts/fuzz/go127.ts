/** What Go 1.27 added: generic methods, promoted fields as keys, and inference in more places. */
import { integer, safeInt } from "./expressions.js";
import type { Statement } from "./program.js";
import { integerTypes, type Scope } from "./scope.js";

export function declareTools({ random }: Scope): Statement {
  const pragma = (): string => (random.chance(0.4) ? "//go:noinline\n" : "");
  const lines = [
    "type @Tools struct { Low int; Items []int }",
    "type @Kit[E any] struct { Extra E; @Tools }",
    `${pragma()}func (t *@Tools) Add[T Integer](x T) T { t.Low += int(x); return T(t.Low) }`,
    `${pragma()}func (t @Tools) Fold[T Integer](f func(T) T) (x T) { for _, n := range t.Items { x = f(x + T(n)) }; return x + T(t.Low) }`,
    `${pragma()}func (k *@Kit[E]) Swap[P ~*E](p P) P { k.Extra, *p = *p, k.Extra; return &k.Extra }`,
    `${pragma()}func @Twice[T Integer](x T) T { return x + x }`,
  ];
  return { line: lines.join("\n"), declares: ["@Tools", "@Kit", "@Twice"], needsMinorVersion: 27 };
}

/** A call of a generic method of the tools, in one of the ways to reach it. */
export function methodCall({ random }: Scope, method: string, args: string[]): string {
  const list = args.join(", ");
  return random.pick([
    `(@Tools{}).${method}(${list})`,
    `new(@Kit[int]).${method}(${list})`,
    `First((@Tools{}).${method}, 0)(${list})`,
    `@Tools.${method}(@Tools{}, ${list})`,
    `First((*@Kit[string]).${method}, 0)(new(@Kit[string]), ${list})`,
  ]);
}

export function useTools(scope: Scope): Statement {
  const { random } = scope;
  const type = random.pick(integerTypes);
  const operand = (): string => `${type}(${integer(scope, type, 1, true)})`;
  const step = `func(${type}) ${type}`;
  const keys = [
    `Low: ${safeInt(scope)}`,
    `Extra: ${safeInt(scope)}`,
    `Items: Window(&ArenaOfint, ${random.below(1000)})`,
  ];
  keys.push(...keys.splice(0, random.below(3)));
  const pointer = scope.ofType("*int")?.name ?? "&Global";
  const line = (): string =>
    random.pick([
      `Show(kit.Add(${operand()}))`,
      `{ var add ${step} = kit.Add; kit.Low++; Show(add(${operand()})) }`,
      `{ fold := kit.Fold[${type}]; kit.Low++; Show(fold(@Twice)) }`,
      `Show(kit.Fold(kit.Add[${type}]))`,
      `Show((*@Kit[int]).Add[${type}](&kit, ${operand()}))`,
      `KeptPointers[${random.below(4)}] = kit.Swap(${pointer})`,
      `Show([]${step}{@Twice}[0](${operand()}))`,
      `Show((${step})(@Twice)(${operand()}))`,
      `{ c := make(chan ${step}, 1); c <- @Twice; Show(kit.Fold(<-c)) }`,
    ]);
  return {
    line: `{ kit := @Kit[int]{${keys.filter(() => random.chance(0.8)).join(", ")}}`,
    body: Array.from({ length: 1 + random.below(3) }, () => ({ line: line() })),
    close: "Show(kit.Low); Show(kit.Extra) }",
  };
}
