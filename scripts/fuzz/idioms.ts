/** Shapes that particular optimizations look for, each slightly disturbed. */
import { cell, condition, constant, indexInto, integer, safeInt, small } from "./expressions.js";
import type { Statement } from "./program.js";
import { elementOf, integerTypes, isInteger, isIntegerSlice, type Scope } from "./scope.js";

/** The offsets of a run of accesses: rising or falling, and sometimes with one out of place. */
function runOffsets({ random }: Scope, length: number): number[] {
  const offsets = Array.from({ length }, (_, index) => index);
  if (random.chance(0.4)) offsets.reverse();
  if (random.chance(0.25)) offsets[random.below(length)] = random.below(length + 2);
  return offsets;
}

/** A wide integer read or written a byte at a time. */
function byteRun(scope: Scope): Statement | undefined {
  const { random } = scope;
  const bytes = scope.ofType("[]uint8");
  if (!bytes) return undefined;
  const size = random.pick([2, 4, 8]);
  const type = `uint${random.chance(0.8) ? 8 * size : 64}`;
  const [at, word] = [scope.fresh("at"), scope.fresh("word")];
  const places = runOffsets(scope, size).map((offset) => `${bytes.name}[${at}+${offset}]`);
  const start = `${at} := int(${indexInto(scope, bytes)})`;
  if (random.chance(0.5)) {
    const parts = places.map((place, index) => `${type}(${place})<<${8 * index}`);
    return { line: `{ ${start}; Show(${parts.join(random.pick([" | ", " | ", " + ", " ^ "]))}) }` };
  }
  const stored = random.chance(0.3) ? constant(scope, type) : integer(scope, type, 1, true);
  const body = places.map((place, index) => ({ line: `${place} = byte(${word} >> ${8 * index})` }));
  if (random.chance(0.3)) body.splice(1, 0, { line: `Show(${cell(scope, false).name})` });
  return { line: `{ ${start}; ${word} := ${type}(${stored}); _, _ = ${at}, ${word}`, body };
}

/** Neighbouring accesses, whose checks can be merged. */
function accessRun(scope: Scope): Statement | undefined {
  const slice = scope.find(({ type }) => isIntegerSlice(type));
  if (!slice) return undefined;
  const at = scope.fresh("at");
  const type = elementOf(slice.type);
  const body = runOffsets(scope, 4).map((offset) => {
    const place = `${slice.name}[${at}+${offset}]`;
    const write = `${place} += ${integer(scope, type, 1)}`;
    return { line: scope.random.pick([`Show(${place})`, write, `${place} = ${offset}`]) };
  });
  return { line: `{ ${at} := int(${indexInto(scope, slice)}); _ = ${at}`, body };
}

/** Checks one index first, since the order of the checks in a tuple assignment is open. */
function swap(scope: Scope): Statement | undefined {
  const slice = scope.find(({ type }) => isIntegerSlice(type));
  if (!slice) return undefined;
  const [first, second] = [indexInto(scope, slice), indexInto(scope, slice)];
  const [a, b] = [`${slice.name}[i]`, `${slice.name}[j]`];
  return { line: `{ i, j := ${first}, ${second}; _ = ${a}; ${a}, ${b} = ${b}, ${a} }` };
}

function rotation(scope: Scope): Statement {
  const width = scope.random.pick([8, 16, 32, 64]);
  const type = scope.random.pick(["uint", "uint", "int"]) + width;
  const count = scope.random.pick([
    String(1 + (small(scope) % 7)),
    `uint(${safeInt(scope)})&${width - 1}`,
  ]);
  const rest = scope.random.pick([
    `(${width}-n)`,
    `(${width}-n)`,
    `(-n&${width - 1})`,
    `(${width - 1}-n)`,
  ]);
  const join = scope.random.pick(["|", "^", "+"]);
  return {
    line: `{ x, n := ${integer(scope, type, 1, true)}, uint(${count}); Show(x<<n ${join} x>>${rest}) }`,
  };
}

/** Memory that a loop could keep in a register, if nothing else reaches it and nothing panics. */
function accumulation(scope: Scope): Statement {
  const [sum, sequence] = [cell(scope, true), scope.sequence()];
  const inner = scope.inner({ loopDepth: 2, canBreak: true });
  const index = inner.declare("int", true);
  inner.pair(index, sequence);
  const term = `${sum.name} += ${sum.type}(${sequence.name}[${index.name}])`;
  const limit = scope.random.pick([
    `len(${sequence.name})`,
    `len(${scope.sequence().name})`,
    "3",
    "4",
  ]);
  return {
    line: `for ${index.name} := range ${limit} { _ = ${index.name}`,
    body: [{ line: term }, ...(scope.random.chance(0.5) ? inner.block() : [])],
  };
}

/** Nested loops over one slice as a matrix, with a way out of both. */
function grid(scope: Scope): Statement {
  const { random } = scope;
  const inner = scope.inner({ loopDepth: 2, canBreak: true, depth: 2 });
  const [row, column, index] = [0, 1, 2].map(() => inner.declare("int", true));
  inner.pair(index, scope.sequence());
  const [label, width] = [scope.fresh("rows"), scope.fresh("width")];
  const [y, x, at] = [row.name, column.name, index.name];
  const jump = `if ${condition(inner, 0)} { ${random.pick(["break", "continue"])} ${label} }`;
  const rows = `for ${y} := ${small(scope) >> 1}; ${y} < ${random.pick(["3", "5", width])}; ${y}++`;
  const columns = `for ${x} := range ${random.pick(["3", width, width])}`;
  return {
    line: `{ ${width} := ${safeInt(scope)}&7; ${label}: ${rows} { ${columns} { ${at} := ${y}*${width}+${x}; _ = ${at}`,
    body: inner.block(),
    close: `${jump} }}}`,
  };
}

/** Structs and arrays that are copied, passed and compared whole. */
function wholeValues(scope: Scope): Statement {
  const { random } = scope;
  const [first, second] = [random.pick(integerTypes), random.pick(integerTypes)];
  const length = random.pick([1, 2, 3, 9]);
  const of = (type: string): string => integer(scope, type, 1, true);
  const slot = (): string => `uint(${safeInt(scope, 0)})%${length}`;
  const steps = [
    "p, q = q, p",
    "*r = p",
    "r = &p",
    "r.a, r.c[0], r.c[n/2], r.c[n-1], r.b = 0, 0, 0, 0, 0",
    "p = pair{a: r.a + 1, c: [n]int{0: r.c[n-1]}, b: q.b}",
    "p, q = turn(q, p)",
    "*r, _ = turn(p, *r)",
    `r.a = ${of(first)}`,
    `q.c[${slot()}] += int(p.b)`,
    `list[${safeInt(scope, 0)}&1] = *r`,
    `r = &list[${safeInt(scope, 0)}&1]`,
    "for i, e := range p.c { r.c[n-1-i] = e + 1 }",
    "if p == q || any(*r) == any(p) { Show(1) }",
    `if ${condition(scope, 0)} { q = list[1] }`,
  ];
  const head = [
    `const n = ${length}; type pair struct { a ${first}; c [n]int; b ${second} }`,
    `p, q := pair{a: ${of(first)}}, pair{b: ${of(second)}}; r, list := &q, []pair{p, q}`,
    "turn := func(x, y pair) (u, v pair) { u, v = y, x; x.a++; v.c[0] += int(x.a); return }; _ = turn",
  ];
  return {
    line: `{ ${head.join("; ")}`,
    body: Array.from({ length: 5 }, () => ({ line: random.pick(steps) })),
    close: "for _, e := range append(list, p, q, *r) { Show(e.a); Show(e.b); ShowSlice(e.c[:]) } }",
  };
}

/** A loop over a function, whose body is a closure that can leave in several ways. */
function iterator(scope: Scope): Statement | undefined {
  const slice = scope.find(({ type }) => isIntegerSlice(type));
  if (!slice) return undefined;
  const inner = scope.inner({ loopDepth: scope.loopDepth + 1, canBreak: true });
  const [index, element] = [inner.declare("int"), inner.declare(elementOf(slice.type))];
  inner.pair(index, slice);
  const names = `${index.name}, ${element.name}`;
  const kind = scope.random.pick(["All", "Backward"]);
  return {
    line: `for ${names} := range slices.${kind}(${slice.name}) { _, _ = ${names}`,
    body: inner.block(),
  };
}

/** A named result that a deferred call sees after a panic. */
function recoveredResult(scope: Scope): Statement {
  const inner = scope.inner({ canBreak: false, result: "int" });
  const { name } = inner.declare("int");
  const body = [{ line: `${name} = ${safeInt(scope)}` }, ...inner.block(), { line: `${name}++` }];
  return {
    line: `{ got := func() (${name} int) { defer func() { ${name} *= 3 }(); defer Rescue()`,
    body,
    close: "return }(); Show(got) }",
  };
}

function selectOrAbsolute(scope: Scope): Statement | undefined {
  const target = scope.writable(isInteger);
  if (!target) return undefined;
  const { name, type } = target;
  const other = integer(scope, type, 1, true);
  return {
    line: scope.random.pick([
      `if ${name} < 0 { ${name} = -${name} }`,
      `if ${name} >= ${other} { ${name} -= ${other} }`,
      `if ${name}%${scope.random.pick([2, 3, 6, 7, 10, 16, 100])} == 0 { ${name}++ }`,
      `if ${name}&(1<<uint8(${other})) != 0 { ${name} ^= 1<<(uint8(${other})&63) }`,
    ]),
  };
}

/** Sums of products and the like, over so few operands that they can be regrouped. */
function algebra(scope: Scope): Statement {
  const { random } = scope;
  const type = random.pick(integerTypes);
  const name = (): string => random.pick(["a", "a", "b", "c"]);
  const factor = (): string => random.pick([name(), `${1 + random.below(100)}`]);
  const term = (): string =>
    random.pick([
      `${name()}*${factor()}`,
      `(${name()}+${small(scope)})*${factor()}`,
      `-${name()}*${factor()}`,
      `-(${name()}*${factor()})`,
      `(${name()}${random.pick(["+", "-"])}${name()})`,
      `(${name()}+(${name()}-${name()}))`,
      `(^${name()}${random.pick(["&", "|"])} ^${name()})`,
      `${name()}>>${4 + random.below(9)}&${random.below(128)}<<${3 + random.below(5)}`,
    ]);
  const sums = [0, 1, 2].map(() => `Show(${term()} ${random.pick(["+", "-"])} ${term()})`);
  const operands = [0, 1, 2].map(() => integer(scope, type, 1, true)).join(", ");
  return { line: `{ a, b, c := ${operands}; _, _, _ = a, b, c; ${sums.join("; ")} }` };
}

/** A chain of tests for constants that lie close together. */
function membership(scope: Scope): Statement {
  const { random } = scope;
  const type = random.pick(integerTypes);
  const least = type.startsWith("u") ? 0 : -3;
  const members = Array.from({ length: 2 + random.below(4) }, () =>
    random.chance(0.85) ? least + random.below(12) : 58 + random.below(10),
  );
  const [test, join] = random.pick([
    ["==", " || "],
    ["!=", " && "],
  ]);
  const chain = members.map((member) => `x ${test} ${member}`).join(join);
  return { line: `if x := ${integer(scope, type, 0)}; ${chain} { Show(x) }` };
}

export function idiom(scope: Scope): Statement {
  const flat = [
    byteRun,
    accessRun,
    swap,
    rotation,
    wholeValues,
    selectOrAbsolute,
    algebra,
    membership,
  ];
  const nested = scope.depth < 3 ? [recoveredResult] : [];
  const loops = scope.depth < 2 && scope.loopDepth < 2 ? [accumulation, grid, iterator] : [];
  return scope.oneOf(...[...flat, ...nested, ...loops].map((kind) => () => kind(scope)));
}
