/**
 * Compares our translation with what `go tool asm` makes of every amd64 file of the installed Go and
 * of the modules that the go.mod in each DIRECTORY requires, all read in place.
 *
 *   tsx scripts/assembly/compare.ts [--only REGEXP] [DIRECTORY...]
 *
 * Functions are compared as objdump disassembles them, so the processor need not run them, and data
 * byte by byte. Left out on both sides: stack checks, padding, and accesses to gc's thread state.
 */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { quoteText } from "../../src/amd64/symbols.js";
import { itemsOf } from "../../src/assembler/data.js";
import { translateText, type Outside } from "../../src/assembler/function.js";
import { defining } from "../../src/assembler/headers.js";
import { Listing } from "../../src/assembler/listing.js";
import { parseAssembly } from "../../src/assembler/parse.js";
import {
  registersIn,
  type AssemblyFile,
  type Statement,
  type SymbolName,
  type Text,
} from "../../src/assembler/syntax.js";
import type { DataItem } from "../../src/ssa/data.js";
import type { Diagnostic } from "../../src/support/diagnostic.js";
import { disassemble } from "./disassemble.js";
import { assemblyFilesIn, goEnv, includesFor, modulesOf, readText } from "./files.js";

const { values: options, positionals } = parseArgs({
  options: { only: { type: "string", default: "" } },
  allowPositionals: true,
});
const goroot = goEnv("GOROOT");
const assembler = join(goEnv("GOTOOLDIR"), "asm");
const scratch = mkdtempSync(join(tmpdir(), "gominic-assembly-"));
/** Only the runtime may use `<ABIInternal>`. */
const PACKAGE = "runtime";
const SHOWN_DIFFERENCES = 12;

function nameOf({ name }: SymbolName): string {
  return name.startsWith(".") ? PACKAGE + name : name;
}

/** Both assemblers get a go_asm.h with a made-up value for each name that the file lacks. */
function parse(path: string, errors: Diagnostic[]): AssemblyFile {
  const values = new Map<string, number>();
  for (;;) {
    writeFileSync(join(scratch, "go_asm.h"), defining(values));
    errors.length = 0;
    const include = includesFor(path, [scratch]);
    const file = parseAssembly(readText(path), { amd64Level: 1, include }, errors);
    const known = values.size;
    for (const { message } of errors) {
      const name = /\b[a-zA-Z]\w*_\w+/.exec(message)?.[0];
      if (name && !values.has(name)) values.set(name, 8 * ((values.size % 7) + 1));
    }
    if (values.size === known) return file;
  }
}

function usesThread({ operands }: Statement): boolean {
  return operands.some((operand) =>
    registersIn(operand).some(
      ({ name }) => name === "TLS" || (operand.kind === "memory" && /^[FG]S$/.test(name)),
    ),
  );
}

const outside: Outside = {
  addressOf: (symbol) => quoteText(`go:${nameOf(symbol)}`),
  constant: (bits) => quoteText(`go:float${bits.toString(16)}`),
  transfer: (listing, kind, operand) => listing.emit(kind, `*${operand}`),
};

function ourCode(text: Text, index: number, errors: Diagnostic[]): string {
  const listing = new Listing(text.pos, `.L${index}_`);
  const statements = text.statements.map((each) =>
    usesThread(each) ? { ...each, name: "NOP" } : each,
  );
  translateText({ ...text, statements }, 0, listing, outside, errors);
  const lines = listing.lines.map((line) => line.text);
  const overflow = listing.label("overflow");
  const check = lines.indexOf(`jb\t${overflow}`);
  const body = lines.slice(0, check < 0 ? -1 : lines.indexOf(`${overflow}:`) - 1);
  if (check >= 0) body.splice(check - 1, 2);
  return `.section .text.${index},"ax"\n${body.join("\n")}\n`;
}

function ourData(items: readonly DataItem[]): string {
  const hex = (item: DataItem): string => {
    if (item.kind === "bytes") return Buffer.from(item.bytes, "latin1").toString("hex");
    if (item.kind !== "integer") return "00".repeat(item.kind === "zeros" ? item.size : 8);
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(item.value)));
    return bytes.toString("hex", 0, item.size);
  };
  const addresses = items.flatMap((item) =>
    item.kind === "address" ? `${item.symbol}+${item.offset}` : [],
  );
  return `${items
    .map(hex)
    .join("")
    .replace(/(00)+$/, "")} ${addresses.join()}`;
}

/** One symbol of the listing that `go tool asm -S` prints. */
class Listed {
  readonly name: string;
  readonly bytes: string[];
  readonly relocations: { offset: number; type: string; target: string }[];

  constructor(readonly listing: string) {
    this.name = listing.slice(0, listing.indexOf(" "));
    this.bytes = Array.from(listing.matchAll(/^\t0x\w+((?: [\da-f]{2}){1,16}) {2}/gm)).flatMap(
      ([, row]) => row.trim().split(" "),
    );
    this.relocations = Array.from(
      listing.matchAll(/^\trel (\d+)\+[48] t=(\w+) (.*)/gm),
      ([, offset, type, target]) => ({ offset: Number(offset), type, target }),
    );
  }

  get data(): string {
    return `${this.bytes.join("").replace(/(00)+$/, "")} ${this.relocations.map(({ target }) => target).join()}`;
  }

  /** The bytes between the stack check and the code that it jumps to. */
  private get body(): [start: number, end: number] {
    const check =
      /\tCMPQ\t(?:SP|R12), 16\(R14\)\n(?:.*PCDATA.*\n)*.*\tJLS\t(\d+)\n\t0x\w+ (\d+)/.exec(
        this.listing,
      );
    const isSplit = check && !/ nosplit /.test(this.listing.slice(0, this.listing.indexOf("\n")));
    return isSplit ? [Number(check[2]), Number(check[1])] : [0, this.bytes.length];
  }

  code(index: number): string {
    const [start, end] = this.body;
    const lines = [`.section .text.${index},"ax"`];
    for (const { offset, type, target } of this.relocations) {
      if (offset < start || offset >= end || type.includes("TLS")) continue;
      const [, name, addend] = /^(.*)\+(-?\d+)$/.exec(target) ?? [];
      const symbol = quoteText(`go:${name.replace(/^\$f\d\d\.0*(?=.)/, "float")}`);
      const [kind, bias] = type === "R_ADDR" ? ["32S", 0] : ["PC32", -4];
      lines.push(`.reloc ${offset - start},R_X86_64_${kind},${symbol}+${Number(addend) + bias}`);
    }
    const bytes = this.bytes.slice(start, end).map((byte) => `\\x${byte}`);
    return `${lines.join("\n")}\n.ascii "${bytes.join("")}"\n`;
  }
}

async function listWithGo(path: string): Promise<Listed[] | undefined> {
  const includes = [scratch, join(goroot, "pkg/include")].flatMap((each) => ["-I", each]);
  const defines = ["GOOS_linux", "GOARCH_amd64", "GOAMD64_v1"].flatMap((each) => ["-D", each]);
  const args = ["-S", "-p", PACKAGE, ...includes, ...defines, "-o", join(scratch, "go.o"), path];
  const { failed, stdout, stderr } = await execa(assembler, args, {
    cwd: dirname(path),
    reject: false,
  });
  if (failed)
    console.log(`${path}: left out, since go tool asm says ${(stderr + stdout).split("\n")[0]}`);
  return failed ? undefined : stdout.split(/\n(?=\S)/).map((listing) => new Listed(`${listing}\n`));
}

const totals = {
  files: 0,
  refusedByGo: 0,
  differing: 0,
  functions: 0,
  instructions: 0,
  variables: 0,
};

async function differencesIn(path: string): Promise<string[]> {
  const errors: Diagnostic[] = [];
  const { texts, globals, data } = parse(path, errors);
  const listed = await listWithGo(path);
  totals[listed ? "files" : "refusedByGo"]++;
  if (!listed) return [];
  const ours = texts.map((text, index) => ourCode(text, index, errors)).join("");
  const differences: string[] = [];
  for (const { symbol, size } of globals) {
    const own = data.filter((datum) => nameOf(datum.symbol) === nameOf(symbol));
    const wanted = listed.find(({ name }) => name === nameOf(symbol))?.data;
    if (ourData(itemsOf(own, size, nameOf, errors)) !== wanted)
      differences.push(`the contents of ${symbol.name}`);
    totals.variables++;
  }
  if (errors.length > 0)
    return errors.map(({ position, message }) => `line ${position.line}: ${message}`);

  const functions = listed.filter(({ listing }) => /^\S+ STEXT/.test(listing));
  if (functions.length !== texts.length)
    return [`${texts.length} functions, not ${functions.length}`];
  const isPadded = texts.some(({ statements }) =>
    statements.some(({ name }) => name.startsWith("PCALIGN")),
  );
  const got = await disassemble(ours, scratch, isPadded);
  const wanted = await disassemble(
    functions.map((each, index) => each.code(index)).join(""),
    scratch,
    isPadded,
  );
  texts.forEach(({ symbol }, index) => {
    const [mine, theirs] = [got, wanted].map((sections) => sections.get(`${index}`) ?? []);
    totals.functions++;
    totals.instructions += theirs.length;
    for (let at = 0; at < Math.max(mine.length, theirs.length); at++) {
      if (mine[at] !== theirs[at])
        differences.push(`${symbol.name} #${at}: ${mine[at]}, but Go has ${theirs[at]}`);
    }
  });
  return differences;
}

try {
  const paths = [goroot, ...positionals.flatMap(modulesOf)].flatMap(assemblyFilesIn);
  for (const path of new Set(paths.filter((each) => new RegExp(options.only).test(each)))) {
    const differences = await differencesIn(path).catch((error: Error) =>
      error.message.split("\n"),
    );
    if (differences.length === 0) continue;
    totals.differing++;
    console.log(
      [
        `${path}: ${differences.length} differences`,
        ...differences.slice(0, SHOWN_DIFFERENCES),
      ].join("\n\t"),
    );
  }
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(
  `${totals.differing} of ${totals.files} files differ (${totals.functions} functions, ${totals.instructions} instructions, ${totals.variables} variables); go tool asm refuses ${totals.refusedByGo} more`,
);
process.exitCode = Number(totals.differing > 0 || totals.files === 0);
