/** What is refused in C and assembly files. testdata/runtime/foreign.go has what works. */
import { expect, test } from "vitest";
import { gominic, project } from "../support/gominic.js";

test.for([
  ["f.c", "static __thread long n; long f(void) { return ++n; }", "f.c: n is thread-local"],
  ["f.s", '.section .tbss,"awT"\nn: .zero 8\n.text\n.globl f\nf: ret\n', "n is thread-local"],
  [
    "f.c",
    '__attribute__((target_clones("avx2", "default"))) long f(void) { return 1; }',
    "f is an indirect function",
  ],
  [
    "f.c",
    "struct S { long a[3]; }; long f(struct S s) { return s.a[0]; }",
    "parameter 1 of f takes 32 bytes in Go and 24 in C",
  ],
])("%s is refused (%#)", async ([name, source, message]) => {
  const main = "package main\nfunc f([4]int) int\nfunc main() { println(f([4]int{})) }\n";
  const cwd = project({ "main.go": main, [name]: source });
  const result = await gominic(["build", "main.go", name], { cwd });
  expect(result.stderr).toContain(message);
  expect(result.exitCode).toBe(1);
});
