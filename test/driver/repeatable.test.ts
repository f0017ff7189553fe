/** The same input gives the same assembly, whichever copy of the compiler sees it, and whenever. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runJob } from "../../src/driver/job.js";
import { pointerTo, basic, Type } from "../../src/ir/types.js";
import { defaultOptions } from "../../src/support/options.js";
import { goFilesIn, gominic, root } from "../support/gominic.js";

// Files without imports need no export data.
const files = [...goFilesIn("codegen-tests"), ...goFilesIn("testdata/bounds")].filter(
  (file) => !/^import |-experiment/m.test(readFileSync(join(root, file), "utf8")),
);

function compileFromSource(name: string) {
  const absolutePath = join(root, name);
  const result = runJob({
    path: "p",
    isEmbedded: false,
    allowsForeignFunctions: true,
    sources: [{ file: { name, absolutePath }, bytes: readFileSync(absolutePath) }],
    imports: new Map(),
    exportFiles: new Map(),
    options: { ...defaultOptions, trustsTypes: true, seesAllConversions: true },
    embedding: { matches: new Map(), contents: new Map() },
    strings: new Map(),
  });
  if ("errors" in result) throw new Error(result.errors[0].message);
  return result.assembly;
}

// Each file follows the others in this process, and is the only one in the bundle's.
test("the plain source emits the same assembly as the rewritten bundle", async () => {
  expect(files.length).toBeGreaterThan(3);
  for (const file of files) {
    const bundled = await gominic(["compile", "-S", "-p", "p", file], { env: { GOAMD64: "v1" } });
    expect(compileFromSource(file), file).toBe(bundled.stdout);
  }
});

test("a compilation leaves no types behind", () => {
  const pointer = pointerTo(basic.bool);
  const { id } = new Type(undefined);
  compileFromSource(files[0]);
  expect(new Type(undefined).id).toBe(id + 1);
  expect(pointerTo(basic.bool)).toBe(pointer);
});
