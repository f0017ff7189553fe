/** Times an edit and rebuild with a warm cache beside `go build`: interleaved, the best of five. */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { inputs, programOf } from "../test/limits/large-inputs.js";

const ROUNDS = 5;
const compilers = [fileURLToPath(new URL("../bin/gominic", import.meta.url)), "go"];
const programs = {
  "hello with fmt": readFileSync(new URL("../examples/hello.go", import.meta.url), "utf8"),
  "10,000 lines": programOf(inputs.functions, 10_000),
};

const cwd = mkdtempSync(join(tmpdir(), "gominic-build-times-"));
try {
  for (const [name, source] of Object.entries(programs)) {
    const best = compilers.map(() => Infinity);
    // Round 0 only fills the caches.
    for (let round = 0; round <= ROUNDS; round++) {
      writeFileSync(join(cwd, "x.go"), `${source}\nfunc init() { print(${Date.now()}) }\n`);
      for (const [index, compiler] of compilers.entries()) {
        const { durationMs } = await execa(compiler, ["build", "-o", `${index}`, "x.go"], { cwd });
        if (round > 0) best[index] = Math.min(best[index], durationMs);
      }
    }
    const [ours, theirs] = best;
    const kilobytes = Math.round(statSync(join(cwd, "0")).size / 1000);
    console.log(
      `${name}: ${(ours / theirs).toFixed(2)} of gc's time (${ours.toFixed(0)} ms, ${theirs.toFixed(0)} ms), ${kilobytes} KB`,
    );
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
