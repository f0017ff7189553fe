/** Makes a random graph of published modules, and a module or workspace that depends on it. */
import type { Random } from "../../test/support/random.js";
import type { FileProxy, Files } from "./proxy.js";

export interface Project {
  files: Files;
  /** Where go.mod files of main modules lie. The build runs in the first. */
  mains: string[];
  isWorkspace: boolean;
}

/** A package imports only from later modules, so imports never form a circle. Requirements do. */
const NAMES = ["a", "B", "b/sub", "c/v2", "c", "d", "d/sub", "e"];
const VERSIONS = ["v0.9.0", "v1.0.0", "v1.1.0-rc.2", "v1.1.0-rc.10", "v1.1.0", "v1.10.0"];
const OLD_GO_LINES = ["", "1.12", "1.16", "1.17", "1.17", "1.20"];
const GO_LINES = [...OLD_GO_LINES, "1.21", "1.21.0", "1.23", "1.24.1", "1.26"];

/** File names, with the top of the file. Each is in or out of the build for a reason of its own. */
// prettier-ignore
const EXTRA_FILES = [
  ["x_linux.go", ""], ["x_windows.go", ""], ["x_linux_arm64.go", ""], ["x_unix.go", ""], ["windows.go", ""],
  ["_x.go", ""], ["x_amd64_test.go", ""], ["x_arm.pb.go", ""],
  ["new.go", "//go:build go1.27\n\n"], ["old.go", "//go:build !go1.21 || (unix && gc)\n"],
  ["tag.go", "// Text.\n\n//go:build extra\n\n"], ["block.go", "/*\n//go:build ignore\n*/\n"],
  ["late.go", "/* Text. */\n//go:build ignore\n\n"], ["beside.go", "/* Text. */ //go:build ignore\n\n"],
  ["plus.go", "// +build darwin linux,!amd64\n\n"], ["doc.go", "// +build ignore\n"],
  ["lines.go", "// +build linux\n// +build !!odd extra\n\n"], ["after.go", "/* Text. */\n// +build ignore\n\n"],
  ["both.go", "//go:build linux\n// +build ignore\n\n"], ["crlf.go", "// +build ignore\r\n\r\n"],
  ["trial.go", "//go:build goexperiment.greenteagc && !goexperiment.arenas && amd64.v1\n\n"],
];

interface Published {
  path: string;
  versions: string[];
}

class Generator {
  private readonly modules: Published[];
  private readonly files: Files = {};
  /** Most graphs keep to old `go` lines, since a newer one in a dependency is refused. */
  private readonly goLines: string[];

  constructor(
    private readonly random: Random,
    private readonly host: string,
  ) {
    this.goLines = this.chance(0.7) ? OLD_GO_LINES : GO_LINES;
    this.modules = NAMES.filter((name) => name === "e" || this.chance(0.7)).map((name) => {
      const versions = VERSIONS.filter((version) => version === "v1.0.0" || this.chance(0.35));
      const major = versions
        .filter((each) => each[1] === "1")
        .map((each) => each.replace("v1", "v2"));
      return { path: `${host}/${name}`, versions: name.endsWith("v2") ? major : versions };
    });
  }

  private chance(probability: number): boolean {
    return this.random.chance(probability);
  }

  private some(modules: Published[], probability: number): Published[] {
    return modules.filter(() => this.chance(probability));
  }

  private versioned({ path, versions }: Published): string {
    return `${path} ${this.random.pick(versions)}`;
  }

  private packageFiles(directory: string, name: string, imported: Published[]): Files {
    const imports = imported.map(
      ({ path }) => `import _ "${path}${this.random.pick(["", "/p"])}"\n`,
    );
    const body = name === "main" ? "func main() {}\n" : "";
    const files = { [`${directory}code.go`]: `package ${name}\n${imports.join("")}${body}` };
    for (const [file, top] of EXTRA_FILES)
      if (this.chance(0.08)) files[directory + file] = `${top}package ${name}\n`;
    return files;
  }

  private modFile(path: string, goLine: string, required: string[], others: string[] = []): string {
    const requires = this.chance(0.5)
      ? required.map((each) => `require ${each}`)
      : ["require (", ...required.map((each) => `\t${each} // indirect`), ")"];
    return [`module ${path}`, goLine && `go ${goLine}`, ...requires, ...others, ""].join("\n");
  }

  /** One version of a dependency. Its own replace and exclude lines must count for nothing. */
  private dependency(module: Published): Files {
    const later = this.modules.slice(this.modules.indexOf(module) + 1);
    const [ofRoot, ofInner] = [this.some(later, 0.3), this.some(later, 0.2)];
    const unused = this.some(this.modules, 0.12).filter((each) => each !== module);
    const required = [...new Set([...ofRoot, ...ofInner, ...unused])].map((each) =>
      this.versioned(each),
    );
    if (this.chance(0.04)) required.push(`${this.host}/main v1.0.0`);
    const ignored = this.some(later, 0.1).map((each) => `exclude ${this.versioned(each)}`);
    const files = {
      ...this.packageFiles("", "dep", ofRoot),
      ...this.packageFiles("p/", "p", ofInner),
    };
    // The module d/sub has this package too.
    if (this.chance(0.05)) Object.assign(files, this.packageFiles("sub/", "sub", []));
    if (required.length === 0 && !module.path.endsWith("v2") && this.chance(0.3)) return files;
    return {
      ...files,
      "go.mod": this.modFile(module.path, this.random.pick(this.goLines), required, ignored),
    };
  }

  private addFiles(directory: string, files: Files): void {
    for (const [name, text] of Object.entries(files)) this.files[`${directory}/${name}`] = text;
  }

  /** `up` leads from the file with these lines to the top of the project. */
  private replacements(up: string, probability: number): string[] {
    return this.some(this.modules, probability).map((module) => {
      const old = this.chance(0.5) ? module.path : this.versioned(module);
      if (this.chance(0.5)) return `replace ${old} => ${this.versioned(module)}`;
      const directory = `local${Object.keys(this.files).length}`;
      this.addFiles(directory, { "go.mod": `module ${module.path}\n`, ...this.dependency(module) });
      return `replace ${old} => ${up}/${directory}`;
    });
  }

  private debugLines(): string[] {
    const settings = ["panicnil=1", "default=go1.22", "tlssha1=0", "http2client=0"];
    return settings.filter(() => this.chance(0.1)).map((setting) => `godebug ${setting}`);
  }

  private addMain(name: string, siblings: Published[]): void {
    const imported = [
      ...new Set([this.random.pick(this.modules), ...this.some(this.modules, 0.25)]),
    ];
    const required = [...new Set([...imported, ...this.some(this.modules, 0.3)])];
    const others = [
      ...this.replacements("..", 0.1),
      ...this.some(this.modules, 0.08).map((each) => `exclude ${this.versioned(each)}`),
      ...["ignore ./skipped", "ignore inner"].filter(() => this.chance(0.3)),
      ...this.debugLines(),
    ];
    const goLine = this.random.pick([...GO_LINES, "1.26", "1.26"]);
    this.addFiles(name, {
      "go.mod": this.modFile(
        `${this.host}/${name}`,
        goLine,
        required.map((each) => this.versioned(each)),
        others,
      ),
      ...this.packageFiles("", "main", imported),
      ...this.packageFiles("p/", "p", this.some(imported, 0.3)),
      ...this.packageFiles("skipped/", "skipped", []),
      ...this.packageFiles("p/inner/skipped/", "skipped", []),
      ...this.packageFiles("testdata/", "data", []),
      ...this.packageFiles("nested/", "nested", []),
      ...(this.chance(0.5) && { "nested/go.mod": "module nested\n" }),
      ...(siblings.length > 0 && {
        "sibling.go": `package main\nimport _ "${siblings[0].path}/p"\n`,
      }),
    });
  }

  generate(proxy: FileProxy): Project {
    const sums = this.modules.flatMap((module) =>
      module.versions.map((version) =>
        proxy.publish(module.path, version, this.dependency(module)),
      ),
    );
    const requiredByRelease = this.some(this.modules, 0.2).map((each) => this.versioned(each));
    const release = { "go.mod": this.modFile(`${this.host}/main`, "1.17", requiredByRelease) };
    sums.push(proxy.publish(`${this.host}/main`, "v1.0.0", release));

    const isWorkspace = this.chance(0.35);
    const mains = isWorkspace && this.chance(0.8) ? ["main", "other"] : ["main"];
    this.addMain(
      "main",
      mains.slice(1).map((name) => ({ path: `${this.host}/${name}`, versions: [] })),
    );
    if (mains.length > 1) this.addMain("other", []);
    for (const name of mains) this.files[`${name}/go.sum`] = sums.join("");
    if (isWorkspace) {
      const goLine = `go ${this.random.pick(["1.26", "1.26", "1.26.0", "1.24.1"])}`;
      const uses = mains.map((name) => `use ./${name}`);
      this.files["go.work"] = [
        goLine,
        ...uses,
        ...this.replacements(".", 0.08),
        ...this.debugLines(),
        "",
      ].join("\n");
    }
    return { files: this.files, mains, isWorkspace };
  }
}

/** Publishes the dependencies, whose paths all start with `host`. */
export function generateProject(random: Random, host: string, proxy: FileProxy): Project {
  return new Generator(random, host).generate(proxy);
}
