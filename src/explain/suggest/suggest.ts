/**
 * Proposes changes to the source that may remove a finding. They are only candidates: trial.ts
 * compiles them, and keeps those that work.
 *
 * A trial shows that the finding goes, not that the program does the same. So each kind of
 * suggestion is made only where the syntax shows that it does, and says what it cannot rule out.
 */
import type { Reason } from "../../ir/ir.js";
import { reportedPosition, type Position } from "../../support/position.js";
import type { Expr } from "../../syntax/ast.js";
import { remains, type Finding, type Suggestion } from "../finding.js";
import { suggestOneBuffer, suggestVariable } from "./buffers.js";
import { suggestMapSize, suggestSliceCapacity } from "./capacity.js";
import { suggestSharedError, suggestSharedSlice } from "./constants.js";
import { suggestFormatting, suggestOtherWrite } from "./formatting.js";
import { suggestOneGuard, suggestStrongerTest } from "./guards.js";
import type { Outlines } from "./outline.js";
import { suggestReslice } from "./reslice.js";
import { suggestValue } from "./values.js";

/** A finding, and what it was made from. */
export interface Found {
  readonly finding: Finding;
  readonly position: Position;
  readonly source?: Expr;
  readonly cause?: Reason["kind"];
}

/** For each finding that has any, with the best first. */
export type Candidates = Map<Finding, Suggestion[]>;

export function propose(outlines: Outlines, all: readonly Found[]): Candidates {
  const remaining = all.filter(({ finding }) => remains(finding));
  const checks = new Map(
    remaining
      .filter(({ finding, position }) => finding.kind === "bounds-check" && !position.inlined)
      .map(({ source, finding }) => [source, finding]),
  );
  const byEdits = new Map<string, Suggestion>();
  const shared = (suggestion: Suggestion | undefined): Suggestion[] => {
    if (!suggestion) return [];
    const key = JSON.stringify(suggestion.edits);
    if (!byEdits.has(key)) byEdits.set(key, suggestion);
    return [byEdits.get(key) ?? suggestion];
  };
  const candidates: Candidates = new Map();
  for (const found of remaining) {
    const ideas = ideasFor(outlines, found, (access) => checks.get(access)).flatMap(shared);
    if (ideas.length > 0) candidates.set(found.finding, ideas);
  }
  return candidates;
}

function ideasFor(
  outlines: Outlines,
  { finding, position, source, cause }: Found,
  checkOn: (access: Expr) => Finding | undefined,
): (Suggestion | undefined)[] {
  const { kind } = finding;
  if (position.inlined && kind === "bounds-check") return [];
  const outermost = reportedPosition(position);
  const outline = outlines.at(outermost);
  if (!outline) return [];
  const call = outline.find("call", outermost);
  if (position.inlined)
    return call
      ? [suggestSharedError(outlines, outline, call), suggestFormatting(outline, call)]
      : [];
  // An append has no expression of its own, and neither has a variable.
  const expr = source ?? call ?? outline.find("name", position);
  if (!expr || !outline.has(expr)) return [];
  const isAppend = call !== undefined && !source;
  switch (kind) {
    case "bounds-check":
      return [
        suggestReslice(outline, expr),
        ...suggestStrongerTest(outline, expr, finding),
        suggestOneGuard(outline, expr, checkOn),
      ];
    case "copy":
      return [
        suggestFormatting(outline, expr),
        suggestOtherWrite(outline, expr),
        suggestSharedSlice(outlines, outline, expr),
      ];
    case "call":
      return [suggestFormatting(outline, expr)];
    case "map-growth":
      return expr.kind === "index" ? [suggestMapSize(outline, expr)] : [];
    case "fallback":
      return isAppend ? [suggestSliceCapacity(outline, call)] : [];
    case "allocation":
      if (isAppend) return [suggestSliceCapacity(outline, call)];
      if (finding.subject.endsWith(" as an interface")) return [];
      return [
        suggestSharedSlice(outlines, outline, expr),
        suggestOneBuffer(outline, expr),
        cause === "tooLarge" ? suggestVariable(outline, expr) : undefined,
        source && suggestValue(outlines, outline, source),
      ];
  }
}
