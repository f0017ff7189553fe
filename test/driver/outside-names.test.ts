import { expect, test } from "vitest";
import { gominic, project } from "../support/gominic.js";

function runModule(library: string, main: string) {
  const cwd = project({
    "go.mod": "module m\ngo 1.26\n",
    "p/p.go": `package p\nimport _ "unsafe"\n${library}\n`,
    "main.go": `package main\nimport "m/p"\n${main}\n`,
  });
  return gominic(["run", "."], { cwd });
}

test("a variable of main is no constant when another package links to it", async () => {
  const { stderr } = await runModule(
    "//go:linkname v main.counter\nvar v int\n//go:noinline\nfunc Bump() { v++ }",
    "var counter = 5\nfunc main() { p.Bump(); println(counter) }",
  );
  expect(stderr).toBe("6\n");
});

test.for([
  ["links to it", "//go:linkname hook main.unused\nfunc hook() int", "func unused() int"],
  [
    "is given it",
    "//go:linkname hook\nfunc hook() int",
    'import _ "unsafe"\n//go:linkname unused m/p.hook\nfunc unused() int',
  ],
])("a function that main never calls is kept when another package %s", async ([, hook, unused]) => {
  const { stderr } = await runModule(
    `${hook}\n//go:noinline\nfunc Call() int { return hook() }`,
    `${unused} { return 7 }\nfunc main() { println(p.Call()) }`,
  );
  expect(stderr).toBe("7\n");
});

const unreachable = `package main
type T struct{}
//go:noinline
func (T) Method() int { return viaMethod() }
//go:noinline
func viaMethod() int { return 1 }
func viaTable() int { return 2 }
func viaValue() int { return 3 }
func never() int { return 4 }
var table = []func() int{viaTable}
var boxed interface{ Method() int }
var value func() int
func init() { boxed, value = T{}, viaValue }
func main() { println(boxed.Method(), table[0](), value()) }
`;

test("functions that only data or values lead to are kept", async () => {
  const cwd = project({ "x.go": unreachable });
  expect((await gominic(["run", "x.go"], { cwd })).stderr).toBe("1 2 3\n");
});

test("-S shows a function that never runs", async () => {
  const cwd = project({ "x.go": unreachable });
  expect((await gominic(["build", "-S", "x.go"], { cwd })).stdout).toContain("main.never:");
});

test.for([
  ["gopark", "that we lack"],
  ["newproc", "that ours only shares a name with"],
])("a link to gc's runtime.%s, %s, is refused by name", async ([name]) => {
  const source = `package main\nimport _ "unsafe"\n//go:linkname f runtime.${name}\nfunc f()\n`;
  const cwd = project({ "x.go": `${source}func main() { f() }\n` });
  const { stderr, exitCode } = await gominic(["build", "x.go"], { cwd });
  expect(stderr).toContain(`\truntime.${name} (private to gc;`);
  expect(exitCode).toBe(1);
});
