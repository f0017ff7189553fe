/** Inherited signal settings, PID 1, and the default GOMAXPROCS. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execaSync } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { gominic, project, run } from "../support/gominic.js";

const directory = mkdtempSync(join(tmpdir(), "gominic-process-"));
const program = join(directory, "process");
const canUnshare = !execaSync("unshare", ["-rpf", "true"], { reject: false }).failed;

beforeAll(async () => {
  const sources = ["test/runtime/process.go", "test/runtime/quota.s"];
  const built = await gominic(["build", "-o", program, ...sources]);
  expect(built.exitCode, built.stderr).toBe(0);
}, 280_000);
afterAll(() => rmSync(directory, { recursive: true, force: true }));

test.skipIf(!canUnshare)("PID 1 ends on SIGTERM, and no Process stands for many", async () => {
  expect(await run("unshare", ["-rpf", program, "first"])).toMatchObject({
    stdout: "os: process already released\nos: process not initialized\n",
    exitCode: 2,
  });
});

test.for([
  ["ignore", "exit status 7 <nil>\ntrue false\ngot hangup\n"],
  ["block", "got user defined signal 1\ngot user defined signal 1\n"],
])("signals that the parent chose to %s", async ([scenario, stdout]) => {
  expect(await run(program, [scenario])).toMatchObject({ stdout, signal: "SIGTERM" });
});

test("GOMAXPROCS follows a change of affinity", async () => {
  expect((await run(program, ["affinity"], { env: { GOMAXPROCS: "" } })).stdout).toBe("1\n");
});

const longMount = `1 0 0:1 / / rw - overlay overlay lowerdir=${"/layer:".repeat(2000)}\n`;

test.for([
  {
    name: "nested groups of v2",
    cgroup: "0::/pod/app\n",
    mounts: `${longMount}2 1 0:2 / HERE/c\\040g rw shared:4 - cgroup2 cgroup2 rw\n`,
    files: { "c g/pod/cpu.max": "250000 100000\n", "c g/pod/app/cpu.max": "max 100000\n" },
    changed: "c g/pod/app/cpu.max",
    quotas: "3\n1\n",
  },
  {
    name: "v1 beside v2, mounted from within",
    cgroup: "5:cpuset:/other\n4:cpu,cpuacct:/docker/app\n0::/\n",
    mounts:
      "2 1 0:2 / HERE/set rw - cgroup cgroup rw,cpuset\n" +
      "3 1 0:3 /dock HERE/set rw - cgroup cgroup rw,cpu,cpuacct\n" +
      "4 1 0:3 /docker/app HERE/cpu rw - cgroup cgroup rw,cpu,cpuacct\n",
    files: { "cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "50000\n" },
    changed: "cpu/cpu.cfs_quota_us",
    quotas: "4\n2\n",
  },
  {
    name: "no mount",
    cgroup: "0::/\n",
    mounts: "1 0 0:1 /",
    files: {},
    changed: "cpu.max",
    quotas: "999\n999\n",
  },
])("the CPU quota with $name", async ({ cgroup, mounts, files, changed, quotas }) => {
  const mock = project({ cgroup, ...files });
  writeFileSync(join(mock, "mountinfo"), mounts.replaceAll("HERE", mock));
  // With GOMAXPROCS set, the runtime has not looked for the real group first.
  const env = { GOMAXPROCS: "1" };
  expect((await run(program, ["quota", mock, join(mock, changed)], { env })).stdout).toBe(quotas);
});
