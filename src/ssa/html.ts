/** The page of `GOSSAFUNC`: one function after each pass, side by side. */
import { readFileSync } from "node:fs";
import { reportedPosition, type Position } from "../support/position.js";
import { formatEnding, formatLabel, formatValue, Labels } from "./print.js";
import type { Func } from "./ssa.js";

const style = `
:root { color-scheme: light dark; font: 13px system-ui, sans-serif }
main { display: flex; align-items: flex-start; gap: 4px }
details { flex: none; border: 1px solid GrayText; border-radius: 4px; padding: 4px }
details:not([open]) summary { writing-mode: vertical-lr }
summary { cursor: pointer; font-weight: bold }
pre { margin: 4px 0 }
pre > span { display: block; cursor: pointer }
small { color: GrayText; font: inherit }
.lit { background: Mark; color: MarkText }`;

const script = `
addEventListener("click", ({ target }) => {
  const key = ["name", "line"].find((each) => target.closest("[data-" + each + "]"));
  if (!key) return;
  const attribute = "data-" + key;
  const chosen = target.closest("[" + attribute + "]");
  const isLit = !chosen.classList.contains("lit");
  const selector = "[" + attribute + '="' + chosen.getAttribute(attribute) + '"]';
  for (const each of document.querySelectorAll(selector)) each.classList.toggle("lit", isLit);
});`;

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function row(text: string, line: number, remark = ""): string {
  const linked = escaped(text).replace(/\b[bv]\d+\b/g, '<span data-name="$&">$&</span>');
  return `<span data-line="${line}">${linked} <small>${escaped(remark)}</small></span>`;
}

/** `GOSSAFUNC` may leave out the package. */
export function isNamed({ header }: Func, name: string): boolean {
  return header.displayName === name || header.displayName.endsWith(`.${name}`);
}

export class PassPage {
  private readonly columns: { readonly title: string; readonly rows: string }[] = [];
  private readonly labels = new Labels();
  private lastLine = 0;

  constructor(private readonly func: Func) {
    this.record("start");
  }

  record(title: string): void {
    const rows = this.func.blocks.flatMap((block) => [
      row(formatLabel(block), 0),
      ...block.values.map((value) => {
        const line = this.lineOf(value.pos);
        return row(`  ${formatValue(value, this.labels)}`, line, `(${line}) ${value.name ?? ""}`);
      }),
      row(`  ${formatEnding(block, this.labels)}`, this.lineOf(block.pos)),
    ]);
    this.columns.push({ title, rows: rows.join("") });
  }

  render(): string {
    const columns = [{ title: "source", rows: this.sourceRows() }, ...this.columns];
    const body = columns.map(({ title, rows }, index) => {
      const open = index < 2 || index === columns.length - 1 ? " open" : "";
      return `<details${open}><summary>${title}</summary><pre>${rows}</pre></details>`;
    });
    const name = escaped(this.func.header.displayName);
    return `<!doctype html><html lang="en"><meta charset="utf-8"><title>${name}</title>
<style>${style}</style><h1>${name}</h1>
<p>Only passes that changed something are listed. Click a value, block or line to follow it.</p>
<main>${body.join("\n")}</main><script>${script}</script></html>\n`;
  }

  private lineOf(position: Position): number {
    const { line } = reportedPosition(position);
    this.lastLine = Math.max(this.lastLine, line);
    return line;
  }

  private sourceRows(): string {
    const { file, line } = this.func.header.pos;
    let lines: string[] = [];
    try {
      lines = readFileSync(file.absolutePath, "utf8").split("\n");
    } catch {
      // A `//line` directive may name a file that is not there.
    }
    return lines
      .slice(line - 1, this.lastLine + 1)
      .map(
        (text, index) =>
          `<span data-line="${line + index}"><small>${line + index}</small> ${escaped(text)}</span>`,
      )
      .join("");
  }
}
