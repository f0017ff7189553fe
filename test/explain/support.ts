import { expect } from "vitest";
import { gominic, project } from "../support/gominic.js";

export function explain(source: string, ...args: string[]) {
  return gominic(["explain", ...args, "p.go"], { cwd: project({ "p.go": source }) });
}

export async function findingsIn(cwd: string, ...args: string[]) {
  const { stdout, stderr } = await gominic(["explain", "--json", ...args], { cwd });
  expect(stderr).toBe("");
  return JSON.parse(stdout).findings;
}

export function findings(source: string, ...args: string[]) {
  return findingsIn(project({ "p.go": source }), ...args, "p.go");
}

/** The number of the line that holds `text`. */
export function lineOf(source: string, text: string) {
  expect(source).toContain(text);
  return source.slice(0, source.indexOf(text)).split("\n").length;
}
