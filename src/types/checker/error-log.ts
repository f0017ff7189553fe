import type { Diagnostic } from "../../support/diagnostic.js";
import type { Position } from "../../support/position.js";
import { Formatter } from "../format.js";
import type { Message } from "../message.js";
import type { Package } from "../model.js";

/** Renders and collects one package's errors. */
export class ErrorLog {
  /** They decide which package names are ambiguous. */
  readonly imports = new Set<Package>();
  private readonly diagnostics = new Map<string, Diagnostic>();

  private hint?: string;

  constructor(private readonly home: Package) {}

  /** Attaches advice to the errors that `work` adds. */
  withHint<Result>(hint: string, work: () => Result): Result {
    this.hint = hint;
    const result = work();
    this.hint = undefined;
    return result;
  }

  get isEmpty(): boolean {
    return this.diagnostics.size === 0;
  }

  add(position: Position, message: Message): void {
    const draft = new Formatter(this.home);
    draft.message(message);
    if (draft.mentionsInvalid && !this.isEmpty) return;
    const text = new Formatter(
      this.home,
      ambiguousNames([...this.imports, ...draft.packages]),
    ).message(message);
    // As in gc, one line does not get the same message twice.
    const key = `${position.file.name}:${position.line}:${text}`;
    const earlier = this.diagnostics.get(key);
    if (!earlier || position.column < earlier.position.column)
      this.diagnostics.set(key, { position, message: text, hint: this.hint });
  }

  sorted(): Diagnostic[] {
    const order = (first: string, second: string): number =>
      first === second ? 0 : first < second ? -1 : 1;
    return [...this.diagnostics.values()].sort(
      ({ position: first, message: firstText }, { position: second, message: secondText }) =>
        order(first.file.name, second.file.name) ||
        first.line - second.line ||
        first.column - second.column ||
        order(firstText, secondText),
    );
  }
}

function ambiguousNames(packages: Package[]): Set<string> {
  const paths = new Map(packages.map(({ name, path }) => [name, path]));
  return new Set(
    packages.filter(({ name, path }) => paths.get(name) !== path).map(({ name }) => name),
  );
}
