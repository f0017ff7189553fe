/**
 * Runs each testdata/AREA/NAME.go that has a NAME.out, optimized and with `-N -l`. Header comments:
 * `// exit: N`, `// stderr: REGEXP`, `// flags: ...`, `// with: other.c` and `// needs: go`.
 */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { goFilesIn, gominic, hasGo, project, root, run } from "./support/gominic.js";
import { runUnderStress } from "./support/stress.js";

const extraFlags = process.env.TESTDATA_FLAGS?.split(" ") ?? [];
const stress = Number(process.env.TESTDATA_STRESS);

for (const file of goFilesIn("testdata")) {
  const path = join(root, file);
  const expectedPath = path.replace(/\.go$/, ".out");
  if (!existsSync(expectedPath)) continue;
  const source = readFileSync(path, "utf8");
  const header = (key: string) =>
    new RegExp(`^// ${key}: (.*)`, "m").exec(source)?.[1].trim() ?? "";
  const words = (key: string) => header(key).split(/\s+/).filter(Boolean);

  describe.skipIf(header("needs") === "go" && !hasGo)(file, () => {
    test.for([["optimized"], ["unoptimized", "-N", "-l"]])("%s", async ([, ...mode]) => {
      const directory = project();
      const executable = join(directory, "program");
      const flags = ["-d=ssa/check/on", ...words("flags"), ...mode, ...extraFlags];
      const built = await gominic(
        ["build", ...flags, "-o", executable, basename(path), ...words("with")],
        { cwd: dirname(path) },
      );
      expect(built.exitCode, built.stderr).toBe(0);

      const runs = stress
        ? runUnderStress(executable, stress)
        : [{ result: await run(executable, [], { cwd: directory }), settings: "" }];
      for await (const { result, settings } of runs) {
        const details = `${settings}\n${result.stderr}`;
        expect(result.stdout, details).toBe(readFileSync(expectedPath, "utf8"));
        expect(result.exitCode, details).toBe(Number(header("exit")));
        expect(result.stderr).toMatch(new RegExp(header("stderr"), "s"));
      }
    });
  });
}
