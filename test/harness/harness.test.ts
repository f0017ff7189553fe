import { expect, test } from "vitest";
import { checkAssembly, targetLevels } from "../../src/harness/asmcheck.js";
import { gominic, project } from "../support/gominic.js";

const assembly =
  '.file 1 "/x.go"\n.file 2 "/other.go"\n.loc 1 2\n\taddq $8, %rax\n.L1:\n\taddq %rcx, %rax\n.loc 2 2\n\tcall f';
const missesOf = (text: string) =>
  checkAssembly(text, assembly, "/x.go", 1).map(({ problem }) => problem);

test("patterns apply to their own line or to the next line of code", () => {
  expect(missesOf('\nx++ // amd64:"addq \\$8",-"call",2"addq" arm64:"ADD"')).toEqual([]);
  expect(missesOf('// amd64:"addq \\\\$8" -`call`\nx++')).toEqual([]);
  expect(missesOf('\nx++ // amd64:"ADDQ [$]8, AX" -"CALL"')).toEqual([]);
  expect(targetLevels('x++ // amd64/v3:"shlx"')).toEqual([1, 3]);
});

test.for(['"subq"', '-"addq"', '1"addq"', '"rax"'])("amd64:%s is a miss", (check) => {
  expect(missesOf(`\nx++ // amd64:${check}`)).toHaveLength(1);
});

test("asmcheck shows the line, the pattern and the instructions", async () => {
  const cwd = project({
    "x.go": 'package p\n\nfunc f(a, b int) int { return a ^ b } // amd64:"imul"\n',
  });
  const { exitCode, stderr } = await gominic(["asmcheck", "x.go"], { cwd });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^x.go:3: .*"imul".*source: func f.*found: +xor/s);
});

test("errorcheck fails on a missing and on an unexpected diagnostic", async () => {
  const cwd = project({
    "good.go": '// errorcheck\npackage p\nvar _ = x // ERROR "undefined: x"\n',
    "bad.go": '// errorcheck\npackage p\nvar _ = 1 // ERROR "overflows"\nvar _ = y\n',
  });
  const { exitCode, stderr } = await gominic(["errorcheck", "good.go", "bad.go"], { cwd });
  expect(exitCode).toBe(1);
  expect(stderr.match(/^\S.*/gm)).toEqual([
    'bad.go:3: no diagnostic matches "overflows"',
    "bad.go:4: unexpected: undefined: y",
  ]);
});
