/** The meanings of operations on integer vectors, each held in one bigint. */
import type { Value, VectorInstruction } from "../../src/ssa/ssa.js";

function vectorSize({ type }: Value): number {
  return type === "v256" ? 32 : 16;
}

/** Of 32 bytes, only the operations that treat all lanes alike. */
export function evaluateVector(value: Value, [a, b]: bigint[]): bigint {
  const { aux, constant, args } = value;
  const { operation, laneSize } = aux as VectorInstruction;
  const bits = 8 * laneSize;
  const count = Math.max(...[value, ...args].map(vectorSize)) / laneSize;
  const lane = (vector: bigint, at: number) => BigInt.asUintN(bits, vector >> BigInt(bits * at));
  const signed = (vector: bigint, at: number) => BigInt.asIntN(bits, lane(vector, at));
  const chosen = (at: number) => Number(b >> BigInt(2 * at)) & 3;
  function each(compute: (at: number) => bigint, width = bits): bigint {
    let result = 0n;
    for (let at = 0; at < count; at++)
      result |= BigInt.asUintN(width, compute(at)) << BigInt(width * at);
    return result;
  }
  // prettier-ignore
  switch (operation) {
    case "Constant": return constant;
    case "Same": return a;
    case "MoveLow": return BigInt.asUintN(64, a);
    case "And": return a & b;
    case "Or": return a | b;
    case "Xor": return a ^ b;
    case "Add": return each((at) => lane(a, at) + lane(b, at));
    case "Sub": return each((at) => lane(a, at) - lane(b, at));
    case "Eq": return each((at) => -BigInt(lane(a, at) === lane(b, at)));
    case "Greater": return each((at) => -BigInt(signed(a, at) > signed(b, at)));
    case "Lsh": return each((at) => lane(a, at) << b);
    case "Rsh": return each((at) => signed(a, at) >> b);
    case "RshU": return each((at) => lane(a, at) >> (laneSize === 16 ? 8n * b : b));
    case "SignBits": return each((at) => BigInt(signed(a, at) < 0n), 1);
    case "Shuffle": return each((at) => lane(a, chosen(at)));
    case "InterleaveLow": return each((at) => lane(at % 2 ? b : a, at >> 1));
    case "InterleaveHigh": return each((at) => lane(at % 2 ? b : a, (count + at) >> 1));
    default: throw new Error(`cannot interpret the vector operation ${operation}`);
  }
}
