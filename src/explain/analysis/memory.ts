/** Turns the decisions that escape analysis left on a function into findings. */
import type { BuiltinOp, Expr, Func, Site, Variable } from "../../ir/ir.js";
import { forEachNodeOf, forEachStep, needsBox } from "../../ir/walk.js";
import { isWrittenName } from "../../ir/nodes.js";
import { isConstantData } from "../../ir/static.js";
import type * as ast from "../../syntax/ast.js";
import { formatExpr } from "../../syntax/format.js";
import { locate, placeOf, type Detail, type Finding } from "../finding.js";
import type { Found } from "../suggest/suggest.js";

/** A variable or a site, as far as a finding needs it. */
interface Decision extends Pick<Site, "pos" | "placement" | "reason" | "space"> {
  readonly kind: "allocation" | "copy";
  readonly subject: string;
  readonly loopDepth: number;
  readonly source?: ast.Expr;
  /** Why a conversion can never share memory. */
  readonly need?: string;
  /** Its size is known only at run time, so a place in the frame may be too small. */
  readonly isElastic?: boolean;
}

const conversions: Partial<Record<BuiltinOp, { need?: string }>> = {
  bytesToString: {},
  stringToBytes: {},
  runesToString: { need: "runes must be encoded as UTF-8" },
  stringToRunes: { need: "UTF-8 must be decoded into runes" },
};

/** For the sites that have no expression of their own. */
const anonymousSubjects: Partial<Record<string, string>> = {
  append: "append's new array",
  "... argument": "the slice of variadic arguments",
  closure: "a closure",
  concat: "a concatenation",
  defer: "a defer record",
  toInterface: "a value",
};

/** `func` is analyzed, and its closures are not included. */
export function describeMemory(func: Func): Found[] {
  const decisions = func.params.flatMap(variableDecision);
  forEachStep(func, (step, { loopDepth }) => {
    if (step.kind === "declare") decisions.push(...variableDecision(step.variable));
    if (step.kind === "effect" && step.site)
      decisions.push({
        ...siteDecision(step.site, step.op, loopDepth),
        isElastic: step.op !== "defer",
      });
    forEachNodeOf(step, (node) => {
      if (!("site" in node) || !node.site || !needsMemory(node)) return;
      const operation = node.kind === "builtin" ? node.op : node.kind;
      const isElastic =
        operation === "concat" ||
        (operation === "makeSlice" && node.args.at(-1)?.kind !== "constant");
      decisions.push({ ...siteDecision(node.site, operation, loopDepth), isElastic });
    });
  });
  return decisions.flatMap((decision) => {
    const { pos: position, source, reason } = decision;
    const finding = describe(decision, func);
    const mayFallBack = decision.isElastic && decision.placement === "frame";
    return [finding, ...(mayFallBack ? [asFallback(finding, decision)] : [])].map((each) => ({
      finding: each,
      position,
      source,
      cause: reason?.kind,
    }));
  });
}

function asFallback(finding: Finding, { pos }: Decision): Finding {
  const reason = "it does not outlive the call, but only a short one fits in the frame";
  const place = locate(pos, [{ label: "because", text: reason }]);
  return { ...finding, ...place, kind: "fallback", outcome: "remains", reason };
}

/** Some sites get by with static data, wherever they were placed. */
function needsMemory(node: Expr): boolean {
  if (node.kind === "closure") return node.func.captures.length > 0;
  if (node.kind !== "builtin") return true;
  if (node.op === "new") return node.type.elem.size > 0;
  const [value] = node.args;
  return (
    node.op !== "toInterface" || (needsBox(value) && value.type.size > 1 && !isConstantData(value))
  );
}

function variableDecision({
  storage,
  name,
  pos,
  type,
  reason,
  space,
  loopDepth,
}: Variable): Decision[] {
  if (storage === "value" || type.size === 0 || (storage === "frame" && name === "")) return [];
  const subject = isWrittenName(name) ? `variable ${name}` : "a hidden variable";
  return [{ kind: "allocation", pos, placement: storage, reason, space, subject, loopDepth }];
}

function siteDecision(site: Site, operation: string, loopDepth: number): Decision {
  const source = typeof site.source === "object" ? site.source : undefined;
  const key = typeof site.source === "string" ? site.source : operation;
  const text = source ? formatExpr(source) : (anonymousSubjects[key] ?? key);
  const conversion = conversions[operation as BuiltinOp];
  const subject = operation === "toInterface" ? `${text} as an interface` : text;
  return {
    ...site,
    ...conversion,
    kind: conversion ? "copy" : "allocation",
    source,
    subject,
    loopDepth,
  };
}

function describe(decision: Decision, func: Func): Finding {
  const { kind, pos, placement, subject, loopDepth } = decision;
  const remains = placement === "heap" || (kind === "copy" && placement === "frame");
  const evidence = remains
    ? evidenceFor(decision)
    : [{ label: "because" as const, text: successes[placement] }];
  return {
    ...locate(pos, evidence),
    kind,
    outcome: remains ? "remains" : "removed",
    function: func.displayName,
    loopDepth,
    subject,
    reason: evidence
      .filter(({ label }) => label === "because")
      .map(({ text }) => text)
      .join("; "),
  };
}

const successes = {
  frame: "it does not outlive the call, so it is in the frame if it fits",
  shared: "nothing changes the bytes while both are in use, so they are shared",
  handedOver: "nothing else uses the buffer afterwards, so the string takes it over",
};

function evidenceFor({ kind, placement, reason, need, space }: Decision): Detail[] {
  const details: Detail[] = [];
  const { obstacle, path = [], text = "escape analysis did not follow it" } = reason ?? {};
  if (need) details.push({ label: "because", text: need });
  else if (obstacle)
    details.push({ label: "because", text: obstacle.text, place: placeOf(obstacle.pos) });
  else details.push({ label: "because", text });
  if (kind === "copy" && (need ?? obstacle)) {
    details.push(
      placement === "heap"
        ? { label: "because", text: `the copy is on the heap: ${text}` }
        : { label: "note", text: "the copy is in the frame if it fits" },
    );
  }
  // The variables of an inlined callee mean nothing at its call.
  const steps = path.filter((step, at) => !step.pos.inlined || at === path.length - 1);
  for (const step of steps)
    details.push({ label: "flow", text: step.text, place: placeOf(step.pos) });
  if (space)
    details.push({
      label: "note",
      text: "a caller that does not keep it lends room in its own frame instead",
    });
  return details;
}
