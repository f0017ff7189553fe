/** Lets packages be tested at the same time, while their output appears in order. */
type Output = string | Uint8Array;

export class Turns {
  private current = 0;
  private readonly held: Output[][];
  private readonly ended = new Set<number>();

  constructor(
    count: number,
    private readonly show: (output: Output) => void,
  ) {
    this.held = Array.from({ length: count }, () => []);
  }

  /** Prints at once if all earlier packages have ended. */
  print(turn: number, output: Output): void {
    if (turn === this.current) this.show(output);
    else this.held[turn].push(output);
  }

  end(turn: number): void {
    this.ended.add(turn);
    while (this.ended.has(this.current)) {
      for (const output of this.held.at(++this.current)?.splice(0) ?? []) this.show(output);
    }
  }
}
