/** Proposed language features that `-experiment` turns on. docs/experiments.md gives their rules. */
export const experimentNames = ["appendassign", "assigncopy", "roslices"] as const;

export type Experiment = (typeof experimentNames)[number];

export function experimentHint(name: Experiment): string {
  return `this is not Go, but -experiment=${name} accepts it`;
}
