import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { hasGo, project, root, run } from "./support/gominic.js";

const readme = readFileSync(join(root, "README.md"), "utf8");

test("the README's opening example prints what it shows", async () => {
  const [, transcript] = /```console\n(.*?)```/s.exec(readme)!;
  const cwd = project();
  cpSync(join(root, "examples"), cwd, { recursive: true });
  const steps = transcript.split(/^\$ /m).slice(1);
  expect(steps).toHaveLength(3);
  for (const step of steps) {
    const [command, ...output] = step.split("\n");
    const env = { PATH: `${join(root, "bin")}:${process.env.PATH}` };
    const result = await run("sh", ["-c", command], { cwd, env });
    expect(result.stdout + result.stderr, command).toBe(output.join("\n"));
  }
});

/** Runs commands as written, in a small module. Benchmarks take one turn, and benchstat is `cat`. */
async function runInModule(commands: string[]) {
  const cwd = project({
    "go.mod": "module m\n\ngo 1.26\n",
    "m.go": "package main\n\nfunc main() {}\n",
    "m_test.go":
      'package main\n\nimport "testing"\n\nfunc BenchmarkMain(b *testing.B) { main() }\n',
    "cmd/x/x.go": "package main\n\nfunc main() {}\n",
  });
  const env = { PATH: `${join(root, "bin")}:${process.env.PATH}`, GOFLAGS: "-benchtime=1x" };
  const script = ['benchstat() { cat "$@"; }', ...commands].join("\n");
  const { exitCode, stdout, stderr } = await run("sh", ["-ec", script], { cwd, env });
  expect([exitCode, stderr.replace(/^wrote .*\n/m, "")]).toEqual([0, ""]);
  return { stdout, files: readdirSync(cwd) };
}

test("the commands in the README's sentences work", async () => {
  const commands = [...readme.matchAll(/`(gominic \w+ [^`]+)`/g)].map(([, command]) => command);
  const { stdout, files } = await runInModule(commands);
  expect(stdout).toMatch(/^ok +\tm\t/m);
  expect(files).toEqual(expect.arrayContaining(["x", "report.html"]));
});

test.skipIf(!hasGo)("the README's comparison of benchmarks gives ten results of each", async () => {
  const [, block] = /```sh\n(go test .*?)```/s.exec(readme)!;
  const { stdout } = await runInModule([block]);
  expect(stdout.match(/^BenchmarkMain\S*\s+1\s+[\d.]+ ns\/op$/gm)).toHaveLength(20);
});

test("the README's make demo runs the example", async () => {
  const [command] = /^make demo.*/m.exec(readme)!;
  const { exitCode, stdout } = await run("sh", ["-c", command]);
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/^\d+ dist\/wordfreq$/m)]);
});

test("the manual's links lead somewhere", () => {
  const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  const broken = ["README.md", ...pages.map((name) => join("docs", name))].flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/\]\(([\w./-]+\.(?:md|png|svg))[)#]/g)]
      .map(([, target]) => join(dirname(page), target))
      .filter((target) => !existsSync(join(root, target))),
  );
  expect(broken).toEqual([]);
});
