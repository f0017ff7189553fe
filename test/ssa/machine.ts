/** Runs functions before and after a pass, and tells all that the rest of a program could see. */
import type { DataSymbol } from "../../src/ssa/data.js";
import type { Func, Slot, Value } from "../../src/ssa/ssa.js";
import { symbolOf } from "../../src/ssa/values.js";
import { Interpreter, Panic, type Result } from "../amd64/interpreter.js";
import { evaluateVector } from "./vectors.js";

const PAGE = 4096;
/** Two pages of bytes that are never zero, between two pages that fault. */
export const BUFFER = { start: PAGE, end: 3 * PAGE };
const VARIABLES = 4 * PAGE;
const PRIVATE = 5 * PAGE;
const MOST_STEPS = 200_000;

export class Machine extends Interpreter {
  private readonly seen: string[] = [];
  private readonly slots = new Map<Slot, bigint>();
  private free = PRIVATE;
  private steps = 0;

  /** Each of the `variables` is one integer. */
  constructor(
    functions: Func[],
    private readonly variables: DataSymbol[] = [],
  ) {
    super(new Map(functions.map((func) => [func.header.symbol, func])), 8 * PAGE);
    for (let at = BUFFER.start; at < BUFFER.end; at++) this.memory[at] = ((at * 37) % 251) + 1;
    this.memory.fill(0xa5, PRIVATE);
    variables.forEach(({ items: [item] }, index) => {
      if (item.kind === "integer")
        this.memory.writeBigInt64LE(BigInt(item.value), VARIABLES + 8 * index);
    });
  }

  /** The calls to unknown functions, the results or the panic, and what memory held at each. */
  observe(func: Func, args: bigint[]): string[] {
    try {
      this.note(`returns ${this.run(func, args)}`);
    } catch (error) {
      if (!(error instanceof Panic)) throw error;
      this.note(`panics: ${error.message}`);
    }
    return this.seen;
  }

  private note(event: string): void {
    let hash = 0;
    for (let at = BUFFER.start; at < PRIVATE; at++)
      hash = (Math.imul(hash, 31) + this.memory[at]) | 0;
    this.seen.push(`${event}, with memory ${hash}`);
  }

  protected override bytes(address: bigint, size: bigint | number): Buffer {
    const [start, end] = [Number(address), Number(address) + Number(size)];
    const isInBuffer = start >= BUFFER.start && end <= BUFFER.end;
    if (start < end && !isInBuffer && (start < VARIABLES || end > this.free)) {
      throw new Error(`fault at ${address}`);
    }
    return super.bytes(address, size);
  }

  protected override evaluate(
    value: Value,
    args: bigint[],
    params: bigint[],
  ): Result | boolean | number {
    if (++this.steps > MOST_STEPS) throw new Error("the function does not end");
    const { aux } = value;
    switch (value.op) {
      case "Addr": {
        const index = this.variables.findIndex(({ name }) => name === symbolOf(value));
        return index < 0 ? 1n : BigInt(VARIABLES + 8 * index) + value.constant;
      }
      case "SlotAddr":
        if (!this.slots.has(aux as Slot))
          this.slots.set(aux as Slot, this.allocate((aux as Slot).size));
        return this.slots.get(aux as Slot)!;
      case "Alloc": {
        const address = this.allocate(Number(args[0]));
        if (aux?.kind === "allocation" && aux.needsZero) this.bytes(address, args[0]).fill(0);
        return address;
      }
      case "NilCheck":
        if (args[0] === 0n) throw new Panic("nil");
        return true;
      case "AssumeLength":
        if (args[0] > args.at(-1)! || args.at(-1)! > value.constant)
          throw new Error("not a length");
        return true;
      case "FieldRead":
      case "FieldWrite":
      case "VectorEnd":
        return true;
      case "VectorLoad":
        return this.load(args[0], value);
      case "VectorStore":
        return this.update(args[0], value.args[1], () => args[1]);
      case "Vector":
        return evaluateVector(value, args);
      case "Call":
        return this.call(value, args.slice(1));
      default:
        return super.evaluate(value, args, params);
    }
  }

  private allocate(size: number): bigint {
    this.free += size;
    return BigInt(this.free - size);
  }

  /** An unknown function sees all memory, and adds 1 to the byte at each pointer that it gets. */
  private call(call: Value, args: bigint[]): bigint[] {
    const name = symbolOf(call.args[0]) ?? "";
    const callee = this.functions.get(name);
    if (callee) return this.run(callee, args);
    if (name === "runtime.panicbounds") throw new Panic(`bounds ${args.join(" ")}`);
    if (name === "runtime.cmpstring") {
      return [BigInt(this.bytes(args[0], args[1]).compare(this.bytes(args[2], args[3])))];
    }
    // A map is a table of words here, and the first byte of the map says where that starts.
    if (name.startsWith("runtime.mapaccess_fast")) {
      const key = name.endsWith("str") ? BigInt(this.bytes(args[2], 1)[0]) : args[2];
      return [args[1] + 8n * (1n + key + BigInt(this.bytes(args[1], 1)[0] & 1))];
    }
    const isPointer = (arg: bigint, index: number) =>
      call.args[index + 1].type === "ptr" && arg !== 0n;
    const shown = args.map((arg, index) => (isPointer(arg, index) && arg >= PRIVATE ? "own" : arg));
    this.note(`calls ${name}(${shown})`);
    for (const pointer of args.filter(isPointer)) this.bytes(pointer, 1)[0]++;
    return call.aux?.kind === "call" ? call.aux.results.map(() => 1n) : [];
  }
}
