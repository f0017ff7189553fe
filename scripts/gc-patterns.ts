/**
 * Tries the patterns that Go's tests hold against gc's own code: test/codegen, and the messages of
 * prove.go, loopbce.go and checkbce.go, all read in place. A miss counts as worse code when the
 * function around it costs more than gc's; otherwise it is a matter of wording or taste.
 *
 *   tsx scripts/gc-patterns.ts [-v] [REGEXP]
 */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { execa } from "execa";
import { goListing } from "../src/amd64/go-syntax.js";
import { checkAssembly, readExpectations, targetLevels } from "../src/harness/asmcheck.js";
import { patternsOn } from "../src/harness/errorcheck.js";

const gominic = fileURLToPath(new URL("../bin/gominic", import.meta.url));
const run = execa({ reject: false, maxBuffer: 1e9 });

const NOT_CODE = /^(TEXT|FUNCDATA|PCDATA|NOP|XCHGL\tAX, AX)/;
const FRAME = /^((PUSH|POP)Q\t|LEAVE|MOVQ\tSP, BP|(ADD|SUB)Q\t\$-?\d+, SP)/;
/** The processor renames these away, and they depend on the calling convention. */
const FREE = /^(MOV[LQ]\t[A-Z]\w+, [A-Z]\w+$|XORL\t(\w+), \2$)/;
const STACK_TEST = /^CMPQ\t(SP|R12), /;
// prettier-ignore
const WEIGHTS: [RegExp, number][] = [[/^I?DIV[BWLQ]/, 20], [/^CALL/, 10], [/^I?MUL3?[BWLQ]/, 3]];

/** Up to the last return, where both compilers put the panics, and without the frame's set-up. */
function costOf(instructions: string[]): number {
  const end = instructions.findLastIndex((each) => each.startsWith("RET")) + 1 || undefined;
  const code = instructions
    .slice(0, end)
    .filter((each) => !NOT_CODE.test(each) && !FREE.test(each));
  return code
    .filter(
      (each, at) => !FRAME.test(each) && ![each, code[at - 1]].some((x) => STACK_TEST.test(x)),
    )
    .reduce((sum, each) => sum + (WEIGHTS.find(([kind]) => kind.test(each))?.[1] ?? 1), 0);
}

/** Reads either compiler's listing. Functions go by their names without the package. */
function functionsIn(listing: string): Map<string, string[]> {
  const functions = new Map<string, string[]>();
  let current: string[] = [];
  for (const line of listing.split("\n")) {
    const name = /(?:^|\t)TEXT\s[\w-]+\.(\S+)\(SB\)/.exec(line)?.[1];
    if (name) functions.set(name.replace(/^\(?\*?\w+\)?\./, ""), (current = []));
    else current.push(...(/\(\S+:\d+\)\t(.*)/.exec(line)?.slice(1) ?? []));
  }
  return functions;
}

function functionAround(lines: string[], line: number): string {
  const heading = lines.slice(0, line).findLast((each) => each.startsWith("func "));
  return /^func (?:\(.*?\) )?(\w+)/.exec(heading ?? "")?.[1] ?? "";
}

class Score {
  patterns = 0;
  noWorse = 0;
  worse = 0;
  /** In generic functions, which the two compilers name and split differently. */
  unknown = 0;

  async addMisses(path: string, level: number, flags: string[], missed: number[]): Promise<void> {
    if (missed.length === 0) return;
    const env = { GOAMD64: `v${level}` };
    // Vector and unrolled loops are longer, and faster.
    const plainLoops = "-d=ssa/loops/off,ssa/flatten/off,ssa/hoist/off,ssa/merge/off";
    const assembly = await run(gominic, ["compile", "-S", plainLoops, ...flags, path], { env });
    const gcFlags = `-gcflags=${["-S", ...flags].join(" ")}`;
    const listing = await run("go", ["list", "-export", gcFlags, path], { env });
    const [ours, theirs] = [goListing(assembly.stdout), listing.stderr].map(functionsIn);
    const lines = readFileSync(path, "utf8").split("\n");
    const shown = new Set<string>();
    for (const name of missed.map((line) => functionAround(lines, line))) {
      const [own, rival] = [ours.get(name), theirs.get(name)];
      if (!own || !rival) this.unknown++;
      else if (costOf(own) <= costOf(rival)) this.noWorse++;
      else {
        this.worse++;
        if (isVerbose && !shown.has(name))
          console.log(`${basename(path)} v${level} ${name}: ${costOf(own)}, gc ${costOf(rival)}`);
        shown.add(name);
      }
    }
  }

  row(title: string): string {
    const { patterns, noWorse, worse, unknown } = this;
    const met = patterns - noWorse - worse - unknown;
    return `| ${[title, patterns, met, noWorse, worse, unknown].join(" | ")} |`;
  }
}

async function scoreAssembly(path: string, score: Score): Promise<void> {
  const text = readFileSync(path, "utf8");
  const expectations = readExpectations(text);
  if (expectations.length === 0) return;
  const flags: string[] = /^\/\/ asmcheck.*/.exec(text)?.[0].match(/-[NlB]\b/g) ?? [];
  for (const level of targetLevels(text)) {
    const env = { GOAMD64: `v${level}` };
    const compiled = await run(gominic, ["compile", "-S", ...flags, path], { env });
    if (compiled.failed) return console.error(`left out: ${compiled.stderr.split("\n")[0]}`);
    score.patterns += expectations.filter((each) => (each.level ?? 1) === level).length;
    const missed = checkAssembly(text, compiled.stdout, path, level).map(({ line }) => line);
    await score.addMisses(path, level, flags, missed);
  }
}

async function scoreMessages(path: string): Promise<Score> {
  const score = new Score();
  const lines = readFileSync(path, "utf8").split("\n");
  score.patterns = lines.flatMap((text, at) => patternsOn(text, at + 1, path)).length;
  const { stderr } = await run(gominic, ["errorcheck", path]);
  const missed = [...stderr.matchAll(/:(\d+): no diagnostic matches/g)].map(([, at]) => Number(at));
  await score.addMisses(path, 1, [], missed);
  return score;
}

program.argument("[regexp]", "which files", "").option("-v", "list the costlier functions").parse();
const isVerbose = program.opts<{ v?: boolean }>().v;
const isWanted = (name: string): boolean =>
  new RegExp(program.processedArgs[0] as string).test(name);
const tests = join((await execa("go", ["env", "GOROOT"])).stdout, "test");

const codegen = new Score();
for (const name of readdirSync(join(tests, "codegen"))) {
  if (name.endsWith(".go") && isWanted(name))
    await scoreAssembly(join(tests, "codegen", name), codegen);
}
const rows = [codegen.row("codegen")];
for (const name of ["prove.go", "loopbce.go", "checkbce.go"].filter(isWanted))
  rows.push((await scoreMessages(join(tests, name))).row(name));
console.log("| Tests | Patterns | Met | Missed, no costlier | Missed, costlier | Not compared |");
console.log(`| --- | --: | --: | --: | --: | --: |\n${rows.join("\n")}`);
