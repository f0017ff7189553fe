/** The programs in the `test` folder of a Go distribution, read in place. */
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { findGoroot } from "../../src/driver/load/goroot.js";
import { buildTags } from "../../src/driver/load/tags.js";
import { readHeader } from "../../src/driver/load/header.js";
import { holds, parseConstraint } from "../../src/syntax/constraint.js";
import { compareLines } from "./lines.js";

const DIRECTORIES = ["", "abi", "chan", "fixedbugs", "interface", "ken", "syntax", "typeparam"];
const KIND_BY_ACTION: Record<string, string> = {
  run: "run",
  compile: "compile",
  errorcheck: "reject",
  rundir: "packages",
  compiledir: "packages",
  runoutput: "generated",
};
export const goTestKinds = [...new Set(Object.values(KIND_BY_ACTION))];

/** Tests with these imports need cgo, the go command or gc's internals. */
const OUT_OF_SCOPE =
  /^(C|plugin|os\/exec|syscall\/js|runtime\/(cgo|pprof|trace)|net(\/.*)?|go\/.*|(.*\/)?internal\/.*)$/;

const gominic = fileURLToPath(new URL("../../bin/gominic", import.meta.url));

/** What a test gives when gc fails it too, in the form that it is given here. */
export const NOT_COUNTED = "not counted";

function actionOf(path: string): string {
  return /^\/\/(?!go:build| \+build)(.*)/m.exec(readFileSync(path, "utf8"))?.[1].trim() ?? "";
}

function isInScope(path: string): boolean {
  const { constraint = "gc", imports } = readHeader(readFileSync(path));
  const tags = buildTags(findGoroot(), [], 1);
  const parsed = parseConstraint(constraint);
  if (!parsed || !holds(parsed, (tag) => tags.has(tag))) return false;
  return !imports.some((each) => OUT_OF_SCOPE.test(each.path));
}

export function goTestsOf(testRoot: string, kind: string): string[] {
  return DIRECTORIES.flatMap((directory) =>
    readdirSync(join(testRoot, directory)).map((name) => join(directory, name)),
  ).filter((name) => {
    const path = join(testRoot, name);
    return name.endsWith(".go") && KIND_BY_ACTION[actionOf(path)] === kind && isInScope(path);
  });
}

async function execute(
  cwd: string,
  command: string[],
): Promise<{ status: string; output: string }> {
  // One pipe for both streams keeps their order.
  const result = await execa("sh", ["-c", 'exec "$@" 2>&1', "sh", ...command], {
    cwd,
    env: { GOOS: "linux", GOARCH: "amd64" },
    stdin: "ignore",
    encoding: "buffer",
    reject: false,
    stripFinalNewline: false,
    timeout: 180_000,
    killSignal: "SIGKILL",
  });
  return {
    status: result.timedOut ? "timeout" : `${result.signal ?? result.exitCode}`,
    output: Buffer.from(result.stdout).toString("latin1"),
  };
}

/** One test, and a folder that lasts as long as it runs. */
class Attempt {
  constructor(
    private readonly path: string,
    private readonly flags: string[],
    private readonly scratch: string,
  ) {}

  private get build(): string[] {
    return [gominic, "build", ...this.flags];
  }

  /** Builds `target` in `cwd`, and runs it beside the test. */
  private async outputOf(build: string[], cwd: string, target: string): Promise<string | Error> {
    const executable = join(this.scratch, "program");
    const built = await execute(cwd, [...build, "-o", executable, target]);
    if (built.status !== "0") return new Error(`not built (${built.status}): ${built.output}`);
    const { status, output } = await execute(dirname(this.path), [executable]);
    return status === "0" ? output : new Error(`status ${status}: ${output}`);
  }

  async run(
    build = this.build,
    cwd = dirname(this.path),
    target = basename(this.path),
  ): Promise<string | undefined> {
    const output = await this.outputOf(build, cwd, target);
    if (output instanceof Error) return output.message;
    const expectedPath = this.path.replace(/\.go$/, ".out");
    const expected = existsSync(expectedPath) ? readFileSync(expectedPath, "latin1") : "";
    return output === expected ? undefined : `wrong output: ${output}`;
  }

  /** The test prints a program, which must run too. */
  async generated(): Promise<string | undefined> {
    const source = await this.outputOf(this.build, dirname(this.path), basename(this.path));
    if (source instanceof Error) return `the generator: ${source.message}`;
    writeFileSync(join(this.scratch, "generated.go"), source, "latin1");
    return this.run(this.build, this.scratch, "generated.go");
  }

  /** Gives each package of the test's folder a folder of its own, named as its importers name it. */
  private layOutModule(): string {
    const [sources, module] = [this.path.replace(/\.go$/, ".dir"), join(this.scratch, "module")];
    const folders = new Map([["main", "main"]]);
    for (const name of readdirSync(sources)
      .filter((each) => each.endsWith(".go"))
      .sort()) {
      const text = readFileSync(join(sources, name), "latin1");
      const packageName = /^package (\w+)/m.exec(text)?.[1] ?? "";
      if (!folders.has(packageName)) folders.set(packageName, basename(name, ".go"));
      const folder = join(module, folders.get(packageName)!);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, name), text.replaceAll('"./', '"test/'), "latin1");
    }
    writeFileSync(join(module, "go.mod"), "module test\n\ngo 1.26\n");
    return module;
  }

  async packages(): Promise<string | undefined> {
    const module = this.layOutModule();
    const failureUnder = async (build: string[]): Promise<string | undefined> => {
      if (actionOf(this.path) === "rundir") return this.run(build, module, "./main");
      const { status, output } = await execute(module, [...build, "./..."]);
      return status === "0" ? undefined : `not built (${status}): ${output}`;
    };
    const failure = await failureUnder(this.build);
    return failure && (await failureUnder(["go", "build"])) ? NOT_COUNTED : failure;
  }

  async compile(isRefused: boolean): Promise<string | undefined> {
    const name = basename(this.path);
    const command = [gominic, "compile", ...this.flags, "-e", name];
    const { status, output } = await execute(dirname(this.path), command);
    if (status !== (isRefused ? "1" : "0")) return `status ${status}: ${output}`;
    if (!isRefused) return undefined;
    const marked = readFileSync(this.path, "utf8")
      .split("\n")
      .flatMap((line, index) =>
        /\/\/ (GC_)?ERROR +["`]/.test(line) && !line.includes("////") ? [index + 1] : [],
      );
    const reported = [...output.matchAll(/^(\S+?):(\d+)\S*(.*)/gm)]
      .filter(([, file]) => basename(file) === name)
      .map(([, , line, message]) => ({ line: Number(line), message }));
    return compareLines(marked, reported);
  }
}

export async function failureOfGoTest(
  kind: string,
  path: string,
  flags: string[],
): Promise<string | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), "gominic-conformance-"));
  const attempt = new Attempt(path, flags, scratch);
  try {
    if (kind === "run" || kind === "generated" || kind === "packages") return await attempt[kind]();
    return await attempt.compile(kind === "reject");
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
