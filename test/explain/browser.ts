/** Drives headless Chromium through its DevTools pipe. CHROMIUM names another executable. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";

const executable = process.env.CHROMIUM ?? "chromium";

export const hasChromium = spawnSync(executable, ["--version"]).status === 0;

// prettier-ignore
const flags = [
  "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
  "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
  // Chromium refuses to run as root with its sandbox.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

type Fields = Record<string, unknown>;

export class Browser {
  private readonly child;
  private readonly waiting = new Map<number | string, (message: Fields) => void>();
  private sessionId: unknown;
  private lastId = 0;

  constructor(profileDirectory: string) {
    this.child = spawn(executable, [...flags, `--user-data-dir=${profileDirectory}`], {
      stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
    });
    let partial = "";
    (this.child.stdio[4] as Readable).setEncoding("utf8").on("data", (chunk: string) => {
      const texts = (partial + chunk).split("\0");
      partial = texts.pop() ?? "";
      for (const message of texts.map((text) => JSON.parse(text)))
        this.waiting.get(message.id ?? message.method)?.(message);
    });
  }

  async send(method: string, params: Fields = {}): Promise<Fields> {
    const id = ++this.lastId;
    (this.child.stdio[3] as Writable).write(
      `${JSON.stringify({ id, method, params, sessionId: this.sessionId })}\0`,
    );
    const { result, error } = await this.next(id);
    if (error) throw new Error(`${method}: ${JSON.stringify(error)}`);
    return result as Fields;
  }

  private next(key: number | string): Promise<Fields> {
    return new Promise((resolve) => this.waiting.set(key, resolve));
  }

  async open(url: string, width: number, height: number): Promise<void> {
    const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });
    this.sessionId = (
      await this.send("Target.attachToTarget", { targetId, flatten: true })
    ).sessionId;
    await this.send("Page.enable");
    await this.send("Emulation.setDeviceMetricsOverride", {
      width,
      height,
      deviceScaleFactor: 1,
      mobile: false,
    });
    await Promise.all([this.next("Page.loadEventFired"), this.send("Page.navigate", { url })]);
  }

  async evaluate(expression: string): Promise<unknown> {
    const { result } = await this.send("Runtime.evaluate", { expression, returnByValue: true });
    return (result as Fields).value;
  }

  async press(key: string, windowsVirtualKeyCode?: number): Promise<void> {
    for (const type of ["keyDown", "keyUp"])
      await this.send("Input.dispatchKeyEvent", { type, key, windowsVirtualKeyCode });
  }

  async useColourScheme(value: "light" | "dark"): Promise<void> {
    await this.send("Emulation.setEmulatedMedia", {
      features: [{ name: "prefers-color-scheme", value }],
    });
  }

  async screenshot(): Promise<Buffer> {
    return Buffer.from(String((await this.send("Page.captureScreenshot")).data), "base64");
  }

  async close(): Promise<void> {
    this.sessionId = undefined;
    void this.send("Browser.close");
    await once(this.child, "exit");
  }
}
