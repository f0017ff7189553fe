import { expect, test } from "vitest";
import { $emptyArray, $flatMap, $map } from "../../scripts/bundle/array-helpers.js";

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
