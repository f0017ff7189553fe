/** The headers that assembly may include without bringing them along. */
import { Flag } from "./syntax.js";

export function defining(values: Iterable<readonly [string, string | number | bigint]>): string {
  return Array.from(values, ([name, value]) => `#define ${name} ${value}\n`).join("");
}

function numbered(prefix: string, names: string): [string, number][] {
  return names.split(" ").map((name, index) => [prefix + name, index]);
}

/** Every word of an assembly frame is taken for a pointer, so what these describe is ignored. */
function frameDescriptions(): string {
  return defining([
    ...numbered("PCDATA_", "UnsafePoint StackMapIndex InlTreeIndex ArgLiveIndex PanicBounds"),
    ...numbered(
      "FUNCDATA_",
      "ArgsPointerMaps LocalsPointerMaps StackObjects InlTree OpenCodedDeferInfo ArgInfo ArgLiveInfo WrapInfo",
    ),
    ["GO_ARGS", "FUNCDATA $0, $0"],
    ["NO_LOCAL_POINTERS", "FUNCDATA $1, $0"],
    ["GO_RESULTS_INITIALIZED", "PCDATA $1, $1"],
    ["ArgsSizeUnknown", 2 ** 31],
  ]);
}

/** What each level of GOAMD64 adds, from v2 on. */
const FEATURES_BY_LEVEL = [
  ["POPCNT", "SSE42"],
  ["AVX", "AVX2"],
];

export function standardHeader(name: string, amd64Level: number): string | undefined {
  if (name === "textflag.h") return defining(Object.entries(Flag));
  if (name === "funcdata.h") return frameDescriptions();
  if (name !== "asm_amd64.h") return undefined;
  const features = FEATURES_BY_LEVEL.slice(0, amd64Level - 1).flat();
  return defining(features.map((feature) => [`has${feature}`, ""]));
}
