import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emitPackage } from "../support/emit.js";
import { goInstruction } from "../../src/amd64/go-syntax.js";
import { symbolText } from "../../src/amd64/symbols.js";
import { defaultOptions } from "../../src/support/options.js";
import { project, run } from "../support/gominic.js";

test.for([
  ["movq\t8(%rax,%r8,8), %rcx", "MOVQ\t8(AX)(R8*8), CX"],
  ["cmpl\t$3, %r10d", "CMPL\tR10, $3"],
  ["movzbl\t%sil, %eax", "MOVBLZX\tSI, AX"],
  ["cmovgeq\t%rdx, %rbx", "CMOVQGE\tDX, BX"],
  ["jae\t.L4", "JCC\t.L4"],
  ['call\t"main.(*T).m"', "CALL\tmain.(*T).m(SB)"],
  ["call\t*24(%rax)", "CALL\t24(AX)"],
  ["movl\t$main.table+8, %edi", "MOVL\t$main.table+8(SB), DI"],
  ["vaddpd\t%ymm1, %ymm2, %ymm3", "VADDPD\tY1, Y2, Y3"],
])("%s in Go's syntax", ([att, go]) => {
  expect(goInstruction(att)).toBe(go);
});

test("any name stays one symbol of its own, and any bytes stay data", async () => {
  // prettier-ignore
  const names = ["rax", "%rax", "a@PLT", "a%40PLT", ".text", ".L0", 'q"; .err #', "a\\", "é\n.err", "1f"];
  expect(new Set(names.map(symbolText)).size).toBe(names.length);
  const bytes = String.fromCharCode(...Array(256).keys()) + '\\n"\n.err\x007';
  const data = names.map((name) => {
    const self = { kind: "address", symbol: name, offset: 0 } as const;
    const items = [{ kind: "bytes", bytes } as const, self];
    return { name, section: "rodata", linkage: "shared", align: 1, items } as const;
  });
  const cwd = project({ "names.s": emitPackage([], data, defaultOptions) });
  expect((await run("as", ["names.s", "-o", "names.o"], { cwd })).stderr).toBe("");
  const symbols = (await run("nm", ["names.o"], { cwd })).stdout.trimEnd().split("\n");
  expect(symbols.map((line) => line[17]).join("")).toBe("V".repeat(names.length));
  expect(readFileSync(join(cwd, "names.o"), "latin1").split(bytes)).toHaveLength(names.length + 1);
});
