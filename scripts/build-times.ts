/** Times builds in turn with `go build`, and prints the tables of docs/performance.md. */
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { inputs, programOf } from "../test/limits/large-inputs.js";

const ROUNDS = 3;
const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const compilers = [inProject("bin/gominic"), "go"];
const hello = readFileSync(inProject("examples/hello.go"), "utf8");

/** Programs of bench/apps, each with a package that most of its library imports. */
const lowPackages: Record<string, string> = {
  markdown: "github.com/yuin/goldmark/util",
  lua: "github.com/yuin/gopher-lua/ast",
};

const scratch = mkdtempSync(join(tmpdir(), "gominic-build-times-"));
const cwd = join(scratch, "apps");

/** Prints a row with the best times. `edit` comes before each round. */
async function time(
  step: string,
  target: string,
  caches: string,
  edit?: (round: number) => void,
): Promise<void> {
  const env = { GOCACHE: join(caches, "go"), GOMINICCACHE: join(caches, "gominic") };
  const best = compilers.map(() => Infinity);
  for (let round = 1; round <= (edit ? ROUNDS : 1); round++) {
    edit?.(round);
    for (const [index, compiler] of compilers.entries()) {
      const args = ["build", "-o", `out${index}`, target];
      best[index] = Math.min(best[index], (await execa(compiler, args, { cwd, env })).durationMs);
    }
  }
  const seconds = best.map((milliseconds) => `${(milliseconds / 1000).toFixed(2)} s`);
  console.log(`| ${step} | ${seconds.join(" | ")} | ${(best[0] / best[1]).toFixed(2)} |`);
}

/** Changes the body of a function that cannot be inlined. */
function editIn(directory: string, name: string): (round: number) => void {
  return (round) =>
    writeFileSync(
      join(cwd, directory, "a_edited.go"),
      `package ${name}
var Edited []string
//go:noinline
func Edit(word string) { Edited = append(Edited, word+"${"x".repeat(round)}") }`,
    );
}

function editFile(source: string): (round: number) => void {
  return (round) =>
    writeFileSync(join(cwd, "x.go"), `${source}\nfunc init() { print(${round}) }\n`);
}

try {
  cpSync(inProject("bench/apps"), cwd, { recursive: true });
  await execa("go", ["mod", "vendor"], { cwd });
  console.log("| Build | gominic | go | Ratio |\n| --- | --: | --: | --: |");
  for (const [program, low] of Object.entries(lowPackages)) {
    const [target, caches] = [`./${program}`, join(scratch, program)];
    const editBody = editIn(`vendor/${low}`, basename(low));
    editBody(0);
    editFile(hello)(0);
    await time("hello, with an empty cache", "x.go", caches);
    await time(`${program}, with the cache that hello left`, target, caches);
    await time(`${program}, unchanged`, target, caches, () => undefined);
    await time(
      `${program}, after an edit in package main`,
      target,
      caches,
      editIn(program, "main"),
    );
    await time(`${program}, after an edit in ${basename(low)}`, target, caches, editBody);
  }
  const caches = join(scratch, "lua");
  await time("hello, after an edit", "x.go", caches, editFile(hello));
  const long = programOf(inputs.functions, 10_000);
  await time("a file of 10,000 lines, after an edit", "x.go", caches, editFile(long));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
