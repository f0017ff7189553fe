/** For `make stress-runtime`: runs an executable under each of the collector's checks. */
import { project, run } from "./gominic.js";

/** A program that allocates too much to end in its time gets more, and a tenth of the collections. */
export async function* runUnderStress(executable: string, firstInterval: number) {
  let [interval, timeout] = [firstInterval, 2000];
  for (const checks of ["gcstress=N,gcverify=1", "gcstress=N", "gcverify=1"]) {
    for (const GOMAXPROCS of ["1", "2", "8"]) {
      for (; ; [interval, timeout] = [10 * interval, 2 * timeout]) {
        const env = { GOMAXPROCS, GOMINICDEBUG: checks.replace("N", String(interval)) };
        const result = await run(executable, [], { cwd: project(), env, timeout });
        const settings = JSON.stringify(env);
        if (!result.timedOut || timeout > 200_000) {
          yield { result, settings };
          break;
        }
        console.warn(`not done after ${timeout} ms with ${settings}`); // it might also be a hang
      }
    }
  }
}
