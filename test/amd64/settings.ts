import { readFileSync } from "node:fs";

/** `FIRST_SEED` and `SEEDS` choose a longer run. */
export function seeds(count: number): number[] {
  const first = Number(process.env.FIRST_SEED ?? 1);
  return Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, at) => first + at);
}

export const hasAvx = /\bavx2\b.*\bbmi2\b/.test(readFileSync("/proc/cpuinfo", "utf8"));
