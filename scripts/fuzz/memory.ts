/**
 * Statements that make, share and keep memory. How far a slice grows, and how much room a
 * conversion leaves, is up to the compiler, so that capacity is cut off before anything sees it.
 */
import { constant, integer, reslice, safeInt, small } from "./expressions.js";
import type { Statement } from "./program.js";
import { elementOf, elementTypes, isInteger, isSlice, type Scope } from "./scope.js";

export const memoryTypes = [
  ...["string", "string", "[]uint8", "[]uint8", "*int", "@record", "*@record"],
  ...["[8]int32", "*[8]int32", "any", "@shape", "map[string]int"],
];

export function anyType(scope: Scope): string {
  if (scope.random.chance(0.25)) return `[]${scope.random.pick(elementTypes)}`;
  return scope.random.pick(memoryTypes);
}

const key = (scope: Scope): number => scope.random.below(1000);

/** A value that cannot panic. */
export function value(scope: Scope, type: string): string {
  const { random } = scope;
  if (isInteger(type)) {
    return random.chance(0.2) ? constant(scope, type) : integer(scope, type, 1, true);
  }
  const existing = scope.ofType(type);
  if (existing && random.chance(0.55)) return existing.name;
  const address = (of: string): string | undefined => {
    const variable = scope.writable((own) => own === of);
    return variable && `&${variable.name}`;
  };
  const [record, bytes] = [scope.ofType("*@record"), scope.ofType("[]uint8")];
  switch (type) {
    case "string":
      return scope.oneOf(
        () => `Text(${key(scope)})`,
        () => random.chance(0.3) && random.pick(['"abc\\x03déf 0123456789 0123456789"', '""']),
        () => bytes && `string(${bytes.name})`,
        () => bytes && `string(${bytes.name})`,
      );
    case "*int":
      return scope.oneOf(
        () => address("int"),
        () => `new(${safeInt(scope)})`,
        () => random.pick(["&Global", `&ArenaOfint[${random.below(60)}]`]),
      );
    case "@record":
      return `@record{count: ${safeInt(scope)}, data: ${value(scope, "[]uint8")}, next: ${record?.name ?? "nil"}}`;
    case "*@record":
      return (random.chance(0.4) && address("@record")) || `new(${value(scope, "@record")})`;
    case "[8]int32":
      return `[8]int32{${small(scope) % 8}: ${value(scope, "int32")}}`;
    case "*[8]int32":
      return address("[8]int32") ?? `(*[8]int32)(ArenaOfint32[${random.below(60)}:])`;
    case "any":
      return `any(${value(scope, random.pick(["int", "string", "[]uint8", "*int", "[8]int32"]))})`;
    case "@shape":
      return `@shape(${value(scope, "*@record")})`;
    case "map[string]int":
      return `map[string]int{${value(scope, "string")}: 1}`;
    default:
      return slice(scope, type);
  }
}

function slice(scope: Scope, type: string): string {
  const array = type === "[]int32" && scope.ofType("[8]int32");
  return scope.oneOf(
    () => `Window(&ArenaOf${elementOf(type)}, ${key(scope)})`,
    () => `Window(&ArenaOf${elementOf(type)}, ${key(scope)})`,
    () => `make(${type}, ${scope.random.pick([`16+${safeInt(scope)}&31`, "24", "20, 40"])})`,
    () => array && `${array.name}[:]`,
  );
}

export function show(name: string, type: string): string {
  if (isInteger(type)) return `Show(${name})`;
  if (isSlice(type)) return `ShowSlice(${name})`;
  if (type.endsWith("@record")) return `${name}.Show()`;
  const forms: Record<string, string> = {
    string: `ShowString(${name})`,
    "*int": `Show(*${name})`,
    "[8]int32": `ShowSlice(${name}[:])`,
    "*[8]int32": `ShowSlice(${name}[:])`,
    "@shape": `${name}.Show()`,
    "map[string]int": `{ total := 0; for k, n := range ${name} { for _, r := range k { total += (n + 1) * int(r) } }; Show(total) }`,
    "func(int) int": `_ = ${name}`,
  };
  return forms[type] ?? `ShowValue(${name})`;
}

const clip = (name: string): string => `${name} = ${name}[:len(${name}):len(${name})]`;

function appending(scope: Scope): string | undefined {
  const target = scope.writable(isSlice);
  if (!target) return undefined;
  const { name, type } = target;
  const [base, more] = [
    scope.random.chance(0.7) ? target : scope.ofType(type)!,
    scope.ofType(type)!,
  ];
  const added = scope.oneOf(
    () => `${elementOf(type)}(${safeInt(scope)})`,
    () => `1, 2, ${elementOf(type)}(${safeInt(scope)})`,
    () => `${more.name}...`,
    () => `make(${type}, ${safeInt(scope)}&7)...`,
    () => type === "[]uint8" && `${scope.ofType("string")?.name ?? '"xy"'}...`,
  );
  const start = base.name + scope.random.pick(["", "", "[:0]", `[:len(${base.name})/2]`]);
  const grow = `room := cap(${base.name}); ${name} = append(${start}, ${added})`;
  return `{ ${grow}; if len(${name}) > room { ${clip(name)} }; ${name} = ${name}[:min(len(${name}), 90):min(cap(${name}), 90)] }`;
}

function conversion(scope: Scope): Statement | undefined {
  const { random } = scope;
  const [text, bytes] = [scope.ofType("string"), scope.ofType("[]uint8")];
  if (!text || !bytes) return undefined;
  const [s, b] = [text.name, bytes.name];
  const table = scope.ofType("map[string]int")?.name;
  const defineThen = (type: string, source: string, then: (name: string) => string): Statement => {
    const made = scope.define(type, source);
    return { ...made, line: `${made.line}; ${then(made.declares![0])}` };
  };
  const toBytes = (source: string): Statement => defineThen("[]uint8", source, clip);
  const shortened = (source: string): Statement =>
    defineThen("string", source, (name) => `${name} = ${name}[:min(len(${name}), 90)]`);
  return scope.oneOf<Statement>(
    () => toBytes(`[]byte(${s})`),
    () =>
      toBytes(
        random.pick([`[]byte(${s})`, `append([]byte(${s}), 1, 2)`, `[]byte("constant text")`]),
      ),
    () => scope.define("string", `string(${random.chance(0.7) ? b : reslice(scope, bytes)})`),
    () =>
      shortened(random.pick([`${s} + string(${b})`, `string(${b}) + ""`, `string([]rune(${s}))`])),
    () => ({ line: `if string(${b}) ${random.pick(["==", "<", "!="])} ${s} { Show(1) }` }),
    () => ({ line: `switch string(${b}) { case ${s}: Show(2); case "": Show(3) }` }),
    () => ({
      line: `{ r, size := utf8.DecodeRuneInString(${s}); Show(r); ShowString(${s}[size${random.pick(["", "", "-1", "+1"])}:]) }`,
    }),
    () =>
      !!table && {
        line: random.pick([`${table}[string(${b})]++`, `Show(${table}[string(${b})])`]),
      },
    () => ({ line: `if len(${b}) > 0 { ${b}[0]++ }` }),
  );
}

/** A conversion, something that may write either side, and then a look at both. */
export function convertThenWrite(scope: Scope): Statement {
  const { random } = scope;
  const inner = scope.inner();
  const source = inner.define("[]uint8", value(inner, "[]uint8"));
  const alias = inner.define("[]uint8", value(inner, "[]uint8"));
  const bytes = source.declares![0];
  const converted = inner.define("string", `string(${bytes})`);
  const text = converted.declares![0];
  const copy = inner.define("[]uint8", `[]byte(${text})`);
  copy.line += `; ${clip(copy.declares![0])}`;
  const written = random.pick([source, alias, copy]).declares![0];
  const write = random.pick([
    `for i := range ${written} { ${written}[i]++ }`,
    `copy(${written}, "written")`,
    `_ = append(${written}[:0], ${written}[len(${written})/2:]...)`,
    `func() { clear(${written}) }()`,
    `defer clear(${written})`,
    `@shape(new(@record)).take(${written})`,
  ]);
  const between = random.chance(0.7) || scope.depth > 1 ? [{ line: write }] : inner.block();
  const shown = [`ShowString(${text})`, `ShowSlice(${copy.declares![0]})`].map((line) => ({
    line,
  }));
  return { line: "{", body: [source, alias, converted, copy, ...between, ...shown] };
}

function keeping(scope: Scope): string | undefined {
  const [store, type] = scope.random.pick([
    ["KeptBytes", "[]uint8"],
    ["KeptStrings", "string"],
    ["KeptPointers", "*int"],
    ["KeptFuncs", "func(int) int"],
    ["KeptValues", "any"],
  ]);
  const kept = scope.ofType(type);
  return kept && `${store}[${safeInt(scope, 0)}&3] = ${kept.name}`;
}

function recordUpdate(scope: Scope): string | undefined {
  const { random } = scope;
  const record = scope.ofType(random.pick(["*@record", "@record"]))?.name;
  if (!record) return undefined;
  const [pointer, other] = [
    scope.writable((type) => type === "*@record"),
    scope.ofType("*@record"),
  ];
  const pos = `${record}.pos`;
  const isFree = !scope.context.guardsField;
  return scope.oneOf(
    () => `if ${pos} < len(${record}.data) { Show(${record}.data[${pos}]); ${pos}++ }`,
    () => `if ${pos} ${isFree ? ">=" : ">"} 0 { ${pos}-- }`,
    () => `${pos} = ${safeInt(scope)}${isFree ? "" : "&15"}`,
    () => isFree && `${pos} += ${safeInt(scope)}`,
    () => `${record}.data = ${value(scope, "[]uint8")}`,
    () => `${record}.name = ${value(scope, "string")}`,
    () => other && `${record}.next = ${other.name}`,
    () => other && `*${other.name} = ${value(scope, "@record")}`,
    () => pointer && `if ${record}.next != nil { ${pointer.name} = ${record}.next }`,
    () => random.chance(0.2) && `Show(${record}.next.count)`,
  );
}

function aliasing(scope: Scope): Statement | undefined {
  const record = scope.ofType(scope.random.pick(["*@record", "@record"]))?.name;
  const words = scope.ofType("[]int");
  const field = scope.context.guardsField ? "count" : "pos";
  const source = scope.find(({ type }) => isSlice(type) || type === "string")!;
  return scope.oneOf<Statement>(
    () => scope.define(source.type, reslice(scope, source)),
    () => !!record && scope.define("*int", `&${record}.${field}`),
    () => !!record && scope.define("[]int32", `${record}.cells[:]`),
    () => !!record && scope.define("[]uint8", `${record}.data`),
    () => words && scope.define("*int", `&${words.name}[${small(scope)}]`),
  );
}

export function memoryStatement(scope: Scope): Statement {
  const asStatement = (line?: string): Statement | undefined => (line ? { line } : undefined);
  const target = scope.writable((type) => !isInteger(type) && !type.startsWith("func"));
  const slice = scope.writable(isSlice);
  const shape = scope.ofType("@shape");
  const type = anyType(scope);
  return scope.oneOf<Statement>(
    () => scope.define(type, value(scope, type)),
    () => scope.define(type, value(scope, type)),
    () => target && { line: `${target.name} = ${value(scope, target.type)}` },
    () => slice && { line: `${slice.name} = ${reslice(scope, scope.ofType(slice.type)!)}` },
    () =>
      slice && { line: `Show(copy(${slice.name}, ${reslice(scope, scope.ofType(slice.type)!)}))` },
    () => slice && scope.random.chance(0.3) && { line: `clear(${reslice(scope, slice)})` },
    () => shape && { line: `{ n := ${shape.name}.take(${value(scope, "[]uint8")}); Show(n) }` },
    () => asStatement(appending(scope)),
    () => asStatement(keeping(scope)),
    () => asStatement(recordUpdate(scope)),
    () => conversion(scope),
    () => conversion(scope),
    () => aliasing(scope),
  );
}
