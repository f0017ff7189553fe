/** The limits that show only once type arguments are known. docs/limits.md lists them. */
import { CompileError } from "../support/diagnostic.js";
import type { Position } from "../support/position.js";
import { limits } from "../types/limits.js";
import type { Type } from "./types.js";

const mostInstances = 30_000;

/** `count` includes the instance being made. */
export function checkInstanceCount(
  what: "functions" | "types",
  count: number,
  declared: { readonly pos: Position },
): void {
  if (count <= mostInstances) return;
  throw new CompileError(
    declared.pos,
    `too many instances of generic ${what} in one package (limit is ${mostInstances})`,
  );
}

const kindsWithElements = new Set(["pointer", "slice", "chan", "map"]);

/** For the type of something in generic code, whose size the checker could not know. */
export function checkInstanceSize(type: Type, pos: Position): void {
  const { size } = kindsWithElements.has(type.kind) ? type.elem : type;
  if (size >= limits.typeSize) {
    throw new CompileError(
      pos,
      `type larger than address space (limit is ${limits.typeSize - 1n} bytes)`,
    );
  }
  if (type.kind === "chan" && size >= limits.channelElementSize) {
    throw new CompileError(pos, "channel element type too large (>64kB)");
  }
}
