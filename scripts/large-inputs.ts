/**
 * Builds and runs large generated programs at their usual size and at ten times that, and prints
 * the processor time and peak memory of each build.
 *
 *   tsx scripts/large-inputs.ts [--scales 1,10] [NAME...]
 */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { execa } from "execa";

interface Input {
  size: number;
  /** Declarations that define `f(x int) int`. */
  generate(size: number): string;
  /** What `f(1)` gives. */
  expected(size: number): number;
}

function repeat(count: number, piece: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => piece(index)).join("");
}

const inputs: Record<string, Input> = {
  table: {
    size: 300_000,
    generate: (n) =>
      `var t = []int32{${repeat(n, (i) => `${i},${i % 10 ? "" : "\n"}`)}}\nfunc f(x int) int { return int(t[len(t)-x]) }`,
    expected: (n) => n - 1,
  },
  sum: {
    size: 10_000,
    generate: (n) => `func f(x int) int { return 0${repeat(n, (i) => ` + x*${i}`)} }`,
    expected: (n) => (n * (n - 1)) / 2,
  },
  parentheses: {
    size: 500,
    generate: (n) => `func f(x int) int { return ${"(x + ".repeat(n)}0${")".repeat(n)} }`,
    expected: (n) => n,
  },
  switch: {
    size: 5000,
    generate: (n) =>
      `func f(x int) int {\nswitch x * 21 {\n${repeat(n, (i) => `case ${i * 7}:\nx += ${i}\n`)}}\nreturn x\n}`,
    expected: () => 4,
  },
  elseif: {
    size: 2000,
    generate: (n) =>
      `func f(x int) int {\n${repeat(n, (i) => `if x == ${n - i} {\nx += ${i}\n} else `)}{}\nreturn x\n}`,
    expected: (n) => n,
  },
  function: {
    size: 20_000,
    generate: (n) =>
      `var s = make([]int, 8)\nfunc f(x int) int {\ny := 0\n${repeat(n / 4, (i) => `if s[${i % 8}] >= 0 {\ny += x\n}\ns[x] += ${i % 5}\n`)}return y\n}`,
    expected: (n) => n / 4,
  },
  functions: {
    size: 10_000,
    generate: (n) =>
      `func f(x int) int { return f0([]int{x}) }\nfunc f${n / 10}(s []int) int { return 0 }\n` +
      repeat(
        n / 10,
        (i) =>
          `func f${i}(s []int) int {\nt := 0\nfor i, v := range s {\nif v > ${i + 1} {\ns[i] = v / 2\n}\nt += v\n}\nreturn t + f${i + 1}(s)\n}\n`,
      ),
    expected: (n) => n / 10,
  },
  string: {
    size: 10_000_000,
    generate: (n) =>
      `var s = "${"abcdefghi\\n".repeat(n / 10)}"\nfunc f(x int) int { return len(s) + int(s[x]) }`,
    expected: (n) => n + 98,
  },
};

const gominic = fileURLToPath(new URL("../bin/gominic", import.meta.url));

function peakMegabytes(pid: number | undefined): number {
  try {
    return (
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024
    );
  } catch {
    return 0;
  }
}

/** The time of all the children that have ended. */
function childSeconds(): number {
  const [user, system] = readFileSync("/proc/self/stat", "utf8")
    .split(") ")[1]
    .split(" ")
    .slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

async function measure(cwd: string, input: Input, size: number): Promise<string> {
  writeFileSync(
    join(cwd, "x.go"),
    `package main\nvar one = 1\nfunc main() { one *= one; print(f(one)) }\n${input.generate(size)}\n`,
  );
  const before = childSeconds();
  const build = execa(gominic, ["build", "x.go"], { cwd, reject: false, timeout: 300_000 });
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, peakMegabytes(build.pid))), 50);
  const built = await build;
  clearInterval(watch);
  const figures = `${(childSeconds() - before).toFixed(1).padStart(7)} s${peak.toFixed(0).padStart(6)} MB`;
  const { stderr } = built.failed ? built : await execa("./x", { cwd, reject: false });
  if (stderr === `${input.expected(size)}`) return figures;
  process.exitCode = 1;
  return `${figures}  FAILED: ${built.timedOut ? "timed out" : stderr.slice(0, 200)}`;
}

const { scales } = program
  .argument("[names...]", "which programs", Object.keys(inputs))
  .option("--scales <list>", "multiples of the usual size", "1,10")
  .parse()
  .opts<{ scales: string }>();
const scratch = mkdtempSync(join(tmpdir(), "gominic-large-"));
try {
  await measure(scratch, inputs.sum, 1); // fills the cache
  for (const name of program.processedArgs[0] as string[]) {
    for (const size of scales.split(",").map((scale) => inputs[name].size * Number(scale))) {
      console.log(
        `${name.padEnd(12)}${`${size}`.padStart(10)}${await measure(scratch, inputs[name], size)}`,
      );
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
