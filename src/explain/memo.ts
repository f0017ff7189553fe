/**
 * Keeps a package's latest explanations in the build cache: that of the whole, and that of one
 * function. Looking at the same findings in another way then takes no analysis.
 */
import { serialize } from "node:v8";
import { digestOf, type Cache } from "../driver/cache.js";
import type { Job } from "../driver/job.js";
import type { Explanation, Suggestion } from "./finding.js";

export class Memo {
  /** Of all that the findings depend on. They name files from the current directory. */
  private readonly inputs: string;

  constructor(
    private readonly cache: Cache,
    private readonly job: Job,
  ) {
    this.inputs = digestOf(serialize([job, process.cwd()]));
  }

  /** `func` is absent for the whole package. */
  recall(func: string | undefined): Explanation | undefined {
    const [heading, text] = [this.headingFor(func), this.cache.readHint(this.slotFor(func))];
    if (!text?.startsWith(heading)) return undefined;
    const suggestions = new Map<string, Suggestion>();
    const shared = (suggestion: Suggestion): Suggestion => {
      const key = JSON.stringify(suggestion);
      if (!suggestions.has(key)) suggestions.set(key, suggestion);
      return suggestions.get(key) ?? suggestion;
    };
    try {
      const { functions, findings } = JSON.parse(text.slice(heading.length)) as Explanation;
      return {
        functions,
        findings: findings.map((finding) =>
          finding.suggestion ? { ...finding, suggestion: shared(finding.suggestion) } : finding,
        ),
      };
    } catch {
      // A torn file counts as missing.
      return undefined;
    }
  }

  keep(func: string | undefined, { functions, findings }: Explanation): void {
    const text = this.headingFor(func) + JSON.stringify({ functions, findings });
    try {
      this.cache.writeHint(this.slotFor(func), text);
    } catch {
      // It only saves time, and the cache may be read-only.
    }
  }

  private slotFor(func: string | undefined): string {
    const place = this.job.sources[0].file.absolutePath;
    return digestOf(`explain ${func === undefined ? "all" : "one"} ${place}`);
  }

  private headingFor(func: string | undefined): string {
    return `${this.inputs} ${JSON.stringify(func ?? null)}\n`;
  }
}
