/** Photographs a page of `gominic explain --html`: PAGE PICTURE [dark]. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Browser } from "../test/explain/browser.js";

const [page, picture, scheme] = process.argv.slice(2);
const profile = mkdtempSync(join(tmpdir(), "gominic-browser-"));
const browser = new Browser(profile);
await browser.open(pathToFileURL(page).href, 1400, 720);
await browser.useColourScheme(scheme === "dark" ? "dark" : "light");
writeFileSync(picture, await browser.screenshot());
await browser.close();
rmSync(profile, { recursive: true, force: true, maxRetries: 3 });
