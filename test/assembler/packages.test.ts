import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { execaSync } from "execa";
import { expect, test } from "vitest";
import { gominic, hasGo, project, run } from "../support/gominic.js";

const hasGdb = !execaSync("gdb", ["--version"], { reject: false }).failed;

const module = {
  "go.mod": "module m\n\ngo 1.26\n",
  "main.go": 'package main\n\nimport "m/lib"\n\nfunc main() { println(lib.Which()) }\n',
  "lib/fast.go": "//go:build amd64 && !purego\n\npackage lib\n\nfunc Which() int\n",
  "lib/slow.go": "//go:build !amd64 || purego\n\npackage lib\n\nfunc Which() int { return 2 }\n",
};

function returning(lines: string) {
  return `//go:build !purego\n\n#include "value.h"\nTEXT ·Which(SB), $0-8\n${lines}\nMOVQ $VALUE, ret+0(FP)\nRET\n`;
}

const withAssembly = {
  ...module,
  "lib/which_amd64.s": returning(""),
  "lib/value.h": "#define VALUE 1\n",
};

async function printed(cwd: string, ...flags: string[]) {
  return (await gominic(["run", ...flags, "."], { cwd })).stderr;
}

test("a package's assembly is used unless a tag says otherwise, and its headers are watched", async () => {
  const cwd = project({
    ...withAssembly,
    "lib/which_arm64.s": "TEXT ·Which(SB), $0-8\nMOVD R0, ret+0(FP)\n",
    "lib/for_gnu_as.s": ".globl f\nf: ret\n",
  });
  expect(await printed(cwd)).toBe("1\n");
  expect(await printed(cwd, "-tags=purego")).toBe("2\n");
  writeFileSync(join(cwd, "lib/value.h"), "#define VALUE 3\n");
  expect(await printed(cwd)).toBe("3\n");
});

test.for(["MOVQ (TLS), AX", "MOVQ R14, AX", "CALL runtime·mcall(SB)"])(
  "a package whose assembly has %s gets its Go version",
  async (line) => {
    expect(await printed(project({ ...withAssembly, "lib/which_amd64.s": returning(line) }))).toBe(
      "2\n",
    );
  },
);

test("so does one that has it only for other architectures", async () => {
  const cwd = project({
    ...withAssembly,
    "lib/fast.go": "//go:build amd64\n\npackage lib\n\nfunc Which() int\n",
    "lib/slow.go": "//go:build !amd64\n\npackage lib\n\nfunc Which() int { return 2 }\n",
    "lib/which_amd64.s": "TEXT ·Which(SB), $0-8\nMOVQ g, ret+0(FP)\nRET\n",
  });
  expect(await printed(cwd)).toBe("2\n");
});

test("a link to a private name that lib/ lacks also brings back purego", async () => {
  const fast = `//go:build !purego\n\npackage lib\n\nimport _ "unsafe"\n\n//go:linkname Which runtime.stackDebug\nfunc Which() int\n`;
  expect(await printed(project({ ...module, "lib/fast.go": fast }))).toBe("2\n");
});

test("a dependency's assembly may call and write what main declares", async () => {
  const cwd = project({
    ...module,
    "main.go":
      'package main\n\nimport "m/lib"\n\nvar limit = 5\n\nfunc main() { lib.Which(); println(limit) }\n',
    "lib/which_amd64.s": "TEXT ·Which(SB), $0-8\nINCQ main·limit(SB)\nRET\n",
  });
  expect(await printed(cwd)).toBe("6\n");
});

test.for([
  ["FROBQ AX", "unknown instruction FROBQ"],
  ["VADDPD X0, Y1, Y2", "invalid instruction: "],
])("%s is an error with its file and line", async ([line, message]) => {
  const cwd = project({ ...withAssembly, "lib/which_amd64.s": returning(line) });
  const { exitCode, stderr } = await gominic(["build", "."], { cwd });
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringContaining(`lib/which_amd64.s:5: ${message}`),
  ]);
});

test("among FILES, each .s file goes to the assembler that it is written for", async () => {
  const cwd = project({
    "p.go":
      "package main\nfunc gnu() int\nfunc plan9() int\nfunc main() { println(gnu(), plan9()) }",
    "gnu.s": "# Not TEXT gnu(SB).\n.globl gnu\ngnu: mov $4, %eax\nret\n",
    "plan9.s": "TEXT ·plan9(SB), $0-8\nMOVQ $5, ret+0(FP)\nRET\n",
  });
  expect((await gominic(["run", "p.go", "gnu.s", "plan9.s"], { cwd })).stderr).toBe("4 5\n");
});

test("only //go:noescape keeps an argument in the frame", async () => {
  const cwd = project({
    "p.go": `package main
//go:noescape
func trusted(*int)
func unknown(*int)
func main() {
	var stays, leaves int
	trusted(&stays)
	unknown(&leaves)
}`,
    "p.s": "TEXT ·trusted(SB), $0-8\nRET\nTEXT ·unknown(SB), $0-8\nRET\n",
  });
  const { stderr } = await gominic(["build", "-m", "p.go", "p.s"], { cwd });
  expect(stderr.match(/moved to heap: \w+/g)).toEqual(["moved to heap: leaves"]);
});

test("tracebacks go through preempted assembly, and show an illegal instruction", async () => {
  const cwd = project({
    "p.go": `package main
import "runtime"
var started bool
func spin()
func illegal()
func spinner() { spin() }
func main() {
	runtime.GOMAXPROCS(1)
	go spinner()
	for !started {
		runtime.Gosched()
	}
	text := make([]byte, 4000)
	print(string(text[:runtime.Stack(text, true)]))
	illegal()
}`,
    "p.s": `TEXT ·spin(SB), $40-0
MOVQ $1, BP; MOVB $1, ·started(SB); again: PAUSE; JMP again
TEXT ·illegal(SB), $0-0
UD2; RET`,
  });
  const { stderr } = await gominic(["run", "p.go", "p.s"], { cwd });
  expect(stderr).toMatch(/main.spin\(\)\n\t.*p.s:2 .*\nmain.spinner\(.*\n\t.*p.go:6\b/);
  expect(stderr).toMatch(/instruction bytes: 0xf 0xb 0xc3[^]*main.illegal\(\)\n\t.*p.s:4 /);
});

test.skipIf(!hasGdb)("gdb stops at a line of assembly, and unwinds from there", async () => {
  const cwd = project({
    ...withAssembly,
    "lib/which_amd64.s": returning("PUSHQ BP; MOVQ $1, BP\nPOPQ BP"),
  });
  await gominic(["build", "-o", "program", "."], { cwd });
  const script = ["break which_amd64.s:6", "run", "backtrace 3"].flatMap((each) => ["-ex", each]);
  const { stdout } = await run("gdb", ["-nx", "-batch", ...script, "./program"], { cwd });
  expect(stdout).toMatch(/#0 +m\/lib.Which .*which_amd64.s:6\n#1 .*\n#2 .* main.main .*main.go:5/);
});

test.skipIf(!hasGo)(
  "the installed Go's assembly runs, with the features that GODEBUG leaves",
  async () => {
    const source = `package main\n\nimport "hash/crc32"\n\nfunc main() { println(crc32.ChecksumIEEE(make([]byte, 5000))) }\n`;
    const cwd = project({ "sum.go": source });
    await gominic(["build", "sum.go"], { cwd });
    expect((await run("nm", ["sum"], { cwd })).stdout).toContain("hash/crc32.ieeeCLMUL.abi0");
    const sum = async (GODEBUG: string) =>
      (await run("./sum", [], { cwd, env: { GODEBUG } })).stderr;
    expect(await sum("")).toBe("3638890152\n");
    expect(await sum("cpu.all=off,cpu.odd=off")).toBe(
      'GODEBUG: unknown cpu feature "odd"\n3638890152\n',
    );
  },
);
