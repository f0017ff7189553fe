/**
 * Results in the caller's frame. A function that returns new memory gets a variant, with one more
 * parameter for each such object: nil, or room for it.
 *
 * Sound because the object is made at most once in a call, or is dead when it is made again, and
 * only the results reach it. The caller treats the call as the site of an allocation, so it offers
 * room only where it could have put an object of its own, and each call has separate room.
 */
import type { Expr, FuncRef, Site, Variable } from "../../ir/ir.js";
import * as nodes from "../../ir/nodes.js";
import { arrayOf, basic, pointerTo } from "../../ir/types.js";
import type { Flows } from "../analysis/flows.js";
import type { Lifetimes } from "../analysis/lifetimes.js";
import type { Region } from "../analysis/regions.js";
import { spaceFor } from "../sizes.js";
import type { Space } from "../analysis/summary.js";

const mostSpaces = 3;
const largestSpace = 512;

/** A use that a function has for its caller's space. */
export interface Request extends Space {
  /** What would live there, or the space of a callee to pass it on as. */
  readonly user: Site | Variable | Flows["callsWithSpaces"][number]["spaces"][number];
}

/** `returned` has the summary's region for each region that only the results reach. */
export function findRequests(
  flows: Flows,
  lifetimes: Lifetimes,
  returned: ReadonlyMap<Region, number>,
): Request[] {
  const requests: Request[] = [];
  const request = (own: Region, bytes: number, user: Request["user"]): void => {
    const region = returned.get(own);
    if (region === undefined || own.owner !== flows.root || lifetimes.outlivesIteration(own))
      return;
    if (bytes > 0 && bytes <= largestSpace)
      requests.push({ region, words: Math.ceil(bytes / 8), user });
  };
  for (const { region, site, expr } of flows.allocations) {
    const isStatic = expr?.kind === "closure" && expr.func.captures.length === 0;
    if (expr && (site.placement === "heap" || site.placement === "handedOver") && !isStatic)
      request(region, spaceFor(expr), site);
  }
  for (const region of returned.keys()) {
    const { variable } = region;
    // A parameter is given its memory before the later parameters have arrived.
    if (variable && variable.role !== "param") request(region, variable.type.size, variable);
  }
  for (const { spaces } of flows.callsWithSpaces) {
    for (const space of spaces) request(space.region, space.words * 8, space);
  }
  // The lowest regions are those that the results point to directly.
  return requests.sort((a, b) => a.region - b.region).slice(0, mostSpaces);
}

/** Turns a function into its variant. Returns the parameter for each user of space. */
export function addSpaceParameters(
  { root }: Flows,
  requests: readonly Request[],
): Map<object, Variable> {
  const params = new Map<object, Variable>();
  for (const { user, words } of requests) {
    const { pos } = root;
    const param = nodes.newVariable(
      { name: "", type: basic.unsafePointer, pos, role: "param" },
      root,
      0,
    );
    root.params.push(param);
    params.set(user, param);
    if (!("words" in user)) user.space = { pointer: param, size: words * 8 };
  }
  return params;
}

/** Redirects to their callees' variants the calls that have space to offer, and lists them. */
export function supplySpaces(
  flows: Flows,
  lifetimes: Lifetimes,
  ownSpaces: ReadonlyMap<object, Variable>,
  variantOf: (ref: FuncRef, spaceCount: number) => FuncRef,
): Flows["callsWithSpaces"] {
  return flows.callsWithSpaces.filter(({ step: call, target, spaces }) => {
    const { pos } = call;
    const args = spaces.map((space): Expr => {
      const own = ownSpaces.get(space);
      if (own) return nodes.read(own, pos);
      if (lifetimes.outliving(space.region)) return nodes.zero(basic.unsafePointer, pos);
      const type = pointerTo(arrayOf(basic.uintptr, BigInt(space.words)));
      const room = nodes.builtin("new", type, [], pos, {
        pos,
        source: undefined,
        placement: "frame",
        isRoom: true,
      });
      return nodes.convert(room, basic.unsafePointer);
    });
    if (args.every((arg) => arg.kind === "zero")) return false;
    call.callee = { kind: "static", target: variantOf(target, spaces.length) };
    call.args.push(...args);
    return true;
  });
}
