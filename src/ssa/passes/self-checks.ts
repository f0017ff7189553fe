/** The code of the modes in which a program checks its compiler: `prove/verify` and `countchecks`. */
import { encodeUtf8 } from "../../support/bytes.js";
import { formatPosition, reportedPosition } from "../../support/position.js";
import { splitBlock } from "../cfg.js";
import type { DataItem, Section } from "../data.js";
import { Emitter } from "../emitter.js";
import { isVerifying } from "../prove/claims.js";
import type { Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck } from "../values.js";

function define(unit: Unit, name: string, section: Section, items: DataItem[]): Value {
  unit.context.defineData({ name, section, linkage: "local", align: 8, items });
  return unit.address(name);
}

/** Defines the bytes of a line about `subject`, and returns their symbol and number. */
function defineMessage(unit: Unit, subject: Value, text: string): [symbol: string, size: number] {
  const bytes = encodeUtf8(`${formatPosition(reportedPosition(subject.pos))}: ${text}`);
  const name = `${unit.func.header.symbol}.message${subject.id}`;
  define(unit, name, "rodata", [{ kind: "bytes", bytes }]);
  return [name, bytes.length];
}

/** Turns each Assert into a branch to a fatal error. */
export function expandAssertions(unit: Unit): boolean {
  if (!isVerifying(unit)) return false;
  const { func } = unit;
  for (const block of func.blocks.slice()) {
    for (let index = block.values.length - 1; index >= 0; index--) {
      const assertion = block.values[index];
      if (assertion.op !== "Assert") continue;
      const rest = splitBlock(func, block, index + 1);
      const failure = func.newBlock(assertion.pos);
      failure.isCold = true;
      block.values.pop();
      block.succs = [];
      rest.preds = [];
      const to = new Emitter(unit, block, assertion.pos);
      to.branch(assertion.args[0], rest, failure);
      to.block = failure;
      const [message, size] = defineMessage(
        unit,
        assertion,
        `the compiler was wrong: ${assertion.name}`,
      );
      to.callRuntime("fatalerror", [unit.address(message), to.constant("i64", BigInt(size))]);
    }
  }
  return true;
}

/** Calls `runtime.countcheck` before each bounds check, with a CheckCounter of its own. */
export function countChecks(unit: Unit): boolean {
  if (!unit.isSet("countchecks") || !unit.func.header.isReported) return false;
  const counters = new Map<unknown, Value>();
  for (const block of unit.func.blocks) {
    const { values } = block;
    block.values = [];
    for (const value of values) {
      if (isBoundsCheck(value)) {
        const counter = counters.get(value.aux) ?? defineCounter(unit, value);
        counters.set(value.aux, counter);
        new Emitter(unit, block, value.pos).callRuntime("countcheck", [counter]);
      }
      block.values.push(value);
    }
  }
  return counters.size > 0;
}

function defineCounter(unit: Unit, check: Value): Value {
  const [symbol, size] = defineMessage(unit, check, check.op);
  return define(unit, `${symbol}.counter`, "data", [
    { kind: "address", symbol, offset: 0 },
    { kind: "integer", size: 8, value: size },
    { kind: "zeros", size: 16 },
  ]);
}
