import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { $emptyArray, $flatMap, $map } from "../../scripts/bundle/array-helpers.js";
import { gominic, project } from "../support/gominic.js";

test.for([[[]], [["a"]], [["a", "bc", ""]]])(
  "the bundler's helpers match Array's on %j",
  ([items]) => {
    const changes = [
      (item, at) => [item, [at]],
      (item) => item,
      (item) => [...item],
      () => undefined,
    ];
    for (const change of changes) {
      expect($map(items, change)).toStrictEqual(items.map(change));
      expect($flatMap(items, change)).toStrictEqual(items.flatMap(change));
    }
  },
);

test("no two empty arrays are the same one", () => {
  for (const make of [$emptyArray, () => $map([], String), () => $flatMap([], String)]) {
    make().push(1);
    expect(make()).toEqual([]);
  }
});

test("V8's code cache is saved again only by a run that compiles much more", async () => {
  const cwd = project({
    "small.go": "package p\nfunc F() {}\n",
    "large.go":
      "package p\nfunc F(s []int) (t int) {\nfor i := range s {\nt += s[i/2]\n}\nreturn\n}\n",
  });
  const cache = join(cwd, "cache");
  async function savedAfter(file: string) {
    const result = await gominic(["compile", file], { cwd, env: { GOMINICCACHE: cache } });
    expect(result.stderr).toBe("");
    const names = readdirSync(cache, { recursive: true, encoding: "utf8" });
    return readFileSync(join(cache, names.filter((name) => name.endsWith(".v8"))[0]));
  }
  const first = await savedAfter("small.go");
  const second = await savedAfter("large.go");
  // The second word is the size of the source that the run compiled.
  expect(second.readUInt32LE(4)).toBeGreaterThan(first.readUInt32LE(4));
  expect((await savedAfter("small.go")).equals(second)).toBe(true);
  expect((await savedAfter("large.go")).equals(second)).toBe(true);
});
