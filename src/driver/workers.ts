/** Threads that run compilation jobs. Each loads the same bundle as the main thread. */
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { InternalError } from "../support/diagnostic.js";
import { BuildError } from "./failure.js";
import { type Installation, WORKER_ARGUMENT } from "./installation.js";
import {
  type Exported,
  type Job,
  type JobOutput,
  type JobResult,
  sourceSize,
  streamJob,
} from "./job.js";

/** Errors lose their class between threads, so they travel as data. */
type Reply = { result: JobResult } | { failure: unknown; context?: string };

type Message = Reply | Exported | { piece: string };

const STACK_MEGABYTES = 256;
/** A package with this much source needs so much memory that idle threads should give theirs up. */
const HUGE_SOURCE_BYTES = 3_000_000;

export async function serveJobs(): Promise<void> {
  const { parentPort } = await import("node:worker_threads");
  const send = (message: Message): void => parentPort?.postMessage(message);
  const output: JobOutput = {
    exports: send,
    assembly: (piece) => send({ piece }),
  };
  parentPort?.on("message", (job: Job) => {
    let reply: Reply;
    try {
      reply = { result: streamJob(job, output) };
    } catch (error) {
      reply =
        error instanceof InternalError
          ? { failure: error.cause, context: error.context }
          : {
              failure: error,
              context: error instanceof BuildError ? undefined : `package ${job.path}`,
            };
    }
    send(reply);
  });
}

export class WorkerPool {
  private readonly all: Worker[] = [];
  private readonly idle: Worker[] = [];
  private hugeJobs = 0;

  constructor(private readonly installation: Installation) {}

  /** Starts another thread when none is idle: the caller limits how many jobs run at once. */
  async run(job: Job, output: JobOutput): Promise<JobResult> {
    const isHuge = sourceSize(job) > HUGE_SOURCE_BYTES;
    if (isHuge) this.hugeJobs++;
    try {
      const worker = this.idle.pop() ?? (await this.start());
      this.dismissIdle();
      return await this.runOn(worker, job, output);
    } finally {
      if (isHuge) this.hugeJobs--;
      // The caller has until then to hand out another job.
      setImmediate(() => this.dismissIdle());
    }
  }

  private dismissIdle(): void {
    if (this.hugeJobs > 0) for (const worker of this.idle.splice(0)) void worker.terminate();
  }

  private runOn(worker: Worker, job: Job, output: JobOutput): Promise<JobResult> {
    return new Promise((resolve, reject) => {
      const onError = (error: Error): void =>
        reject(new InternalError(`package ${job.path}`, error));
      const onMessage = (reply: Message): void => {
        if ("piece" in reply) return output.assembly(reply.piece);
        if ("exportData" in reply) return output.exports(reply);
        this.idle.push(worker.off("error", onError).off("message", onMessage));
        if ("result" in reply) resolve(reply.result);
        else if (reply.context) reject(new InternalError(reply.context, reply.failure));
        else reject(new BuildError((reply.failure as Error).message));
      };
      worker.once("error", onError).on("message", onMessage);
      worker.postMessage(job);
    });
  }

  private async start(): Promise<Worker> {
    // Loaded late, since it takes a while and most builds use one thread.
    const { Worker } = await import("node:worker_threads");
    const launcher = join(this.installation.root, "dist", "launch.cjs");
    const worker = new Worker(launcher, {
      argv: [WORKER_ARGUMENT],
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    });
    this.all.push(worker);
    return worker;
  }

  close(): void {
    for (const worker of this.all) void worker.terminate();
  }
}
