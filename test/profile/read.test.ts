import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { BuildError } from "../../src/driver/failure.js";
import { readProfile } from "../../src/profile/read.js";
import { project } from "../support/gominic.js";
import { encodeProfile } from "./encode.js";

const bytes = encodeProfile(
  ["samples/count", "cpu/nanoseconds"],
  [
    [[3, 3e10], ["p.leaf /p/a.go:4", "p.mid /p/a.go:9"], ["main.main /p/é.go:20"]],
    [[-1, -5], []],
  ],
);

const read = (contents: string | Uint8Array) =>
  readProfile(join(project({ "cpu.out": contents }), "cpu.out"));

test.for([
  ["plain", bytes],
  ["gzipped", gzipSync(bytes)],
] as const)("a %s profile gives its samples, with inlined frames", async ([, contents]) => {
  const { sampleTypes, defaultType, samples } = await read(contents);
  expect(sampleTypes[defaultType]).toEqual({ type: "cpu", unit: "nanoseconds" });
  expect(samples.map(({ values }) => values)).toEqual([
    [3, 3e10],
    [-1, -5],
  ]);
  expect(samples[0].stack).toEqual([
    { function: "p.leaf", file: "/p/a.go", line: 4, startLine: 1, isInlined: true },
    { function: "p.mid", file: "/p/a.go", line: 9, startLine: 1, isInlined: false },
    { function: "main.main", file: "/p/é.go", line: 20, startLine: 1, isInlined: false },
  ]);
  expect(samples[1].stack).toMatchObject([{ function: "" }]);
});

test.for([
  ["", "it is empty"],
  [gzipSync(""), "it is empty"],
  [gzipSync(bytes).subarray(0, 40), "its gzip data is damaged"],
  ["package main\n", "it is cut short, or in another format"],
  ["heap profile: 1: 2 [3: 4] @ heap/1048576\n", "it is in the text form"],
  [encodeProfile(["cpu/nanoseconds"], [[[1, 2]]]), "a sample has 2 values for 1 types"],
  [encodeProfile([], []), "it has no sample types"],
] as const)("a bad file is refused by name: %$", async ([contents, reason]) => {
  await expect(read(contents)).rejects.toThrow(`cpu.out is not a pprof profile: ${reason}`);
});

test("a profile that is cut anywhere is refused, and no changed byte crashes the reader", async () => {
  const path = join(project(), "cpu.out");
  for (let at = 0; at < bytes.length; at++) {
    writeFileSync(path, bytes.subarray(0, at));
    await expect(readProfile(path)).rejects.toThrow(BuildError);
    writeFileSync(path, bytes.with(at, bytes[at] ^ 0xff));
    await readProfile(path).catch((error) => expect(error).toBeInstanceOf(BuildError));
  }
});
