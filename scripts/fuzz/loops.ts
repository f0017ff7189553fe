/** Loops and guards that nearly, or just, keep their indexes in range. */
import { comparisons, condition, constant, convert, integer } from "./expressions.js";
import { offset, safeInt, small } from "./expressions.js";
import type { Statement } from "./program.js";
import { elementOf, integerTypes, isInteger, isSlice, type Scope, type Variable } from "./scope.js";

function loopScope(scope: Scope): Scope {
  return scope.inner({ loopDepth: scope.loopDepth + 1, canBreak: true });
}

/** A loop that might never end by itself. */
function fuelled(inner: Scope, header: string, first = "", last = ""): Statement {
  const fuel = inner.fresh("fuel");
  const limit = inner.loopDepth === 1 ? 270 : 12;
  return {
    line: `{ ${fuel} := 0; for ${header} { if ${fuel}++; ${fuel} > ${limit} { break }; ${first}`,
    body: inner.block(),
    close: `${last} }}`,
  };
}

function countedLoop(scope: Scope): Statement {
  const { random } = scope;
  const [inner, sequence] = [loopScope(scope), scope.sequence()];
  const isWild = random.chance(0.45);
  const type = isWild ? random.pick(integerTypes) : "int";
  const counter = inner.declare(type, !isWild || random.chance(0.7));
  const i = counter.name;
  const length = convert(`len(${sequence.name})`, "int", type);
  const step = random.pick([1, 1, 1, 1, 2, 3, 4, ...(isWild ? [100, 127] : [])]);
  const wild = (usual: string): string =>
    isWild && random.chance(0.3) ? `${type}(${integer(scope, type, 1, true)})` : usual;
  const [up, down] = isWild
    ? [random.pick(["<", "<", "<=", "!="]), random.pick([">", ">=", "!="])]
    : [random.pick(["<", "<", "<", "<", "<="]), random.pick([">", ">="])];
  const low = wild(`${type}(${random.chance(0.6) ? 0 : small(scope)})`);
  const header = random.chance(0.7)
    ? `${i} := ${low}; ${offset(scope, i, 0.25)} ${up} ${wild(offset(scope, length, 0.25))}; ${i} += ${step}`
    : `${i} := ${wild(`${length}-${random.pick([1, 1, 1, 0, 2])}`)}; ${i} ${down} ${low}; ${i} -= ${step}`;
  inner.pair(counter, sequence);
  return isWild ? fuelled(inner, header) : { line: `for ${header} {`, body: inner.block() };
}

function rangeLoop(scope: Scope): Statement {
  const [inner, sequence] = [loopScope(scope), scope.sequence()];
  const index = inner.declare("int");
  inner.pair(index, sequence);
  const over = (head: string, names: string, blanks = "_"): Statement => ({
    line: `for ${names} := range ${head} { ${blanks} = ${names}`,
    body: inner.block(),
  });
  if (scope.random.chance(0.4)) return over(offset(scope, `len(${sequence.name})`), index.name);
  const [head, type] = scope.oneOf<string[]>(
    () => [sequence.name, sequence.type === "string" ? "int32" : elementOf(sequence.type)],
    () => sequence.type === "[]uint8" && [`string(${sequence.name})`, "int32"],
    () => sequence.type === "string" && [`[]byte(${sequence.name})`, "uint8"],
  );
  return over(head, `${index.name}, ${inner.declare(type).name}`, "_, _");
}

function twoCounters(scope: Scope): Statement {
  const [inner, sequence] = [loopScope(scope), scope.sequence()];
  const counters = [inner.declare("int", true), inner.declare("int", true)];
  const [i, j] = counters.map(({ name }) => name);
  for (const counter of counters) inner.pair(counter, sequence);
  const length = `len(${sequence.name})`;
  const less = scope.random.pick(["<", "<", "<="]);
  return scope.oneOf<Statement>(
    () => ({
      line: `for ${i}, ${j} := 0, ${length}-${small(scope)}; ${i} ${less} ${j}; ${i}, ${j} = ${i}+1, ${j}-1 {`,
      body: inner.block(),
    }),
    () => ({
      line: `for ${i}, ${j} := 0, ${small(scope) >> 1}; ${i} < ${length}; ${i}++ {`,
      body: inner.block(),
      close: `if ${condition(inner, 0)} { ${j} += ${scope.random.pick([1, 1, 2, -1])} }}`,
    }),
    () => {
      const middle = inner.declare("int", true);
      const m = middle.name;
      inner.pairings = [{ index: middle, sequence }];
      const half = [
        `(${i}+${j})/2`,
        `${i}+(${j}-${i})/2`,
        `int(uint(${i}+${j})>>1)`,
        `(${i}+${j}+1)>>1`,
      ];
      return fuelled(
        inner,
        `${i}, ${j} := 0, ${offset(scope, length)}; ${i} ${less} ${j};`,
        `${m} := ${scope.random.pick(half)}`,
        `if ${condition(inner, 0)} { ${i} = ${m}+1 } else { ${j} = ${offset(scope, m)} }`,
      );
    },
  );
}

function consumingLoop(scope: Scope): Statement {
  const [inner, source] = [loopScope(scope), scope.sequence()];
  const rest = inner.declare(source.type, true).name;
  const size = small(scope) || 1;
  const step = scope.random.chance(0.8) ? size : size + 1;
  const test = `len(${rest}) ${scope.random.pick([">=", ">=", ">"])} ${size}`;
  const access = { line: `Show(${rest}[${size - scope.random.pick([1, 1, 1, 0])}])` };
  return {
    line: `for ${rest} := ${source.name}; ${test}; ${rest} = ${rest}[${step}:] {`,
    body: [access, ...inner.block()],
  };
}

/** Element-wise loops, reductions, fills and searches, with nothing in the way of vectorizing. */
export function vectorLoop(scope: Scope): Statement | undefined {
  const { random } = scope;
  const target = scope.find(({ type }) => isSlice(type));
  if (!target) return undefined;
  const type = elementOf(target.type);
  const isWhole = isInteger(type);
  const i = scope.fresh("i");
  const element = (): string => {
    const source = scope.find(
      (v) =>
        v.type === target.type ||
        (isSlice(v.type) && random.chance(0.1) && isInteger(elementOf(v.type))),
    )!;
    return convert(`${source.name}[${offset(scope, i, 0.1)}]`, elementOf(source.type), type);
  };
  const operators = isWhole ? ["+", "+", "-", "*", "&", "|", "^", "&^"] : ["+", "-", "*", "/"];
  const invariant = (): string => convert(safeInt(scope, 0), "int", type);
  const value = (depth: number): string =>
    depth === 0
      ? element()
      : scope.oneOf(
          element,
          () => `${type}(${value(depth - 1)} ${random.pick(operators)} ${value(depth - 1)})`,
          () => `${type}(${value(depth - 1)} ${random.pick(operators)} ${invariant()})`,
          () =>
            isWhole && `(${value(depth - 1)} ${random.pick(operators)} ${constant(scope, type)})`,
          () => isWhole && `(${value(depth - 1)} ${random.pick(["<<", ">>"])} ${small(scope)})`,
          () => isWhole && random.chance(0.3) && `(${value(depth - 1)} + ${type}(${i}))`,
        );
  const total = scope.writable(isInteger);
  const [slot, length] = [`${target.name}[${i}]`, `len(${target.name})`];
  const reduction = (sum: Variable): string => {
    const [own, term] = [convert(slot, type, sum.type), convert(value(1), type, sum.type)];
    const twin = (scope.writable((own) => own === sum.type) ?? sum).name;
    return random.pick([
      `${sum.name} += ${random.pick([term, `${twin} + ${term}`])}; ${twin} = ${sum.name}`,
      `${sum.name} ${random.pick(["+", "+", "^", "|", "&", "-"])}= ${term}`,
      `${sum.name} = ${random.pick(["min", "max"])}(${sum.name}, ${own})`,
      `if ${own} > ${sum.name} { ${sum.name} = ${own} }`,
      `if ${slot} ${random.pick(comparisons)} ${constant(scope, type)} { ${sum.name}++ }`,
      `if ${slot} == ${random.pick([invariant(), small(scope)])} { ${sum.name} = ${sum.type}(${i}); break }`,
    ]);
  };
  const step = (): Statement => ({
    line: scope.oneOf(
      () => `${slot} = ${value(2)}`,
      () => `${slot} ${random.pick(operators)}= ${value(1)}`,
      () => random.chance(0.4) && `${slot} = ${random.pick([invariant(), small(scope)])}`,
      () => isWhole && total && reduction(total),
      () => isWhole && total && reduction(total),
    ),
  });
  const header = random.pick([
    `${i} := range ${target.name}`,
    `${i} := ${small(scope)}; ${i} < ${offset(scope, length, 0.2)}; ${i}++`,
    `${i} := ${safeInt(scope, 0)}; ${i} < len(${scope.sequence().name}); ${i}++`,
  ]);
  const body = random.chance(0.75) ? [step()] : [step(), step()];
  return { line: `for ${header} { _ = ${i}`, body };
}

export function loop(scope: Scope): Statement {
  const kinds = [
    countedLoop,
    countedLoop,
    rangeLoop,
    twoCounters,
    consumingLoop,
    vectorLoop,
    vectorLoop,
  ];
  return scope.oneOf(...kinds.map((kind) => () => kind(scope)));
}

/** An `if` that relates an index to a sequence. */
export function guard(scope: Scope): Statement {
  const { random } = scope;
  const [inner, sequence] = [scope.inner(), scope.sequence()];
  const type = random.chance(0.6) ? "int" : random.pick(integerTypes);
  const index = inner.declare(type);
  const [i, length] = [index.name, `len(${sequence.name})`];
  const asInt = convert(i, type, "int");
  const less = random.pick(["<", "<", "<", "<="]);
  const library = { string: "strings", "[]uint8": "bytes" }[sequence.type];
  const search = (): string =>
    random.pick([
      `${library}.${random.pick(["IndexByte", "LastIndexByte"])}(${sequence.name}, ${small(scope)})`,
      `${library}.Index(${sequence.name}, ${scope.ofType(sequence.type)!.name})`,
      `${library}.IndexAny(${sequence.name}, "\\x03\\x07")`,
    ]);
  const isSearch = library && type === "int" && random.chance(0.25);
  const test = isSearch
    ? `${i} ${random.pick([">= 0", "!= -1", "> 0", ">= -1"])}`
    : random.pick([
        `${i} >= ${small(scope) >> 1} && ${offset(scope, asInt)} ${less} ${length}`,
        `${i} >= 0 && int(${offset(scope, i)}) ${less} ${offset(scope, length)}`,
        `uint(${offset(scope, i)}) ${less} uint(${offset(scope, length)})`,
        `${i} ${less} ${convert(length, "int", type)}`,
        `!(${i} < 0 || ${length}-${asInt} ${less} ${small(scope)})`,
      ]);
  inner.pair(index, sequence);
  const value = isSearch ? search() : integer(scope, type, random.below(3));
  const access = { line: `Show(${sequence.name}[${offset(scope, i, 0.3)}])` };
  return { line: `if ${i} := ${value}; ${test} {`, body: [access, ...inner.block()] };
}
