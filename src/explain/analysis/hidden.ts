/** Finds allocations that the compiler does not decide: maps that grow, and formatted strings. */
import type { Call, Func } from "../../ir/ir.js";
import { forEachStep } from "../../ir/walk.js";
import { reportedPosition, type Position } from "../../support/position.js";
import type { Index } from "../../syntax/ast.js";
import { formatExpr } from "../../syntax/format.js";
import { locate, type Finding } from "../finding.js";
import { hasRoomInMap } from "../suggest/filling.js";
import { formatterOf } from "../suggest/formatting.js";
import { isOfKind } from "../suggest/meaning.js";
import type { Outlines } from "../suggest/outline.js";
import type { Found } from "../suggest/suggest.js";

type Gist = Pick<Finding, "kind" | "subject" | "reason" | "callee">;

export function describeHidden(func: Func, outlines: Outlines): Found[] {
  const all: Found[] = [];
  forEachStep(func, (step, { loopDepth }) => {
    const add = (position: Position, gist: Gist, source: Found["source"]): void => {
      const place = locate(position, [{ label: "because", text: gist.reason }]);
      const finding = { ...place, ...gist, function: func.displayName, loopDepth };
      all.push({ finding: { ...finding, outcome: "remains" }, position, source });
    };
    if (step.kind === "effect" && step.op === "mapSlot") {
      const store = growingStore(outlines, step.pos);
      const reason = "a new key may need a larger table";
      if (store)
        add(step.pos, { kind: "map-growth", subject: formatExpr(store.operand), reason }, store);
    } else if (step.kind === "call" && mayAllocateString(step)) {
      const position = reportedPosition(step.pos);
      const call = outlines.at(position)?.find("call", position);
      const callee = call && formatterOf(call)?.name;
      const reason = "it makes a string, which is on the heap unless it is short and is not kept";
      if (callee) add(position, { kind: "call", subject: callee, callee, reason }, call);
    }
  });
  return all;
}

function growingStore(outlines: Outlines, position: Position): Index | undefined {
  const outline = outlines.at(position);
  if (!outline) return undefined;
  const targets = [
    outline.find("index", position),
    outline.find("update", position)?.target,
    ...(outline.find("assign", position)?.targets ?? []),
  ];
  return targets.find(
    (target): target is Index =>
      target?.kind === "index" && isOfKind(target.operand, "map") && !hasRoomInMap(outline, target),
  );
}

/** A number always fits the room that a caller lends, which it passes as a further argument. */
function mayAllocateString({ callee, results }: Call): boolean {
  if (callee.kind !== "static" || results.at(0)?.type.kind !== "string") return false;
  const { pkgPath, type } = callee.target;
  const hasRoom = type.params.at(-1)?.kind === "unsafePointer";
  return pkgPath === "fmt" || (pkgPath === "strconv" && !hasRoom);
}
