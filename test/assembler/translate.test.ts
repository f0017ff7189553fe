import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, root, run } from "../support/gominic.js";
import { withDeadline } from "../types/mutants.js";
import { mutant, readSamples, translate } from "./translate.js";

function inFunction(lines: string, frame = 0) {
  return translate({
    assembly: Buffer.from(`TEXT ·f(SB), 4, $${frame}\n${lines}\n`).toString("latin1"),
  });
}

/** The instructions between the function's start and the trap that ends it. */
function instructionsOf(text: string) {
  const code = text.slice(0, text.indexOf("\tint3"));
  return Array.from(code.matchAll(/^\t([a-z].*)/gm), ([, line]) => line.replace("\t", " ")).join(
    "; ",
  );
}

// Each was checked against `go tool asm`.
const spellings = [
  ["MOVQ $0, AX", "movq $0, %rax"],
  ["MOVQ $0xffffffff, AX", "movl $-1, %eax"],
  ["MOVD $0x123456789, R8", "movabsq $4886718345, %r8"],
  ["ANDQ $0xffffffff, AX", "andq $-1, %rax"],
  ["MOVB $300, AH", "movb $44, %ah"],
  ["MOVB SI, -1(DI)(R9*8)", "movb %sil, -1(%rdi,%r9,8)"],
  ["MOVQ $8(BX), AX", "leaq 8(%rbx), %rax"],
  ["LEAL 0xd76aa478(AX)(BX*1), AX", "leal -680876936(%rax,%rbx,1), %eax"],
  ["MOVWQSX AX, BX", "movswq %ax, %rbx"],
  ["MOVL X1, AX", "movd %xmm1, %eax"],
  ["MOVSD $0.0, X2", "xorps %xmm2, %xmm2"],
  ["CMPL AX, $1", "cmpl $1, %eax"],
  ["CMPPS X1, X2, $4", "cmpps $4, %xmm1, %xmm2"],
  ["CMOVLEQ AX, BX", "cmovel %eax, %ebx"],
  ["SHLQ CX, AX, BX", "shldq %cl, %rax, %rbx"],
  ["SHRQ $3, DX:AX", "shrdq $3, %rax, %rdx"],
  ["CRC32B (AX), BX", "crc32b 0(%rax), %ebx"],
  ["RDRANDW AX", "rdrand %ax"],
  ["LOCK; XADDL AX, (BX)", "lock; xaddl %eax, 0(%rbx)"],
  ["MULXQ (AX), BX, CX; ADOXQ BX, DX", "mulxq 0(%rax), %rbx, %rcx; adoxq %rbx, %rdx"],
  ["PSLLO $4, X0; PUNPCKLLQ X1, X2", "pslldq $4, %xmm0; punpckldq %xmm1, %xmm2"],
  ["SHA256RNDS2 X0, X1, X2", "sha256rnds2 %xmm0, %xmm1, %xmm2"],
  ["VPCLMULQDQ $17, Z1, Z2, Z3", "vpclmulqdq $17, %zmm1, %zmm2, %zmm3"],
  ["VPADDD.BCST.Z (AX), Y1, K1, Y2", "vpaddd 0(%rax){1to8}, %ymm1, %ymm2{%k1}{z}"],
  ["VCVTPD2DQY.BCST (AX), X1", "vcvtpd2dqy 0(%rax){1to4}, %xmm1"],
  ["VADDPD.RU_SAE Z1, Z2, Z3", "vaddpd {ru-sae}, %zmm1, %zmm2, %zmm3"],
  ["VPCMPUB $1, Z1, Z2, K2, K1", "vpcmpub $1, %zmm1, %zmm2, %k1{%k2}"],
  ["VPGATHERDD 4(AX)(Z1*4), K1, Z2", "vpgatherdd 4(%rax,%zmm1,4), %zmm2{%k1}"],
  ["FMOVD (AX), F0; FSUBDP F0, F1", "fldl 0(%rax); fsubrp %st, %st(1)"],
];

test.for(spellings)("%s", ([plan9, gnu]) => {
  expect(instructionsOf(inFunction(plan9).text)).toBe(gnu);
});

test("GNU as takes all of those without a warning", async () => {
  const cwd = project();
  writeFileSync(join(cwd, "all.s"), inFunction(spellings.map(([line]) => line).join("\n")).text);
  expect(await run("as", ["all.s", "-o", "all.o"], { cwd })).toMatchObject({
    exitCode: 0,
    stderr: "",
  });
});

test("FP and SP follow the frame and the pushes", () => {
  expect(
    instructionsOf(inFunction("PUSHQ a+8(FP); MOVQ v-8(SP), AX; POPQ 8(SP); RET", 16).text),
  ).toBe(
    "pushq %rbp; movq %rsp, %rbp; subq $16, %rsp; pushq 40(%rsp); movq 16(%rsp), %rax; " +
      "popq 8(%rsp); addq $16, %rsp; popq %rbp; ret",
  );
});

test.for([
  ["ADDQ AX, BX", "abi0"],
  ["MOVQ AX, -128(SP)", "abi0"],
  ["MOVQ AX, -136(SP)", "indivisible"],
  ["MOVQ AX, SP", "indivisible"],
  ["PXOR M0, M1", "indivisible"],
  ["LDMXCSR (AX)", "indivisible"],
])("a function with %s goes in .text.%s", ([line, section]) => {
  expect(inFunction(line).text).toContain(`.section .text.${section}.0,`);
});

/** Where the bridge to `func f(s []byte, n int)` puts its registers. */
function storesFor(lines: string) {
  const assembly = `TEXT p\xc2\xb7f(SB), $0-32\n${lines}\nRET`;
  const { text } = translate({ assembly, go: "package p; func f(s []byte, n int)" });
  return Array.from(
    text.slice(text.indexOf("\np.f:")).matchAll(/movq\t%(\w+), \d+\(%rsp/g),
    ([, name]) => name,
  ).join();
}

test.for([
  ["MOVQ n+24(FP), AX", "rdi,rcx"],
  ["MOVB n+15(FP), AX; INCQ s+0(FP)", "rdi,rdi,rsi"],
  ["MOVOU s_len+8(FP), X0", "rdi,rsi,rdx,rcx"],
  ...["LEAQ n+24(FP), AX", "MOVQ s+0(FP)(AX*8), AX", "MOVQ 16(SP), AX", "MOVQ x+16(SP), AX"]
    .concat(["MOVQ SP, AX", "MOVQ (BP), AX", "POPQ AX; PUSHQ AX", "BYTE $0x90", "JMP AX"])
    .map((line) => [line, "rdi,rdi,rsi,rdx,rcx"]),
])("for %s the bridge stores %s", ([line, registers]) => {
  expect(storesFor(line)).toBe(registers);
});

describe("errors name their line", () => {
  test.for([
    ["FROBQ AX", "unknown instruction FROBQ"],
    ["movq AX, BX", "unknown instruction movq"],
    ["ADDQ (AX), (BX)", "invalid operands for ADDQ"],
    ["ADDQ $0x100000000, AX", "invalid operands for ADDQ"],
    ["MOVQ (AX)(SP*1), AX", "invalid operands for MOVQ"],
    ["MOVQ (AX)(BX*3), AX", "a scale is 1, 2, 4 or 8"],
    ["MOVQ 0x80000000(AX), AX", "offset 2147483648 is too large"],
    ["MOVQ $(1/0), AX", "division by zero"],
    ["MOVQ $size, AX", "size is neither a macro nor a symbol"],
    ["MOVQ absent<>(SB), AX", "absent<> is not defined in this file"],
    ["VADDPD X0, X1, K0, X2", "K0 cannot serve as a mask"],
    ["VADDPD.Z X0, X1, X2", "the suffix .Z does not fit"],
    ["VPGATHERDD (AX)(Z1*4), K1, Z1", "the mask, the indices and the result need different"],
    ["JMP nowhere", "undefined label nowhere"],
    ["JEQ -5(PC)", "the jump leaves its function"],
    ["here: here:", "label here is defined twice"],
    ["PUSHQ AX; RET", "unbalanced PUSH and POP"],
    ["PCALIGN $24", "an alignment is a power of two"],
    ["TEXT ·f(SB), $0", "p.f is defined twice"],
    ["TEXT ·g(SB), NOSPLIT, $0", 'unknown flag NOSPLIT; is #include "textflag.h" missing?'],
    ["DATA x<>+4(SB)/8, $1; GLOBL x<>(SB), $8", "this DATA lies beyond the size in its GLOBL"],
    ['DATA x<>(SB)/2, $"abc"; GLOBL x<>(SB), $8', "the value of this DATA cannot take 2 bytes"],
    ['#include "absent.h"', "#include: cannot find absent.h"],
    ["#if 1", "unknown directive #if"],
    ["#endif", "unmatched #endif"],
    ["#ifdef A", "unclosed #ifdef"],
    ["#define GOOS_linux", "redefinition of macro GOOS_linux"],
    ["MOVQ (TLS), AX", "this assembly uses gc's goroutine, through TLS"],
    ["MOVQ g, AX", "this assembly uses gc's goroutine, through g"],
    ["MOVQ R14, ret+0(FP)", "this assembly uses gc's goroutine, through R14"],
    ["MOVQ 48(R14), R14", "this assembly uses gc's goroutine, through R14"],
    ["MOVQ -8(FS), AX", "this assembly uses gc's thread, through FS"],
    ["CALL ·g<ABIInternal>(SB)", "this assembly uses a function in gc's register convention"],
  ])("%s", ([line, message]) => {
    expect(inFunction(line).errors).toEqual([expect.stringContaining(`a.s:2: ${message}`)]);
  });

  test("R14 may be saved, or passed from one function to another", () => {
    const lines =
      "PUSHQ R14; MOVQ $1, R14; CALL helper<>(SB); POPQ R14\nTEXT helper<>(SB), $0\nMOVQ (R14), AX";
    expect(inFunction(lines).errors).toEqual([]);
  });

  test("an error in a macro names its use, and one in a header names the header", () => {
    const headers = { "m.h": "#define BAD \\\n\tFROB\n\nMOVQ (" };
    expect(
      translate({ assembly: 'TEXT f(SB), $0\n#include "m.h"\n#line 70 "z.s"\nBAD )', headers })
        .errors,
    ).toEqual([
      expect.stringContaining("m.h:4: expected a constant"),
      expect.stringContaining("z.s:70: expected a constant"),
    ]);
  });

  test("assembly cannot define what Go does", () => {
    const assembly = "TEXT p\xc2\xb7f(SB), $0\nDATA p\xc2\xb7v(SB)/8, $1\nGLOBL p\xc2\xb7v(SB), $8";
    expect(translate({ assembly, go: "package p; func f() {}; var v = 2" }).errors).toEqual([
      "a.s:1: p.f is also defined in Go",
      "a.s:3: p.v is also defined in Go",
    ]);
  });

  test.for([
    ["func f(g func(a, b, c, d string))", 0],
    ["func f(g func(a, b, c, d string, e int))", 1],
    ["func f(g *struct{ h func() [2]int })", 1],
    ["func f(g int); var v func(a, b, c, d, e complex128)", 1],
  ] as const)("an indirect call from %s has %d errors", ([declaration, count]) => {
    const variable = declaration.includes("var") ? "MOVQ p\xc2\xb7v(SB), DX\n" : "";
    const assembly = `TEXT p\xc2\xb7f(SB), $8-8\n${variable}CALL (DX)\nRET`;
    const { errors } = translate({ assembly, go: `package p; ${declaration}` });
    expect(errors).toEqual(Array(count).fill(expect.stringContaining("function value")));
  });

  test.for([
    ["#define A A\nA", {}],
    ["#define A(x) A(x x)\nA(1)", {}],
    ['#include "a.h"', { "a.h": '#include "a.h"\n#include "a.h"' }],
  ] as const)("%j ends", ([assembly, headers]) => {
    expect(translate({ assembly, headers }).errors).toEqual([
      expect.stringMatching(/recursive|too deeply/),
    ]);
  });
});

test("damaged assembly is translated or refused", () => {
  const samples = readSamples(join(root, "testdata/assembly"), 20_000);
  let refused = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const { errors } = withDeadline(() => translate(mutant(samples, seed)));
    if (errors.length > 0) refused++;
  }
  expect(refused).toBeGreaterThan(50);
  expect(refused).toBeLessThan(95);
});
