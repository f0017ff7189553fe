/** Calls that change the operands beside them. `make order` has many more forms, on their own. */
import { safeInt } from "./expressions.js";
import type { Statement } from "./program.js";
import type { Scope } from "./scope.js";

export function neighbours(scope: Scope): Statement {
  const { random } = scope;
  const record = scope.ofType(random.pick(["*@record", "@record"]))?.name;
  const pointer = scope.ofType("*int")?.name;
  const changed = scope.oneOf(
    () => scope.writable((type) => type === "int")?.name,
    () => record && `${record}.count`,
    () => pointer && `(*${pointer})`,
    () => "Global",
  );
  const x = (): string => random.pick([changed, changed, `(${changed} + 1)`, "cells[0]"]);
  const statement = (): string =>
    random.pick([
      `Show(${x()} ${random.pick(["+", "-", "^"])} bump())`,
      `Show(${x()}*bump() + ${x()})`,
      `ShowSlice(cells[${x()}&3 : 4+bump()])`,
      `ShowSlice(cells[len(raw)&3 : ${x()}&3+4 : 8+bump()])`,
      `ShowString(string(raw) + Text(uint64(bump())))`,
      `ShowValue(First(any([8]int32{int32(${x()})}), bump()))`,
      `ShowSlice(First([]byte(string(raw)), bump()))`,
      `ShowSlice([]int{${x()}, bump(), min(${x()}, 5), bump()})`,
      `ShowSlice(append(cells[:2:2], ${x()}, bump()))`,
      `Show(map[int]int{0: ${x()}, 1: bump()}[0])`,
      `Show(First(cells[${x()}&7], bump()))`,
      `cells[${x()}&7] ${random.pick(["=", "+="])} bump()`,
      `${changed} ${random.pick(["+=", "^="])} bump()`,
      `{ a, b := ${x()}, bump(); Show(a); Show(b) }`,
      `if ${x()} > 3 && bump() > 1 || ${x()} == bump() { Show(1) }`,
      `{ c := make(chan int, 1); c <- 7; select { case cells[bump()+${x()}&3] = <-First(c, bump()): } }`,
    ]);
  const setUp = [
    `cells, raw := ArenaOfint[${random.below(60)}:][:16:16], ArenaOfuint8[${random.below(60)}:][:9]`,
    `bump := func() int { ${changed} += ${safeInt(scope)}&3 + 1; cells[0]++; raw[0]++; raw = raw[:len(raw)^1]; return int(raw[0] & 3) }`,
    "_ = bump",
  ];
  const body = Array.from({ length: 1 + random.below(3) }, () => ({ line: statement() }));
  return { line: `{ ${setUp.join("; ")}`, body };
}
