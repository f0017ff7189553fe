/**
 * Fails when the compiler or the library disagrees with the runtime about a layout or a constant.
 * It restates their declarations as assertions for the C compiler, which knows the truth.
 *
 * Usage: check-layouts.js CC FILE... The files are src/support/abi.ts, and Go files in which a
 * declaration follows one of these lines, where SOURCE is a path below runtime/:
 *
 *     //runtime:layout SOURCE CType [GoField=cField ...]
 *     //runtime:constants SOURCE [PREFIX_]
 *
 * Fields match by name, whatever the case of their first letter, and blank ones only take up room.
 * A constant FooBar matches PREFIX_FOO_BAR.
 */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const [compiler, ...paths] = process.argv.slice(2);

/** C declarations and assertions, by the source that they need. */
const checks = new Map();
/** The C spelling of the Go types and constants that fields use. */
const spellings = new Map([
  ["string", "String"],
  ["int", "int64_t"],
  ["uintptr", "uint64_t"],
  ["unsafe.Pointer", "void *"],
  ["byte", "uint8_t"],
  ["bool", "bool"],
]);

function add(source, path, line) {
  if (!checks.has(source)) checks.set(source, [`#include "${source}"`]);
  checks.get(source).push(`#line 1 "${path}"`, line);
}

function expect(source, path, condition, name) {
  add(source, path, `_Static_assert(${condition}, "${name} differs from runtime/${source}");`);
}

function checkTypeScript(path, text) {
  const declarations = /^(?:export const| ) (\w+)(?: =|:) ([^{]*?)[;,](?: \/\/ (.*))?$/gm;
  for (const [, name, value, expression = name] of text.matchAll(declarations)) {
    const condition = value.startsWith("[")
      ? `!__builtin_strcmp(SPELLING(${expression}), "${value.slice(1, -1)}")`
      : `(int64_t)(${expression}) == ${value.replaceAll("_", "")}`;
    expect("sched/sched.h", path, condition, name);
  }
}

function spellType(type) {
  const [, length, element] = /^\[(\w+)\](.*)/.exec(type) ?? [];
  if (length) return `typeof(${spellType(element)}[${spellings.get(length) ?? length}])`;
  if (/^(\*|func\()/.test(type)) return "void *";
  return spellings.get(type) ?? (/^u?int\d+$/.test(type) ? `${type}_t` : `Go_${type}`);
}

function checkStruct(path, [source, cType, ...renamings], declaration) {
  const [, name, body] = /^type (\w+) struct ?\{([^}]*)\}/.exec(declaration);
  const cNames = new Map(renamings.map((pair) => pair.split("=")));
  const fields = body.split(/[\n;]/).flatMap((line) => {
    const [, names, type] = /^\s*(\w+(?:, \w+)*) +(\S+)/.exec(line) ?? [];
    return names?.split(", ").map((field) => ({ field, type: spellType(type) })) ?? [];
  });
  const members = fields.map(({ type }, index) => `${type} f${index};`);
  add(source, path, `typedef struct { ${members.join(" ")} } Go_${name};`);
  expect(source, path, `sizeof(Go_${name}) == sizeof(${cType})`, `the size of ${name}`);
  fields.forEach(({ field, type }, index) => {
    if (field === "_") return;
    const cField = cNames.get(field) ?? field[0].toLowerCase() + field.slice(1);
    const isInPlace = `offsetof(Go_${name}, f${index}) == offsetof(${cType}, ${cField})`;
    const hasSize = `sizeof(${type}) == sizeof(((${cType} *)0)->${cField})`;
    expect(source, path, `${isInPlace} && ${hasSize}`, `${name}.${field}`);
  });
}

function checkConstants(path, [source, prefix = ""], declaration) {
  const [, group, single] = /^const (?:\(\n([^]*?)\n\)|(.*))/.exec(declaration);
  const lines = (group ?? single).split("\n").filter((line) => line.trim());
  let expression;
  lines.forEach((line, iota) => {
    const [, name, value] = /(\w+)[^=]*(?:= (.*))?/.exec(line);
    expression = value ?? expression;
    const cName = prefix + name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toUpperCase();
    spellings.set(name, cName);
    expect(source, path, `(${expression.replaceAll("iota", iota)}) == ${cName}`, name);
  });
}

function checkGo(path, text) {
  for (const [, name, type] of text.matchAll(/^type (\w+) (u?int\d*)$/gm))
    spellings.set(name, spellType(type));
  for (const directive of text.matchAll(/^\/\/runtime:(\w+) (.*)\n/gm)) {
    const declaration = text.slice(directive.index + directive[0].length).replace(/\/\/.*/g, "");
    const check = { layout: checkStruct, constants: checkConstants }[directive[1]];
    check(path, directive[2].split(" "), declaration);
  }
}

for (const path of paths)
  (path.endsWith(".go") ? checkGo : checkTypeScript)(path, readFileSync(path, "utf8"));

const prelude = "#define QUOTE(...) #__VA_ARGS__\n#define SPELLING(...) QUOTE(__VA_ARGS__)\n";
for (const lines of checks.values()) {
  const flags = "-std=gnu11 -ffreestanding -fsyntax-only -fno-diagnostics-show-caret -Iruntime";
  const { status } = spawnSync(`${compiler} ${flags} -x c -`, {
    shell: true,
    input: prelude + lines.join("\n"),
    stdio: ["pipe", "inherit", "inherit"],
  });
  if (status !== 0) process.exitCode = 1;
}
