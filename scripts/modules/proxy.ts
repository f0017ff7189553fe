/** A module proxy in a directory, for `GOPROXY=file://…`. */
import { createHash } from "node:crypto";
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";

export type Files = Record<string, string>;

export function writeFiles(root: string, files: Files): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

/** Little-endian fields, each given as its size and value. */
function fields(...values: [size: number, value: number][]): Buffer {
  return Buffer.concat(
    values.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, Math.min(size, 4));
      return bytes;
    }),
  );
}

/** An archive whose files are not compressed. */
function zip(files: Files): Buffer {
  const entries: Buffer[] = [];
  const index: Buffer[] = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const crc = gzipSync(data).subarray(-8).readUInt32LE();
    const common = fields(
      [2, 20],
      [8, 0],
      [4, crc],
      [4, data.length],
      [4, data.length],
      [4, name.length],
    );
    const entry = Buffer.concat([fields([4, 0x04034b50]), common, name, data]);
    index.push(fields([4, 0x02014b50], [2, 20]), common, fields([10, 0], [4, offset]), name);
    entries.push(entry);
    offset += entry.length;
  }
  const [directory, count] = [Buffer.concat(index), entries.length];
  const end = fields(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, directory.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...entries, directory, end]);
}

function checksum(files: Files): string {
  const lines = Object.keys(files)
    .sort()
    .map((name) => `${createHash("sha256").update(files[name]).digest("hex")}  ${name}\n`);
  return `h1:${createHash("sha256").update(lines.join("")).digest("base64")}`;
}

export class FileProxy {
  /** What makes `go` use this proxy alone, and a module cache of its own. */
  readonly env: Record<string, string>;

  constructor(private readonly root: string) {
    this.env = {
      GOPROXY: `file://${join(root, "proxy")}`,
      GOMODCACHE: join(root, "modules"),
      GOFLAGS: "-modcacherw",
      ...{ GOSUMDB: "off", GOENV: "off", GOTOOLCHAIN: "local", GOPRIVATE: "", GONOPROXY: "" },
    };
  }

  /** Gives the version's lines for go.sum. */
  publish(path: string, version: string, files: Files): string {
    const escaped = path.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);
    const directory = join(this.root, "proxy", escaped, "@v");
    const modFile = files["go.mod"] ?? `module ${path}\n`;
    const archived = Object.fromEntries(
      Object.entries(files).map(([name, text]) => [`${path}@${version}/${name}`, text]),
    );
    writeFiles(directory, {
      [`${version}.info`]: JSON.stringify({ Version: version }),
      [`${version}.mod`]: modFile,
    });
    writeFileSync(join(directory, `${version}.zip`), zip(archived));
    appendFileSync(join(directory, "list"), `${version}\n`);
    const sumOfModFile = checksum({ "go.mod": modFile });
    return `${path} ${version} ${checksum(archived)}\n${path} ${version}/go.mod ${sumOfModFile}\n`;
  }
}
