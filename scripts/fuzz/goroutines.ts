/** Goroutines that share variables without a race, and all end before their statement does. */
import { safeInt } from "./expressions.js";
import type { Statement } from "./program.js";
import { elementOf, isIntegerSlice, type Scope } from "./scope.js";

/** Any statements at all, while their starter waits. */
function handOver(scope: Scope): Statement {
  const inner = scope.inner({ canBreak: false, result: undefined });
  const [start, close] = scope.random.pick([
    ["done := make(chan bool); go func() { defer close(done)", "}(); <-done }"],
    [
      "var group sync.WaitGroup; group.Add(1); go func() { defer group.Done()",
      "}(); group.Wait() }",
    ],
    ["var lock sync.Mutex; lock.Lock(); go func() { defer lock.Unlock()", "}(); lock.Lock() }"],
    [
      "var done atomic.Bool; go func() { defer done.Store(true)",
      "}(); for !done.Load() { runtime.Gosched() } }",
    ],
  ]);
  return { line: `{ ${start}; defer Rescue()`, body: inner.block(), close };
}

/** Each side in turn reads what the other wrote, so no value may stay in a register. */
function takingTurns(scope: Scope): Statement {
  const { random } = scope;
  const record = scope.ofType("*@record")?.name;
  const shared = scope.oneOf(
    () => scope.writable((type) => type === "int")?.name,
    () => record && `${record}.count`,
    () => "Global",
  );
  const wait = random.pick(["<-pong", "select { case <-pong: case <-chan bool(nil): }"]);
  const other = `go func() { for range ping { ${shared} += ${safeInt(scope)} | 1; pong <- true } }()`;
  const turns = `for range 3 { ${shared} ^= 2; ping <- true; ${wait}; Show(${shared}) }`;
  return {
    line: `{ ping, pong := make(chan bool), make(chan bool, ${random.below(2)}); ${other}; ${turns}; close(ping) }`,
  };
}

function inParallel(scope: Scope): Statement | undefined {
  const slice = scope.find(({ type }) => isIntegerSlice(type));
  if (!slice) return undefined;
  const part = `${slice.name}[i*len(${slice.name})/3 : (i+1)*len(${slice.name})/3]`;
  const add = scope.random.pick([
    "lock.Lock(); total += int(part[j]); lock.Unlock()",
    "count.Add(int64(part[j]))",
  ]);
  const worker = `defer group.Done(); for j := range part { part[j] += ${elementOf(slice.type)}(i + j); ${add} }`;
  const state =
    "var ( group sync.WaitGroup; lock sync.Mutex; count atomic.Int64; total int ); _ = &lock";
  return {
    line: `{ ${state}; for i := range 3 { part := ${part}; group.Add(1); go func() { ${worker} }() }; group.Wait(); Show(total); Show(count.Load()) }`,
  };
}

/** The buffer is written again once the string has been received. */
function pipeline(scope: Scope): Statement {
  const send = scope.random.pick(["texts <- string(buffer)", 'texts <- string(buffer) + "!"']);
  const producer = `buffer := make([]byte, 1+${safeInt(scope)}&63); go func() { for range 3 { buffer[0]++; ${send} }; close(texts) }()`;
  const consumer = "var all []string; for text := range texts { all = append(all, text) }";
  return {
    line: `{ texts := make(chan string, ${scope.random.below(3)}); ${producer}; ${consumer}; for _, text := range all { ShowString(text) } }`,
  };
}

export function goroutines(scope: Scope): Statement {
  const kinds = [handOver, handOver, takingTurns, inParallel, pipeline];
  return scope.oneOf(...kinds.map((kind) => () => kind(scope)));
}
