/** Guarded devirtualization: an indirect call becomes tests that lead to direct ones. */
import type { Block, Call, Expr, Func, FuncRef } from "../ir.js";
import * as nodes from "../nodes.js";
import { basic, type Type } from "../types.js";

/** Where a call may go. For an interface, `type` is what it then holds. */
export interface Guess {
  readonly target: FuncRef;
  readonly type?: Type;
}

function testFor(value: Expr, { target, type }: Guess): Expr {
  const { pos } = value;
  if (type) return nodes.hasType(value, type, pos);
  const expected: Expr = { kind: "function", type: value.type, pos, args: [], target };
  const word = (func: Expr): Expr => nodes.convert(func, basic.unsafePointer);
  return nodes.compare("==", word(value), word(expected), pos);
}

/** As with `splice`, `block` has what precedes the call, and the last new block gets the rest. */
export function guardCall(
  caller: Func,
  block: Block,
  call: Call,
  guesses: readonly Guess[],
): Block[] {
  const { pos } = call;
  const { loopDepth } = block;
  const saved = call.args.map((value) => {
    const variable = nodes.newTemporary(value.type, pos, caller, loopDepth);
    block.statements.push(nodes.assignment(variable, value));
    return variable;
  });
  const readArgs = (): Expr[] => saved.map((variable) => nodes.read(variable, pos));
  const after: Block = { statements: [], exit: block.exit, loopDepth };
  const arm = (...statements: Call[]): Block => ({
    statements,
    exit: { kind: "jump", pos, targets: [after] },
    loopDepth,
  });
  const added: Block[] = [];
  let testing = block;
  for (const guess of guesses) {
    const { target, type } = guess;
    const [first, ...rest] = readArgs();
    const args = type ? [nodes.builtin("payload", type, [first], pos), ...rest] : rest;
    const targets: [Block, Block] = [
      arm({ ...call, callee: { kind: "static", target }, args }),
      arm(),
    ];
    testing.exit = {
      kind: "branch",
      pos,
      value: testFor(nodes.read(saved[0], pos), guess),
      targets,
    };
    added.push(...targets);
    testing = targets[1];
  }
  testing.statements.push({ ...call, args: readArgs(), isGuarded: true });
  return [...added, after];
}
