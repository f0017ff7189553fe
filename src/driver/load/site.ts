/** Where a build takes place: the directory, the flags that choose modules, and the Go at hand. */
import { NEWEST_RELEASE } from "../../support/releases.js";
import { BuildError } from "../failure.js";
import { runGo } from "./go-command.js";
import { findGoroot, type Goroot } from "./goroot.js";
import { isNewerGo, minorOf, versionOfToolchain } from "./versions.js";

export interface SiteOptions {
  directory: string;
  /** `-mod`. */
  mode?: "mod" | "readonly" | "vendor";
  /** `-modfile`, as an absolute path. */
  modFile?: string;
  /** `-modcacherw`. */
  leavesCacheWritable?: boolean;
  /** The directory holds a module made for `pkg@version`, which belongs to no workspace. */
  isTemporary?: boolean;
  warn: (message: string) => void;
}

export class Site {
  private foundGoroot?: Goroot;
  private readonly warnings = new Set<string>();

  constructor(readonly options: SiteOptions) {}

  get goroot(): Goroot {
    return (this.foundGoroot ??= findGoroot(this.options.directory));
  }

  get hasGo(): boolean {
    return this.goroot.command !== undefined;
  }

  warn(message: string): void {
    if (!this.warnings.has(message)) this.options.warn(message);
    this.warnings.add(message);
  }

  /**
   * Refuses modules that `go` refuses. It takes `go` to mend most of these faults, so without it
   * this only warns, and the caller goes on with what the files say.
   */
  complain(message: string): void {
    if (this.hasGo) throw new BuildError(message);
    this.warn(message);
  }

  /** Refuses a `go` line that is beyond the installation, or beyond gominic. */
  requireGo(subject: string, version: string | undefined): void {
    if (!version) return;
    const needs = `${subject} requires go ${version}`;
    if (minorOf(version) > NEWEST_RELEASE.minor)
      throw new BuildError(`${needs}, and gominic implements 1.${NEWEST_RELEASE.minor}`);
    const { name, problem } = this.goroot;
    if (problem || !isNewerGo(version, versionOfToolchain(name) ?? version)) return;
    throw new BuildError(`${needs}, and the installation is ${name}; GOTOOLCHAIN chooses another`);
  }

  /** Runs the `go` command named by the words of `verb`, with this build's flags about modules. */
  runGo(verb: string, args: string[]): string {
    const { command } = this.goroot;
    if (!command) throw new BuildError(`this needs \`go ${verb}\`, and Go is not installed`);
    const { directory, modFile, leavesCacheWritable, isTemporary } = this.options;
    const flags = [
      ...(modFile || isTemporary ? [`-modfile=${modFile ?? ""}`] : []),
      ...(leavesCacheWritable ? ["-modcacherw"] : []),
    ];
    const env = isTemporary ? { GOWORK: "off", GO111MODULE: "on" } : undefined;
    return runGo(command, [...verb.split(" "), ...flags, ...args], { cwd: directory, env });
  }
}
