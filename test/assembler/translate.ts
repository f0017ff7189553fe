/** Translates Go's assembly in this process, and damages it in seeded ways for the fuzzer. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { emitPackage } from "../support/emit.js";
import { translateAssembly } from "../../src/driver/assembly.js";
import { defaultOptions } from "../../src/support/options.js";
import { Random } from "../support/random.js";
import { checkSources } from "../types/front-end.js";

export interface Sample {
  /** With one character for each byte. */
  assembly: string;
  go?: string;
  headers?: Record<string, string>;
}

/** The text for GNU as, or else errors that start with their file and line. */
export function translate({ assembly, go = "package p", headers = {} }: Sample) {
  const { checked, errors } = checkSources([go]);
  if (!checked || errors.length > 0) throw new Error(`the Go file is wrong: ${errors[0].message}`);
  const named = (name: string, text: string) => ({
    file: { name, absolutePath: `/${name}` },
    text,
  });
  const sources = {
    files: [named("a.s", assembly)],
    headers: new Map(Object.entries(headers).map(([name, text]) => [name, named(name, text)])),
  };
  const result = translateAssembly(sources, checked, () => undefined, 1);
  if (!("errors" in result))
    return { text: emitPackage([], result.data, defaultOptions, result.functions), errors: [] };
  const describe = ({ position, message }: (typeof errors)[number]) =>
    `${position.file.name}:${position.line}: ${message}`;
  return { text: "", errors: result.errors.map(describe) };
}

/** Each NAME_amd64.s below `folder`, with its headers and the declarations of NAME.go if it is a test's. */
export function readSamples(folder: string, maxBytes: number): Sample[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const samples = paths
    .filter((path) => /amd64\w*\.s$/.test(path))
    .map((relative): Sample => {
      const path = join(folder, relative);
      const names = readdirSync(dirname(path)).filter((name) => name.endsWith(".h"));
      const headers = names.map((name) => [
        name,
        readFileSync(join(dirname(path), name), "latin1"),
      ]);
      const goPath = path.replace(/_amd64\.s$/, ".go");
      const source = goPath !== path && existsSync(goPath) ? readFileSync(goPath, "utf8") : "";
      // Checking the imports and the bodies again for each mutant would take most of the time.
      const go = source.startsWith("// with:")
        ? source
            .replace(/^import (\([^)]*\)|.*)/m, "")
            .replace(/^(func .*?) \{(\n[^]*?\n|.*)\}$/gm, "$1 { panic(0) }")
        : undefined;
      return { assembly: readFileSync(path, "latin1"), go, headers: Object.fromEntries(headers) };
    });
  return samples.filter(({ assembly }) => assembly.length <= maxBytes);
}

const DOT = "\xc2\xb7";
const WORDS =
  `AX AH R15 SP BP X0 X31 Y1 Z2 K0 K1 M0 F0 F1 CS CR0 TLS g SB FP PC (SB) (FP) (SP) (PC) (AX)
  (X0*8) <> <ABI0> ${DOT} ${DOT}main(SB) x<>(SB) 0 1 -1 255 08 0x 1e999 1.5 0x7fffffff 0x80000000
  0xffffffffffffffff 18446744073709551616 'a' '' "" "\\q" $ $0 $1.5 $"text" ( ) [ ] [Z0-Z3] , ; : . .Z
  .BCST .SAE + - * / % << >> ~ & | # \\ /* // TEXT DATA GLOBL NOSPLIT NOFRAME DUPOK RET JMP CALL LOOP BYTE
  QUAD PCALIGN ADJSP PUSHQ POPQ LOCK MOVB MOVQ MOVSD LEAL CMPPS SHLQ VADDPD VPGATHERDD FMOVD FADDDP
  constructor __proto__ toString #define #undef #ifdef #else #endif #include #line`.split(/\s+/);
const TOKEN = /[\w\x80-\xff]+|\S/g;

function mutateToken(random: Random, text: string): string {
  const tokens = [...text.matchAll(TOKEN)];
  if (tokens.length === 0) return text;
  const { 0: token, index } = random.pick(tokens);
  const other = random.chance(0.5) ? random.pick(WORDS) : random.pick(tokens)[0];
  const replacement = random.pick(["", other, other, other, token + other, `${other} ${token}`]);
  return text.slice(0, index) + replacement + text.slice(index + token.length);
}

function mutateLine(random: Random, text: string): string {
  const lines = text.split("\n");
  const place = random.below(lines.length);
  const moved = random.chance(0.5) ? lines.splice(place, 1)[0] : lines[place];
  if (random.chance(0.7)) lines.splice(random.below(lines.length + 1), 0, moved);
  return lines.join("\n");
}

/** Makes one of the file's words a macro, which may well mention itself. */
function addMacro(random: Random, text: string): string {
  const words = text.match(TOKEN) ?? ["A"];
  const name = random.pick(words);
  const body = Array.from({ length: random.below(4) }, () =>
    random.pick([name, "x", random.pick(words)]),
  );
  return `#define ${name}${random.pick(["", "(x)", "()"])} ${body.join(" ")}\n${text}`;
}

function mutateByte(random: Random, text: string): string {
  const place = random.below(text.length + 1);
  if (random.chance(0.1)) return text.slice(0, place);
  return (
    text.slice(0, place) +
    String.fromCharCode(random.below(256)) +
    text.slice(place + random.below(2))
  );
}

export function mutant(samples: readonly Sample[], seed: number): Sample {
  const random = new Random(seed);
  const sample = random.pick(samples);
  const mutations = [mutateToken, mutateToken, mutateToken, mutateLine, mutateByte, addMacro];
  let { assembly } = sample;
  do assembly = random.pick(mutations)(random, assembly);
  while (random.chance(0.3));
  return { ...sample, assembly };
}
