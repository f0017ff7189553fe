/** Turns what prove recorded about a bounds check into a finding. */
import type { CheckFinding } from "../../ssa/prove/findings.js";
import { formatExpr } from "../../syntax/format.js";
import { locate, placeOf, type Detail, type Finding } from "../finding.js";

const outcomes = {
  kept: "remains",
  proved: "removed",
  hoisted: "hoisted",
  merged: "hoisted",
} as const;

export function describeCheck(check: CheckFinding): Finding {
  const { source, position, known, missing, obstacles } = check;
  const details: Detail[] = [
    ...known.map(({ text, position: at }) => ({
      label: "known" as const,
      text,
      place: placeOf(at),
    })),
    ...missing.map(({ text }) => ({ label: "missing" as const, text })),
    ...obstacles.map((text) => ({ label: "because" as const, text })),
  ];
  const reason = reasonFor(check);
  if (check.outcome !== "kept") details.push({ label: "note", text: reason });
  return {
    ...locate(position, details),
    kind: "bounds-check",
    outcome: outcomes[check.outcome],
    function: check.func,
    loopDepth: check.loopDepth,
    subject: source ? formatExpr(source) : "a conversion to an array",
    reason,
  };
}

function reasonFor({ outcome, check, index, limit, missing, obstacles }: CheckFinding): string {
  switch (outcome) {
    case "proved":
      return `proved 0 <= ${index} ${check === "IsInBounds" ? "<" : "<="} ${limit}`;
    case "hoisted":
      return "one guard before the loop covers every iteration";
    case "merged":
      return "one guard covers this access and its neighbours";
    case "kept":
      return [`cannot prove ${missing.map(({ text }) => text).join(" or ")}`, ...obstacles].join(
        "; ",
      );
  }
}
