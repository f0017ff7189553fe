import type { Symbol } from "../model.js";

const shortcutDistance = 16;

export class Scope {
  private symbols?: Map<string, Symbol>;
  /** Names found far above. They stay right, as a scope gains nothing while one inside is open. */
  private shortcuts?: Map<string, Symbol>;

  constructor(readonly parent?: Scope) {}

  own(name: string): Symbol | undefined {
    return this.symbols?.get(name);
  }

  names(): string[] {
    return [...(this.symbols?.keys() ?? [])];
  }

  add(name: string, symbol: Symbol): void {
    (this.symbols ??= new Map()).set(name, symbol);
  }

  /** Leaves shortcuts, so that a long chain of `else if` is not walked for every name in it. */
  static lookup(innermost: Scope, name: string): Symbol | undefined {
    let waypoint: Scope | undefined;
    let distance = 0;
    for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
      const symbol = scope.symbols?.get(name) ?? scope.shortcuts?.get(name);
      if (symbol) {
        if (waypoint && distance > 2 * shortcutDistance)
          (waypoint.shortcuts ??= new Map()).set(name, symbol);
        return symbol;
      }
      if (++distance === shortcutDistance) waypoint = scope;
    }
    return undefined;
  }
}
