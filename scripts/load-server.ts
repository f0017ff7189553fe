/**
 * Loads examples/server.go with wrk, built by gominic and by gc in turn, and prints the table of
 * docs/performance.md. It takes about a minute and a half, and wants a quiet machine.
 *
 *   tsx scripts/load-server.ts [SECONDS_PER_RUN [--write]]
 */
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

const ROUNDS = 5;
const CONNECTIONS = 64;
const IDLE_CONNECTIONS = 10_000;
const NOTE = JSON.stringify({ title: "A note to read back", tags: ["one", "two", "three"] });
const TABLE = /^\| Server +\|.*\n(?:\|.*\n)*/m;
const MILLISECONDS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };

const root = fileURLToPath(new URL("..", import.meta.url));
const seconds = Number(process.argv[2] ?? 8);

interface Figures {
  rate: number;
  median: number;
  tail: number;
  processorTime: number;
  idleMemory: number;
}

const ROWS: [key: keyof Figures, label: string, digits: number][] = [
  ["rate", "Requests a second", 0],
  ["median", "Median latency, ms", 2],
  ["tail", "99th percentile, ms", 2],
  ["processorTime", "Processor time for a request, µs", 1],
  ["idleMemory", `Memory with ${IDLE_CONNECTIONS.toLocaleString("en")} idle connections, MB`, 0],
];

function numberIn(text: string, pattern: RegExp): number {
  const [, value, unit = "ms"] = pattern.exec(text) ?? [];
  if (value === undefined) throw new Error(`nothing matches ${String(pattern)} in:\n${text}`);
  return Number(value) * MILLISECONDS[unit];
}

async function withServer<Result>(
  executable: string,
  use: (url: URL, pid: number) => Promise<Result>,
): Promise<Result> {
  const server = execa(executable, ["-listen=127.0.0.1:0"], { reject: false, stderr: "inherit" });
  try {
    const greeting = String(await once(server.stdout, "data"));
    return await use(new URL(greeting.slice(greeting.indexOf("http:"))), server.pid ?? 0);
  } finally {
    server.kill("SIGKILL");
    await server;
  }
}

async function underLoad(base: URL, pid: number): Promise<Omit<Figures, "idleMemory">> {
  const url = new URL("/notes/1", base).href;
  await fetch(url, { method: "PUT", body: NOTE });
  const flags = ["-t1", `-c${CONNECTIONS}`, `-d${seconds}s`, "--latency"];
  const { stdout } = await execa("wrk", [...flags, url]);
  if (/Socket errors|Non-2xx/.test(stdout)) throw new Error(stdout);
  const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ").slice(13).map(Number);
  const microsecondsPerTick = 10_000;
  return {
    rate: numberIn(stdout, /Requests\/sec: +([\d.]+)/),
    median: numberIn(stdout, / 50% +([\d.]+)(\w+)/),
    tail: numberIn(stdout, / 99% +([\d.]+)(\w+)/),
    processorTime: ((user + system) * microsecondsPerTick) / numberIn(stdout, /(\d+) requests in/),
  };
}

/** Resident memory and page tables, once each connection has made one request. */
async function idleMemory({ hostname, port }: URL, pid: number): Promise<number> {
  const sockets: Socket[] = [];
  while (sockets.length < IDLE_CONNECTIONS) {
    const socket = connect(Number(port), hostname);
    sockets.push(socket);
    socket.write("GET / HTTP/1.1\r\nHost: here\r\n\r\n");
    await once(socket, "data");
  }
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  for (const socket of sockets) socket.resetAndDestroy();
  return (numberIn(status, /VmRSS:\s+(\d+)/) + numberIn(status, /VmPTE:\s+(\d+)/)) / 1024;
}

async function build(tool: string, name: string): Promise<string> {
  const executable = join(root, "dist/load-server", name);
  const options = { cwd: root, env: { CGO_ENABLED: "0" }, stdio: "inherit" } as const;
  await execa(tool, ["build", "-o", executable, "examples/server.go"], options);
  return executable;
}

function medianOf(rounds: Figures[], key: keyof Figures): number {
  return rounds.map((figures) => figures[key]).sort((a, b) => a - b)[rounds.length >> 1];
}

mkdirSync(join(root, "dist/load-server"), { recursive: true });
const executables = [await build(join(root, "bin/gominic"), "gominic"), await build("go", "gc")];
const results: Figures[][] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  for (const [side, executable] of executables.entries()) {
    const loaded = await withServer(executable, underLoad);
    results[side].push({ ...loaded, idleMemory: await withServer(executable, idleMemory) });
  }
}

const rows = ROWS.map(([key, label, digits]) => {
  const [ours, theirs] = results.map((rounds) => medianOf(rounds, key));
  const cells = [label, ours.toFixed(digits), theirs.toFixed(digits), (ours / theirs).toFixed(2)];
  return `| ${cells.join(" | ")} |\n`;
});
const table = `| Server | gominic | gc | Ratio |\n| --- | --: | --: | --: |\n${rows.join("")}`;
process.stdout.write(table);
if (process.argv[3] === "--write") {
  const page = join(root, "docs/performance.md");
  writeFileSync(page, readFileSync(page, "utf8").replace(TABLE, table));
}
