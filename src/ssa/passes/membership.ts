/**
 * Turns `c == ' ' || c == '\t' || c == '\n'` into a switch, which the back end decides with one
 * test of a bit. Two constants that differ in one bit need only a single comparison.
 *
 * Sound because the blocks that go hold nothing but their tests, and every match led to one block
 * with the same values for its phis.
 */
import { keepOnlySuccessor, phisOf } from "../cfg.js";
import { Emitter } from "../emitter.js";
import { isInteger, isPowerOfTwo, larger, smaller, toUnsigned } from "../integers.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { inputFrom } from "../values.js";

const widestSet = 64n;

interface Test {
  readonly block: Block;
  readonly subject: Value;
  readonly constant: bigint;
  readonly ifEqual: Block;
  readonly otherwise: Block;
}

function testIn(block: Block): Test | undefined {
  if (block.kind !== "if") return undefined;
  const { op, args } = block.controls[0];
  if ((op !== "Eq" && op !== "Neq") || args[1].op !== "Const" || !isInteger(args[0].type))
    return undefined;
  const [ifEqual, otherwise] = op === "Eq" ? block.succs : block.succs.toReversed();
  return { block, subject: args[0], constant: args[1].constant, ifEqual, otherwise };
}

function chainFrom(first: Test): Test[] {
  const chain = [first];
  const { subject, ifEqual } = first;
  let low = toUnsigned(subject.type, first.constant);
  let high = low;
  for (let block = first.otherwise; block.preds.length === 1 && block.values.length === 1;) {
    const test = block.values[0] === block.controls[0] ? testIn(block) : undefined;
    if (test?.subject !== subject || test.ifEqual !== ifEqual) break;
    if (chain.some(({ constant }) => constant === test.constant)) break;
    const isAlike = (phi: Value): boolean => inputFrom(phi, block) === inputFrom(phi, first.block);
    const member = toUnsigned(subject.type, test.constant);
    [low, high] = [smaller(low, member), larger(high, member)];
    if (high - low >= widestSet || !phisOf(ifEqual).every(isAlike)) break;
    chain.push(test);
    block = test.otherwise;
  }
  return chain;
}

export function fuseMemberships(unit: Unit): boolean {
  let hasChanged = false;
  for (const block of unit.func.blocks) {
    const first = block.isCold ? undefined : testIn(block);
    const chain = first ? chainFrom(first) : [];
    if (!first || chain.length < 2) continue;
    const { subject, constant, ifEqual, otherwise } = first;
    if (chain.length === 2) {
      const bit = toUnsigned(subject.type, constant ^ chain[1].constant);
      if (!isPowerOfTwo(bit)) continue;
      const to = new Emitter(unit, block, block.pos);
      block.controls = [to.compare("Eq", to.binary("Or", subject, bit), constant | bit)];
      block.succs = [ifEqual, otherwise];
    } else {
      block.kind = "switch";
      block.controls = [subject];
      block.succs = [otherwise, ifEqual];
      block.cases = chain.map((test) => ({ value: test.constant, successor: 1 }));
    }
    for (const test of chain.slice(1)) keepOnlySuccessor(test.block, test.otherwise);
    hasChanged = true;
  }
  return hasChanged;
}
