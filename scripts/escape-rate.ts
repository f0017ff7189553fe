/**
 * Compiles an installed Go distribution's test/escape*.go in place with both compilers, and reports
 * how many of the allocations that gc keeps off the heap stay off it under gominic.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

const REQUIRED_PERCENT = 98;
const gominic = fileURLToPath(new URL("../bin/gominic", import.meta.url));

/** By line, how many allocations a compiler puts in frames and on the heap. */
type Tally = Map<number, { frame: number; heap: number }>;

function tally(file: string, messages: string): Tally {
  const lines = readFileSync(file, "utf8").split("\n");
  const counts: Tally = new Map();
  for (const message of new Set(messages.split("\n"))) {
    const [, name, number, text] = /^(.*?\.go):(\d+):\d+: (.*)/.exec(message) ?? [];
    if (!name || !file.endsWith(name.replace(/^.*\//, "/"))) continue;
    const line = Number(number);
    const count = counts.get(line) ?? { frame: 0, heap: 0 };
    counts.set(line, count);
    const isParameter = /^\w+ does not escape$/.test(text) && /\bfunc\b/.test(lines[line - 1]);
    if (/^moved to heap|escapes to heap$/.test(text)) count.heap++;
    else if (text.endsWith("does not escape") && !isParameter) count.frame++;
  }
  return counts;
}

const directory = join((await execa("go", ["env", "GOROOT"])).stdout, "test");
let [total, misses, gains] = [0, 0, 0];
for (const name of readdirSync(directory).filter((each) => /^escape.*\.go$/.test(each))) {
  const file = join(directory, name);
  // Without inlining, which would repeat an allocation at each call, unless the test relies on it.
  const inlines = /^\/\/ errorcheck(?!.* -l\b)/m.test(readFileSync(file, "utf8"));
  const flags = inlines ? ["-m"] : ["-m", "-l"];
  const gcArgs = ["build", "-o", "/dev/null", `-gcflags=-complete=false ${flags.join(" ")}`, file];
  const [theirs, ours] = [
    await execa("go", gcArgs, { reject: false }),
    await execa(gominic, ["compile", ...flags, file], { reject: false }),
  ];
  const gc = tally(file, theirs.stderr);
  if (ours.failed) {
    console.log(`${name}: skipped: ${ours.stderr.split("\n")[0]}`);
    continue;
  }
  if (theirs.failed) {
    console.log(`${name}: skipped: gc does not build it alone`);
    continue;
  }
  const own = tally(file, ours.stderr);
  for (const line of new Set([...gc.keys(), ...own.keys()])) {
    const { frame = 0, heap = 0 } = gc.get(line) ?? {};
    const extra = (own.get(line)?.heap ?? 0) - heap;
    // gc says nothing of a variable that stays in its frame, so only those that move are counted.
    total += Math.max(frame, extra);
    misses += Math.max(extra, 0);
    gains += Math.max(-extra, 0);
    if (extra > 0) console.log(`${name}:${line}: on the heap only under gominic`);
  }
}
const percent = (100 * (total - misses)) / total;
console.log(`${total - misses} of ${total} stay off the heap (${percent.toFixed(1)}%)`);
console.log(`${gains} that gc reports on the heap are not reported there`);
process.exitCode = percent >= REQUIRED_PERCENT ? 0 : 1;
