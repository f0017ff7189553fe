/** What a profile says of a call: whether it is made often, and where an indirect one goes. */
import type { Heat } from "../../support/heat.js";
import type { Call, Func } from "../ir.js";
import type { Program } from "../program.js";
import { pointerTo } from "../types.js";
import type { Guess } from "./guards.js";

/** A test for a target with less of the call's samples than this costs more than it saves. */
const leastShare = 0.2;
/** Nor do the tests pay unless they catch this much between them. */
const leastCoverage = 0.5;

export function isFrequent(heat: Heat, call: Call, caller: Func): boolean {
  const { callee } = call;
  return heat
    .callsAt(caller.displayName, call.pos)
    .some(
      (seen) =>
        seen.isFrequent && (callee.kind !== "static" || seen.callee === callee.target.displayName),
    );
}

/** The function of that name as a target of the call, if the package can see it and its type fits. */
function guessNamed(program: Program, name: string, { callee, args }: Call): Guess | undefined {
  const called = args[0].type;
  const target = program.functionNamed(name);
  if (!target) return undefined;
  if (callee.kind === "closure")
    return !target.isMethod && target.ref.type === called.underlying
      ? { target: target.ref }
      : undefined;
  if (callee.kind !== "interface" || !target.isMethod) return undefined;
  const [receiver] = target.ref.type.params;
  const type = [receiver, pointerTo(receiver)].find((each) => program.implements(each, called));
  const method = type && program.methodOf(type, called.methods[callee.method]);
  return method && { target: method, type };
}

/** The usual targets of an indirect call that `isWanted` accepts, the most usual first. */
export function observedTargets(
  program: Program,
  call: Call,
  caller: Func,
  isWanted: (guess: Guess) => boolean,
): Guess[] {
  const { callee, args } = call;
  // Other calls may share its line.
  const suffix = callee.kind === "interface" ? `.${args[0].type.methods[callee.method].name}` : "";
  const seen = (program.heat?.callsAt(caller.displayName, call.pos) ?? [])
    .filter((each) => each.callee.endsWith(suffix))
    .sort((a, b) => b.count - a.count);
  const total = seen.reduce((sum, { count }) => sum + count, 0);
  let covered = 0;
  const guesses = seen.flatMap(({ callee: name, count, isFrequent }) => {
    const isUsual = isFrequent && count >= leastShare * total;
    const guess = isUsual ? guessNamed(program, name, call) : undefined;
    if (!guess || !isWanted(guess)) return [];
    covered += count;
    return guess;
  });
  return covered >= leastCoverage * total ? guesses : [];
}
