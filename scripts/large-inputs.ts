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
import { type Input, inputs, programOf } from "../test/limits/large-inputs.js";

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
  writeFileSync(join(cwd, "x.go"), programOf(input, size));
  const before = childSeconds();
  const build = execa(gominic, ["build", "x.go"], { cwd, reject: false, timeout: 600_000 });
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
