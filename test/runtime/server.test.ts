/** examples/server.go on loopback, with clients that behave and clients that do not. */
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { connect as connectHttp2 } from "node:http2";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { gominic, hasGo } from "../support/gominic.js";

const large = randomBytes(16 << 20);
const eventually = { timeout: 30_000 };
let directory = "";

async function startServer({ timeout = "1m", fileLimit = 1024 } = {}) {
  const flags = ["-listen=127.0.0.1:0", `-files=${directory}`, `-timeout=${timeout}`];
  const limited = ["-c", `ulimit -n ${fileLimit} && exec "$@"`, "sh", join(directory, "server")];
  const child = execa("sh", [...limited, ...flags], { reject: false, timeout: 120_000 });
  onTestFinished(() => void child.kill("SIGKILL"));
  const port = Number(/:(\d+)$/m.exec(String(await once(child.stdout, "data")))[1]);
  const count = (kind) => readdirSync(`/proc/${child.pid}/${kind}`).length;

  async function ask(path, method = "GET", body = undefined) {
    const sent = request({ host: "127.0.0.1", port, path, method, agent: false }).end(body);
    return buffer((await once(sent, "response"))[0]);
  }

  /** A raw connection, which reads nothing until it is told to. */
  async function open(sent = "") {
    const socket = connect({ host: "127.0.0.1", port, allowHalfOpen: true }).on("error", () => {});
    onTestFinished(() => void socket.destroy());
    await once(socket, "connect");
    socket.write(sent);
    return socket;
  }

  const goroutines = async () => Number(await ask("/goroutines"));
  const [filesAtStart, goroutinesAtStart] = [count("fd"), await goroutines()];
  async function expectNothingLeaked() {
    await expect.poll(() => count("fd"), eventually).toBe(filesAtStart);
    await expect.poll(goroutines, eventually).toBeLessThanOrEqual(goroutinesAtStart);
  }
  return { child, port, count, ask, open, expectNothingLeaked };
}

const get = (path) => `GET ${path} HTTP/1.1\r\nHost: here\r\n\r\n`;
const times = (count, start) => Promise.all(Array.from({ length: count }, start));

describe.skipIf(!hasGo)("the example server", () => {
  beforeAll(async () => {
    directory = mkdtempSync(join(tmpdir(), "gominic-test-"));
    writeFileSync(join(directory, "large"), large);
    const built = await gominic(["build", "-o", join(directory, "server"), "examples/server.go"]);
    expect(built.exitCode, built.stderr).toBe(0);
  });
  afterAll(() => rmSync(directory, { recursive: true, force: true }));

  test("serves JSON, files and HTTP/2, and ends cleanly on SIGTERM", async () => {
    const { child, port, ask } = await startServer();
    await ask("/notes/1", "PUT", '{"tags":["shop"],"title":"milk"}');
    expect(String(await ask("/notes/1"))).toBe('{"title":"milk","tags":["shop"]}\n');
    expect((await ask("/files/large")).equals(large)).toBe(true);

    const session = connectHttp2(`http://127.0.0.1:${port}`);
    const greetings = await times(20, () => text(session.request({ ":path": "/" })));
    session.close();
    expect(new Set(greetings)).toEqual(new Set(["hello over HTTP/2.0\n"]));

    child.kill("SIGTERM");
    expect(await child).toMatchObject({ exitCode: 0, stderr: "" });
  });

  test("idle connections take no threads, and never wake it", async () => {
    const { child, count, open, expectNothingLeaked } = await startServer();
    const sockets = await times(300, () => open(get("/")));
    await Promise.all(sockets.map((socket) => once(socket, "data")));
    expect(count("task")).toBeLessThan(150);
    const activity = () =>
      readdirSync(`/proc/${child.pid}/task`)
        .map((id) => readFileSync(`/proc/${child.pid}/task/${id}/status`, "utf8"))
        .map((status) => status.match(/^(State|\w+_ctxt_switches):.*/gm).join())
        .join();
    async function isAsleep() {
      const before = activity();
      await sleep(200);
      return activity() === before && !before.includes("running");
    }
    await expect.poll(isAsleep, eventually).toBe(true);
    for (const socket of sockets) socket.destroy();
    await expectNothingLeaked();
  });

  test("drops clients that are slow to send or to receive", async () => {
    const { open, count, expectNothingLeaked } = await startServer({ timeout: "1s" });
    const before = count("fd");
    await times(20, () => open("GET / HTTP/1.1\r\nHo"));
    await times(5, () => open(get("/files/large")));
    await expect.poll(() => count("fd"), eventually).toBeGreaterThan(before);
    await expectNothingLeaked();
  });

  test("survives resets, and answers a client that has closed its half", async () => {
    const { open, expectNothingLeaked } = await startServer();
    for (const sent of ["", "GET /", get("/"), get("/files/large")]) {
      const sockets = await times(20, () => open(sent));
      await sleep(20);
      for (const socket of sockets) socket.resetAndDestroy();
    }
    const received = await buffer((await open(get("/files/large"))).end());
    expect(received.subarray(-large.length).equals(large)).toBe(true);
    await expectNothingLeaked();
  });

  test("recovers from running out of descriptors", async () => {
    const { child, open, expectNothingLeaked } = await startServer({ fileLimit: 20 });
    const complaint = once(child.stderr, "data");
    const crowd = await times(40, () => open());
    expect(String(await complaint)).toContain("too many open files");
    const patient = await open(get("/"));
    for (const socket of crowd) socket.destroy();
    expect(await text(patient.end())).toContain("hello over HTTP/1.1");
    await expectNothingLeaked();
  });
});
