/**
 * Runs the single-file tests of an installed Go distribution in place, prints three pass rates, and
 * fails when a test fails that conformance-failures.txt does not list.
 *
 *   tsx scripts/conformance.ts [--flags='-N -l'] [--only REGEXP] [--jobs N] [run|compile|reject...]
 */
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { execa } from "execa";
import { buildTags } from "../src/driver/load/files.js";
import { findGoroot } from "../src/driver/load/goroot.js";
import { readHeader } from "../src/driver/load/header.js";
import { holds, parseConstraint } from "../src/syntax/constraint.js";

const DIRECTORIES = ["", "abi", "chan", "fixedbugs", "interface", "ken", "syntax", "typeparam"];
const KIND_BY_ACTION: Record<string, string> = {
  run: "run",
  compile: "compile",
  errorcheck: "reject",
};
/** Tests with these imports need cgo, the go command or gc's internals. */
const OUT_OF_SCOPE =
  /^(C|plugin|os\/exec|syscall\/js|runtime\/(cgo|pprof|trace)|net(\/.*)?|go\/.*|(.*\/)?internal\/.*)$/;

const gominic = fileURLToPath(new URL("../bin/gominic", import.meta.url));
const options = program
  .argument("[kinds...]", "which tests", Object.values(KIND_BY_ACTION))
  .option("--flags <flags>", "more flags for gominic", "")
  .option("--only <regexp>", "only tests whose path matches", "")
  .option("--jobs <count>", "tests to run at once", `${availableParallelism()}`)
  .parse()
  .opts<{ flags: string; only: string; jobs: string }>();
const flags = options.flags.split(/\s+/).filter(Boolean);

function kindOf(path: string): string | undefined {
  const bytes = readFileSync(path);
  const { constraint = "gc", imports } = readHeader(bytes);
  const tags = buildTags([], 1);
  const parsed = parseConstraint(constraint);
  if (!parsed || !holds(parsed, (tag) => tags.has(tag))) return undefined;
  if (imports.some((each) => OUT_OF_SCOPE.test(each.path))) return undefined;
  return KIND_BY_ACTION[/^\/\/(?!go:build| \+build)(.*)/m.exec(bytes.toString())?.[1].trim() ?? ""];
}

async function inDirectoryOf(
  path: string,
  command: string,
  args: string[],
): Promise<{ status: string; output: string }> {
  // One pipe for both streams keeps their order.
  const result = await execa("sh", ["-c", 'exec "$@" 2>&1', "sh", command, ...args], {
    cwd: dirname(path),
    env: { GOOS: "linux", GOARCH: "amd64" },
    stdin: "ignore",
    reject: false,
    stripFinalNewline: false,
    timeout: 120_000,
    killSignal: "SIGKILL",
  });
  return {
    status: result.timedOut ? "timeout" : `${result.signal ?? result.exitCode}`,
    output: result.stdout,
  };
}

async function failureToRun(path: string): Promise<string | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), "gominic-conformance-"));
  try {
    const executable = join(scratch, "program");
    const built = await inDirectoryOf(path, gominic, [
      "build",
      ...flags,
      "-o",
      executable,
      basename(path),
    ]);
    if (built.status !== "0") return `not built (${built.status}): ${built.output}`;
    const { status, output } = await inDirectoryOf(path, executable, []);
    const expectedPath = path.replace(/\.go$/, ".out");
    const expected = existsSync(expectedPath) ? readFileSync(expectedPath, "utf8") : "";
    return status === "0" && output === expected ? undefined : `status ${status}: ${output}`;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function failureOf(kind: string, path: string): Promise<string | undefined> {
  if (kind === "run") return failureToRun(path);
  const { status, output } = await inDirectoryOf(path, gominic, [
    "compile",
    ...flags,
    "-e",
    basename(path),
  ]);
  if (status !== (kind === "compile" ? "0" : "1")) return `status ${status}: ${output}`;
  if (kind === "compile") return undefined;
  const marked = readFileSync(path, "utf8")
    .split("\n")
    .flatMap((line, index) =>
      /\/\/ (GC_)?ERROR +["`]/.test(line) && !line.includes("////") ? [index + 1] : [],
    );
  const reported = [...output.matchAll(/^(\S+?):(\d+)/gm)]
    .filter(([, file]) => basename(file) === basename(path))
    .map(([, , line]) => Number(line));
  const missed = marked.filter((line) => !reported.includes(line));
  const extra = reported.filter((line) => !marked.includes(line));
  return missed.length + extra.length > 0
    ? `missed lines [${missed}], extra lines [${extra}]`
    : undefined;
}

const { sources, problem } = findGoroot();
if (problem !== undefined) program.error(`conformance: ${problem}`);
const testRoot = join(sources ?? "", "..", "test");
const knownList = readFileSync(new URL("conformance-failures.txt", import.meta.url), "utf8");
const known = new Set(knownList.match(/^\S+\.go/gm));
const tests = DIRECTORIES.flatMap((directory) =>
  readdirSync(join(testRoot, directory)).map((name) => join(directory, name)),
)
  .filter((name) => name.endsWith(".go") && new RegExp(options.only).test(name))
  .map((name) => ({ name, kind: kindOf(join(testRoot, name)) }));

const rates: string[] = [];
for (const kind of program.processedArgs[0] as string[]) {
  const names = tests.filter((test) => test.kind === kind).map(({ name }) => name);
  const queue = names.values();
  let passed = 0;
  const work = async (): Promise<void> => {
    for (const name of queue) {
      const failure = await failureOf(kind, join(testRoot, name));
      if (failure === undefined) passed++;
      if (failure === undefined && known.has(name)) console.log(`now passes: ${name}`);
      if (failure === undefined || known.has(name)) continue;
      console.log(`NEW FAILURE ${name}: ${failure.replace(/\s+/g, " ").slice(0, 200)}`);
      process.exitCode = 1;
    }
  };
  await Promise.all(Array.from({ length: Number(options.jobs) }, work));
  if (names.length > 0)
    rates.push(
      `${kind}: ${passed} of ${names.length} (${((100 * passed) / names.length).toFixed(1)}%)`,
    );
}
console.log(rates.join("\n"));
