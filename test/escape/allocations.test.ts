import { join } from "node:path";
import { expect, test } from "vitest";
import { gominic, project, run } from "../support/gominic.js";

async function buildAndRun(args: string[], cwd?: string) {
  const executable = join(project(), "program");
  const built = await gominic(["build", "-o", executable, ...args], cwd ? { cwd } : {});
  expect(built.exitCode, built.stderr).toBe(0);
  return run(executable, []);
}

test("optimized code allocates no more than expected", async () => {
  const { stdout, stderr, exitCode } = await buildAndRun(["testdata/escape/counts.go"]);
  expect({ stdout, stderr, exitCode }).toEqual({ stdout: "", stderr: "", exitCode: 0 });
});

// C functions that break their promises stand in for a mistake of the analysis.
const liars = `
long *kept;
void keep(long *p) { kept = p; }
long fetch(void) { return *kept; }
void spoil(char *data) { data[0]++; }
`;

function buildWithLiars(body: string) {
  const source = `package main

//go:noescape
func keep(p *int)

func fetch() int

//go:noescape
//go:readonly data
func spoil(data []byte)

var text = string(make([]byte, 100))

//go:noinline
func lend() { n := 1; keep(&n) }

func main() { ${body} }
`;
  const directory = project({ "main.go": source, "liars.c": liars });
  return buildAndRun(["-d=escape/verify", "main.go", "liars.c"], directory);
}

test("-d=escape/verify poisons a frame that has returned", async () => {
  const { stderr } = await buildWithLiars("lend(); println(uint(fetch()) == 0xdbdbdbdbdbdbdbdb)");
  expect(stderr).toBe("true\n");
});

test("-d=escape/verify catches a write to a shared string", async () => {
  const { stderr, exitCode } = await buildWithLiars("spoil([]byte(text))");
  expect(stderr).toContain("fatal error: shared bytes of a string have changed");
  expect(exitCode).toBe(2);
});
