/** Fills the holes of the forms with variables, calls that change them all, and other forms. */
import { readFileSync } from "node:fs";
import { Random } from "../../test/support/random.js";
import { common, observers, statements, typeParameters, types } from "./forms.js";

export interface Case {
  readonly statement: string;
  /** For each type parameter that it mentions, the type that this stands for. */
  readonly typeArgs: ReadonlyMap<string, string>;
}

const allTypes = { ...types, ...typeParameters };
const typeNames = Object.keys(allTypes);
const DEEPEST = 2;

class Filler {
  private badIndex = 100;

  constructor(
    private readonly random: Random,
    private readonly panicChance: number,
  ) {}

  fill(template: string, depth: number, type = this.random.pick(typeNames)): string {
    return template
      .replaceAll("#", type)
      .replaceAll("%%", () => String(++this.badIndex))
      .replace(/\$([&=]?)([A-Z]\w*)/g, (_, mode: string, wanted: string) => {
        const operand = this.operand(wanted, mode, depth + 1);
        // In the header of a statement, a bare brace would open the body.
        return operand.includes("{") ? `(${operand})` : operand;
      });
  }

  private operand(type: string, mode: string, depth: number): string {
    const { random } = this;
    const { forms, places = [], mapElements = [], panics = [] } = allTypes[type];
    const isValue = mode === "";
    const either = (shared: readonly string[], own: readonly string[]): string =>
      own.length > 0 && random.chance(0.6)
        ? this.fill(random.pick(own), depth)
        : this.fill(random.pick(shared), depth, type);
    if (depth <= DEEPEST + 1 && random.chance(this.panicChance / depth)) {
      const isPlace = !isValue || random.chance(0.5);
      return isPlace ? either(common.panickingPlaces, []) : either(common.panics, panics);
    }
    if (depth <= DEEPEST && random.chance(0.45 / depth)) {
      if (isValue && random.chance(0.65)) return either(common.forms, forms);
      if (mode !== "&" && random.chance(0.4)) return either(common.mapElements, mapElements);
      return either(common.places, places);
    }
    return either(isValue && random.chance(0.4) ? common.calls : common.variables, []);
  }
}

/** Each form as a whole statement. */
const roots: ((random: Random) => [template: string, type?: string])[] = [
  ...statements.map((statement) => (): [string] => [statement]),
  ...Object.entries(allTypes).flatMap(([type, { forms, places = [], mapElements = [] }]) =>
    [...forms, ...places, ...mapElements].map((form) => (random: Random): [string, string] => [
      random.pick(observers).replace("@", () => form.replaceAll("#", random.pick(typeNames))),
      type,
    ]),
  ),
  ...[...common.forms, ...common.places, ...common.mapElements].map(
    (form) =>
      (random: Random): [string] => [random.pick(observers).replace("@", () => form)],
  ),
];

/** The number of consecutive seeds that has each form once. */
export const formCount = roots.length;

/** With `panics`, several operands of the statement may panic. */
export function generateCase(seed: number, panics: boolean): Case {
  const random = new Random(seed);
  const [template, type] = roots[seed % formCount](random);
  const statement = new Filler(random, panics ? 0.6 : 0).fill(template, 0, type);
  const mentioned = Object.entries(typeParameters).filter(([name]) => statement.includes(name));
  const typeArgs = new Map(mentioned.map(([name, { typeArgs }]) => [name, random.pick(typeArgs)]));
  return { statement, typeArgs };
}

function declarationsFor(type: string): string {
  const { spelling, fill, show } = types[type];
  return `
type # = ${spelling}
var global# #
var direct# cell[#]
var current#, missing# *cell[#]
var family# = family[#]{global: &global#, direct: &direct#, current: &current#, fill: fill#, inspect: show#}
func fill#(p *#) { ${fill} }
//go:noinline
func show#(v #) { ${show} }
//go:noinline
func call#() # { change(); return global# }
func inlined#() # { change(); return global# }
//go:noinline
func first#(v #, _ int) # { return v }
`.replaceAll("#", type);
}

/** A generic function reaches the variables of a type parameter through its family. */
const throughFamily: Record<string, string> = {
  global: "(*family#.global)",
  direct: "family#.direct",
  current: "(*family#.current)",
  missing: "family#.missing",
  call: "family#.call",
  inlined: "family#.call",
  show: "family#.inspect",
  first: "first",
};

function functionFor({ statement, typeArgs }: Case, index: number): string {
  const typesAfter = (stems: string): string[] => {
    const matches = statement.matchAll(new RegExp(`\\b(?:${stems})([A-Z]\\w*)`, "g"));
    return [...new Set([...matches].map((match) => match[1]))];
  };
  const forEach = (stem: string, line: string): string[] =>
    typesAfter(stem).map((type) => line.replaceAll("#", type));
  const body = [
    ...forEach("local", "local# := family#.pick(); family#.local = &local#"),
    ...forEach("plain", "plain# := family#.pick()"),
    statement,
    ...forEach("plain", "show#(plain#)"),
  ]
    .join("\n\t")
    .replace(/\b([a-z]+)([A-Z]\w*)/g, (word, stem: string, type: string) =>
      typeArgs.has(type) ? (throughFamily[stem]?.replace("#", type) ?? word) : word,
    );
  const families = (names: string[]): string =>
    names.map((name) => `&family${typeArgs.get(name) ?? name}`).join(", ");
  const generic = [...typeArgs.keys()];
  const constraints = generic.map((name) => `${name} ${typeParameters[name].constraint}`);
  const typeParams = generic.length > 0 ? `[${constraints.join(", ")}]` : "";
  const params = generic.map((name) => `family${name} *family[${name}]`).join(", ");
  const run = generic.length > 0 ? `func() { case${index}(${families(generic)}) }` : `case${index}`;
  const used = families(typesAfter("local|plain|global|direct|current|call|inlined"));
  return `func case${index}${typeParams}(${params}) {\n\t${body}\n}
var experiment${index} = experiment{${run}, []variables{${used}}}\n`;
}

const prelude = readFileSync(new URL("prelude.go.txt", import.meta.url), "utf8");

/** A program that prints one line for each case: a panic, if any, and a hash of all variables. */
export function sourceOf(cases: readonly Case[]): string {
  const dynamicTypes = Object.keys(types).filter(
    (type) => !["Any", "Shape", "Closer"].includes(type),
  );
  return [
    prelude,
    ...Object.keys(types).map(declarationsFor),
    "func showDynamic(v any) {\n\tswitch v := v.(type) {",
    ...dynamicTypes.map((type) => `\tcase ${type}: show${type}(v)`),
    "\t}\n}",
    ...cases.map(functionFor),
    `var experiments = []*experiment{${cases.map((_, index) => `&experiment${index}`).join(", ")}}\n`,
  ].join("\n");
}
