/** Makes a well-typed, terminating, race-free program that has only one output under gc. */
import { Random } from "../../test/support/random.js";
import { cast, reflection } from "./casts.js";
import { cell, condition, constant, edge, integer, safeInt } from "./expressions.js";
import { declareGauge, useGauge } from "./gauges.js";
import { declareTools, methodCall, useTools } from "./go127.js";
import { goroutines } from "./goroutines.js";
import { idiom } from "./idioms.js";
import { guard, loop, vectorLoop } from "./loops.js";
import { anyType, convertThenWrite, memoryStatement, show, value } from "./memory.js";
import { neighbours } from "./neighbours.js";
import { flatten, type Program, type Statement } from "./program.js";
import { relations } from "./relations.js";
import {
  type Context,
  type Dialect,
  elementTypes,
  integerTypes,
  isInteger,
  Scope,
  typeParameter,
  type Variable,
} from "./scope.js";

/** Neighbouring seeds share a dialect, so that they can share an executable. */
export const SEEDS_OF_A_DIALECT = 100;

const dialects: Dialect[] = [
  {},
  { casts: true },
  { reflects: true },
  { reflects: true, exposesFields: true },
  {},
  { casts: true, reflects: true, exposesFields: true },
];

function assignment(scope: Scope): Statement {
  const { random } = scope;
  const target = (random.chance(0.45) && scope.writable(isInteger)) || cell(scope, true);
  const operator = random.pick(["=", "=", "+=", "-=", "^=", "|=", "*="]);
  const { name, type } = target;
  // Whether a division on the left comes before a check on the right is left open.
  const isSafe = /%(uint\()?len/.test(name);
  const right = random.chance(0.2)
    ? constant(scope, type)
    : integer(scope, type, random.below(3), isSafe);
  return { line: `${name} ${operator} ${right}` };
}

function branch(scope: Scope): Statement {
  const test = condition(scope);
  const otherwise = scope.random.chance(0.4) ? `} else { ${assignment(scope).line} }` : "}";
  return { line: `if ${test} {`, body: scope.inner().block(), close: otherwise };
}

function selection(scope: Scope): Statement {
  const type = scope.random.pick(integerTypes);
  const labels = new Set(
    Array.from({ length: scope.random.pick([2, 5, 14]) }, () => constant(scope, type)),
  );
  const body = [...labels].map((label) => ({ line: `case ${label}: ${assignment(scope).line}` }));
  return { line: `switch ${integer(scope, type)} {`, body };
}

function exit(scope: Scope): Statement {
  const how = scope.oneOf(
    () => scope.canBreak && scope.random.pick(["break", "continue"]),
    () => scope.random.chance(0.3) && `return ${scope.result ? value(scope, scope.result) : ""}`,
    () => scope.random.chance(0.05) && `panic(${safeInt(scope)})`,
  );
  return { line: `if ${condition(scope, 0)} && ${condition(scope, 0)} { ${how} }` };
}

function closure(scope: Scope): Statement {
  const immediate = scope.inner({ canBreak: false, result: undefined });
  return scope.oneOf<Statement>(
    () => ({ line: "func() { defer Rescue()", body: immediate.block(), close: "}()" }),
    () => {
      if (scope.loopDepth > 0) return undefined;
      return { line: "defer func() { defer Rescue()", body: immediate.block(), close: "}()" };
    },
    () => {
      const inner = scope.inner({ canBreak: false, result: "int", inClosure: true, loopDepth: 2 });
      const parameter = inner.declare("int").name;
      const body = inner.block();
      const { name } = scope.declare("func(int) int");
      return {
        line: `${name} := func(${parameter} int) int {`,
        body,
        close: `return ${parameter} + ${safeInt(scope)} }; _ = ${name}`,
        declares: [name],
      };
    },
  );
}

function call(scope: Scope): Statement | undefined {
  const { helpers } = scope.context;
  const callback = !scope.inClosure && scope.ofType("func(int) int");
  if (callback && scope.random.chance(0.5)) {
    return scope.define("int", `${callback.name}(${safeInt(scope)})`);
  }
  if (helpers.length === 0 || scope.loopDepth > 1) return undefined;
  const callee = scope.random.pick(helpers);
  const typeArgument = scope.random.pick(integerTypes);
  const concrete = (type: string): string => (type === typeParameter ? typeArgument : type);
  const result = concrete(callee.result);
  const args = callee.parameters.map((type) => value(scope, concrete(type)));
  const instance = callee.parameters.includes(typeParameter) ? `[${typeArgument}]` : "";
  const text =
    instance && scope.context.hasGo127
      ? methodCall(scope, callee.name + instance, args)
      : `${callee.name}${instance}(${args.join(", ")})`;
  const reused = scope.random.chance(0.3) && scope.writable((type) => type === result);
  if (reused) return { line: `${reused.name} = ${text}` };
  const statement = scope.define(result, text);
  if (result === "int") scope.pair(scope.variables.at(-1)!, scope.sequence());
  return statement;
}

function statement(scope: Scope): Statement {
  const { random } = scope;
  const canNest = scope.depth < 3;
  const { dialect } = scope.context;
  const isGeneric = random.chance(0.4) && scope.ofType(typeParameter);
  const type = isGeneric ? typeParameter : random.pick(integerTypes);
  const shown = random.pick(scope.variables);
  if (scope.context.hasGo127 && scope.loopDepth < 2 && random.chance(0.05)) return useTools(scope);
  return scope.oneOf<Statement>(
    () => assignment(scope),
    () => assignment(scope),
    () => scope.define(type, integer(scope, type)),
    () => ({ line: `Show(${integer(scope, type)})` }),
    () => random.chance(0.5) && { line: show(shown.name, shown.type) },
    () => memoryStatement(scope),
    () => scope.loopDepth === 0 && memoryStatement(scope),
    () => call(scope),
    () => idiom(scope),
    () => scope.depth === 0 && idiom(scope),
    () => scope.loopDepth < 2 && random.chance(0.4) && relations(scope),
    () => scope.depth === 0 && vectorLoop(scope),
    () => scope.loopDepth === 0 && random.chance(0.5) && convertThenWrite(scope),
    () => random.chance(0.4) && exit(scope),
    () => random.chance(0.2) && selection(scope),
    () => canNest && random.chance(0.5) && branch(scope),
    () => canNest && random.chance(0.7) && guard(scope),
    () => canNest && scope.loopDepth < 2 && random.chance(0.5) && loop(scope),
    () => scope.depth === 0 && loop(scope),
    () => canNest && random.chance(0.4) && closure(scope),
    () => scope.loopDepth < 2 && random.chance(0.4) && neighbours(scope),
    () => canNest && scope.loopDepth === 0 && random.chance(0.4) && goroutines(scope),
    () => dialect.casts && cast(scope),
    () => dialect.reflects && scope.loopDepth < 2 && reflection(scope),
  );
}

function statements(scope: Scope, count: number): Statement[] {
  return Array.from({ length: count }, () => statement(scope));
}

function showAll(variables: Variable[]): Statement[] {
  return variables.map(({ name, type }) => ({ line: show(name, type) }));
}

/** Shows most of what it declares, which would otherwise be dead code. */
function block(scope: Scope): Statement[] {
  const outer = scope.variables.length;
  const body = statements(scope, 1 + scope.random.below(3));
  return [...body, ...showAll(scope.variables.slice(outer).filter(() => scope.random.chance(0.8)))];
}

/** A helper's loops count as nested in one of its caller's. */
function helper(context: Context): Statement {
  const { random } = context;
  const scope = new Scope(context);
  const isGeneric = random.chance(0.4);
  const pickType = (): string => (random.chance(0.4) ? "int" : anyType(scope));
  const last = isGeneric ? typeParameter : pickType();
  const parameters = [random.pick(["[]uint8", "string"]), "int", pickType(), last];
  const result = random.pick(["[]uint8", "string", pickType(), last]);
  Object.assign(scope, { loopDepth: 1, depth: 1, result });
  const signature = parameters.map((type) => `${scope.declare(type).name} ${type}`).join(", ");
  const prologue = random.chance(0.5) ? [scope.define(result, value(scope, result))] : [];
  const body = [...prologue, ...statements(scope, 1 + random.below(4))];
  // The last return is apart from the one that shrinking can remove.
  body.push({ line: `return ${value(scope, result)}` });
  const name = scope.fresh("@f");
  context.helpers.push({ name, parameters, result });
  const pragma = random.chance(0.5) ? "//go:noinline\n" : "";
  const receiver = isGeneric && context.hasGo127 ? "(@Tools) " : "";
  const line = `${pragma}func ${receiver}${name}${isGeneric ? `[${typeParameter} Integer]` : ""}(${signature}) ${result} {`;
  return { line, body, close: "panic(0) }", declares: [name] };
}

function recordType(random: Random): Statement {
  const taking = ["r.data = b", "r.name = string(b)", "clear(b[:len(b)/2])", "r.count += len(b)"];
  const lines = [
    "type @record struct { pos, count int; tag uint8; cells [8]int32; data []uint8; name string; next *@record }",
    "type @shape interface { Show(); take([]uint8) int }",
    "func (r *@record) Show() { Show(r.pos); Show(r.count); Show(r.tag); ShowSlice(r.cells[:]); ShowSlice(r.data); ShowString(r.name) }",
    `func (r *@record) take(b []uint8) int { ${random.pick(taking)}; return r.count }`,
  ];
  return { line: lines.join("\n"), declares: ["@record", "@shape"] };
}

/** Package-level integers and a table, whose static values lie at the edges of their types. */
function declareGlobals(scope: Scope): Statement[] {
  const { random, context } = scope;
  return Array.from({ length: random.below(3) }, () => {
    const element = random.pick(["int", "int32", "uint16"]);
    const type = random.chance(0.7) ? random.pick(integerTypes) : `[]${element}`;
    const cells = Array.from({ length: 20 }, () => constant(scope, element));
    const initial = isInteger(type) ? edge(scope, type) : `${type}{${cells.join(", ")}}`;
    const name = scope.fresh("@g");
    context.globals.push({ name, type, isFixed: true });
    return { line: `var ${name} ${type} = ${initial}`, declares: [name] };
  });
}

/** Moves declarations to the library, from which the record's members must then be exported. */
function moveToLibrary(declarations: Statement[], program: Program): void {
  for (const declaration of declarations) declaration.isInLibrary = true;
  const exported = (text: string): string =>
    text.replace(/\b(pos|count|tag|cells|data|name|next|take)\b/g, (member) =>
      member.toUpperCase(),
    );
  for (const statement of flatten(program)) {
    statement.line = exported(statement.line);
    statement.close &&= exported(statement.close);
  }
}

export function generate(seed: number, hasGo127 = false): Program {
  const random = new Random(seed);
  const context: Context = {
    random,
    dialect: dialects[Math.floor((seed - 1) / SEEDS_OF_A_DIALECT) % dialects.length],
    hasGo127,
    helpers: [],
    globals: [],
    nameCount: 0,
    guardsField: random.chance(0.6),
    block,
  };
  const record = recordType(random);
  const globals = declareGlobals(new Scope(context));
  const tools = hasGo127 ? [declareTools(new Scope(context))] : [];
  const helpers = Array.from({ length: random.below(3) }, () => helper(context));
  const scope = new Scope(context);
  const element = random.pick(elementTypes);
  const key = (): number => random.below(1000);
  const inputs = [
    ...["int", "int", random.pick(integerTypes), random.pick(integerTypes)].map((type) =>
      scope.define(type, `Number[${type}](${key()})`),
    ),
    ...["uint8", element, element].map((type) =>
      scope.define(`[]${type}`, `Window(&ArenaOf${type}, ${key()})`),
    ),
    scope.define("string", `Text(${key()})`),
  ];
  const start = scope.inner();
  const work = statements(scope, 6 + random.below(10));
  const gauges: Statement[] = [];
  if (random.chance(0.4)) {
    const [gauge, declaration] = declareGauge(scope);
    gauges.push(declaration);
    // It comes first, before a panic can end the program, and so sees only the inputs.
    work.unshift(useGauge(start, gauge));
  }
  const main = { line: "func @main() {", body: [...inputs, ...work, ...showAll(scope.variables)] };
  const shared = [record, ...tools, ...globals, ...helpers];
  const program = [...shared, ...gauges, main];
  if (random.chance(0.4)) moveToLibrary(shared, program);
  return program;
}
