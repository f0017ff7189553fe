/** Damages Go source in seeded ways, for the fuzzer. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, Script } from "node:vm";

/** Gives a whole number below `limit`. */
type Random = (limit: number) => number;

function randomFrom(seed: number): Random {
  let state = Math.imul(seed, 0x2545f491);
  return (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return ((Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 8) % limit) | 0;
  };
}

function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[random(items.length)];
}

const words = (text: string): string[] => text.trim().split(/\s+/);

const operands = words(`
  _ nil true iota int uint8 float64 complex64 string any error comparable len cap append copy make
  new min clear real panic recover init main 0 1 -1 1.0 1.5 2i 256 1<<63 1e400 'a' "a" "" []int
  [2]int [...]int *int map[int]int chan<-int struct{} interface{} func() func(){} []byte{} (1<<1.0)`);
const operators = words(
  "+ - * / % & | ^ &^ << >> == != < <= && || = := += <<= <- ++ , . ... ~ ! : ;",
);
const structure = words(`
  ( ) [ ] { } break case chan const continue default defer else fallthrough for func go goto if
  import interface map package range return select struct switch type var`);

const tokenPattern =
  /\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\d[\w.]*|\w+|[-+*/%&|^<>=!:]+|\S/g;

function isOperand(token: string): boolean {
  return /^[\w"']/.test(token) && !structure.includes(token);
}

function mutateToken(random: Random, text: string): string {
  const tokens = [...text.matchAll(tokenPattern)].filter(([token]) => !token.startsWith("//"));
  if (tokens.length === 0) return text;
  const place = random(tokens.length);
  const { 0: token, index } = tokens[place];
  const nearby = tokens.slice(Math.max(place - 60, 0), place + 60).map(([other]) => other);
  // Most replacements keep the syntax valid, so that the checker is reached.
  const other = (): string =>
    pick(random, random(2) ? operands : [token, ...nearby.filter(isOperand)]);
  const anything = (): string => pick(random, pick(random, [operators, structure, nearby]));
  const replacements = isOperand(token)
    ? [
        other,
        other,
        other,
        other,
        (): string => `${pick(random, words("* & - ^ ! <- [] ..."))}${token}`,
        (): string => pick(random, [`(${token})`, `${token}()`, `${token}{}`, `${token}[:]`]),
        (): string =>
          pick(random, [`${token}[${other()}]`, `${other()}(${token})`, `${token}.${other()}`]),
        (): string => `${token} ${pick(random, operators)} ${other()}`,
      ]
    : [
        (): string => "",
        anything,
        (): string => `${token} ${anything()}`,
        (): string => pick(random, operators),
      ];
  return text.slice(0, index) + pick(random, replacements)() + text.slice(index + token.length);
}

function mutateLine(random: Random, text: string): string {
  const lines = text.split("\n");
  const place = random(lines.length);
  const moved = random(2) ? lines.splice(place, 1)[0] : lines[place];
  if (random(3) > 0) lines.splice(Math.max(place + random(11) - 5, 0), 0, moved);
  return lines.join("\n");
}

function mutateByte(random: Random, text: string): string {
  const place = random(text.length + 1);
  if (random(10) === 0) return text.slice(0, place);
  const inserted = random(4) === 0 ? "" : String.fromCharCode(random(random(4) ? 128 : 256));
  return text.slice(0, place) + inserted + text.slice(place + random(2));
}

const mutations = [mutateToken, mutateToken, mutateToken, mutateToken, mutateLine, mutateByte];

/** The Go files below `folder` of at most `maxBytes`, with one character for each byte. */
export function readCorpus(folder: string, maxBytes: number): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(".go"))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
    .map((path) => readFileSync(path, "latin1"))
    .filter((text) => text.length <= maxBytes);
}

export function mutant(corpus: string[], seed: number): Buffer {
  const random = randomFrom(seed);
  let text = pick(random, corpus);
  do text = pick(random, mutations)(random, text);
  while (random(4) === 0);
  return Buffer.from(text, "latin1");
}

const watched = createContext({});
const runWork = new Script("work()");

/** Throws if `work` seems to hang. */
export function withDeadline<Result>(work: () => Result): Result {
  watched.work = work;
  return runWork.runInContext(watched, { timeout: 120_000 }) as Result;
}
