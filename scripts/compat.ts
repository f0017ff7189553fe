/**
 * Runs the tests of the modules that compat/go.mod requires, unchanged, from Go's module cache.
 * Then times their own benchmarks beside gc's builds: interleaved, and the best of several rounds.
 *
 *   tsx scripts/compat.ts [REGEXP]
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

/** `benchmarks` leaves out those that take minutes or only repeat another. */
const MODULES = [
  { path: "github.com/google/btree", benchmarks: "(Insert|Get|Delete|Ascend|Seek)G$" },
  {
    path: "github.com/Masterminds/semver/v3",
    benchmarks: "(NewConstraint|CheckVersion|NewVersion)(Union|Meta)$",
  },
  {
    path: "github.com/shopspring/decimal",
    benchmarks: "_(NewFromString|Cmp|RoundCash_Five|ExpTaylor)$",
  },
  { path: "github.com/tidwall/gjson", benchmarks: "." },
  { path: "github.com/yuin/goldmark", benchmarks: "." },
];
const ROUNDS = 3;

const gominic = fileURLToPath(new URL("../bin/gominic", import.meta.url));
const inCompat = execa({ cwd: fileURLToPath(new URL("../compat", import.meta.url)) });

/** Lowers each benchmark's best time in `best`. */
async function timeBenchmarks(
  executable: string,
  cwd: string,
  pattern: string,
  best: Map<string, number>,
): Promise<void> {
  const { stdout } = await execa(
    executable,
    ["-test.run=^$", `-test.bench=${pattern}`, "-test.benchtime=200ms"],
    { cwd },
  );
  for (const [, name, nanoseconds] of stdout.matchAll(
    /^Benchmark(\S+)\s+\d+\s+([\d.]+) ns\/op/gm,
  )) {
    best.set(name, Math.min(best.get(name) ?? Infinity, Number(nanoseconds)));
  }
}

async function compare(path: string, pattern: string, scratch: string): Promise<void> {
  const { stdout: directory } = await inCompat("go", ["list", "-f", "{{.Dir}}", path]);
  const [ours, theirs] = [gominic, "go"].map((tool, index) => ({
    tool,
    executable: join(scratch, `${index}.test`),
    best: new Map<string, number>(),
  }));
  // With purego both compile the same Go code, and neither runs hand-written assembly.
  for (const { tool, executable } of [ours, theirs])
    await inCompat(tool, ["test", "-c", "-tags=purego", "-o", executable, path]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { executable, best } of [ours, theirs])
      await timeBenchmarks(executable, directory, pattern, best);
  }
  for (const [name, time] of ours.best) {
    console.log(`\t${(time / (theirs.best.get(name) ?? NaN)).toFixed(2)} of gc's time\t${name}`);
  }
}

await inCompat("go", ["mod", "download"], { stderr: "inherit" });
const scratch = mkdtempSync(join(tmpdir(), "gominic-compat-"));
try {
  for (const { path, benchmarks } of MODULES.filter((module) =>
    new RegExp(process.argv[2] ?? "").test(module.path),
  )) {
    const tested = await inCompat(gominic, ["test", `${path}/...`], {
      reject: false,
      stdio: "inherit",
    });
    if (tested.failed) process.exitCode = 1;
    else await compare(path, benchmarks, scratch);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
