import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { gominic, project } from "../support/gominic.js";
import { Browser, hasChromium } from "./browser.js";

const attack = `</script><img src=x onerror="document.title='run'">`;
const source = `package p

func pick(row []int, i int) int {
	return row[i]
}

func label(name string) string {
	return name + ${JSON.stringify(attack)}
}
`;

test.skipIf(!hasChromium)("the page links its panes, and keeps source text as text", async () => {
  // A name cannot hold a slash, but a path can.
  const file = "a</script><b>.go";
  const cwd = project({ [file]: source });
  expect(await gominic(["explain", "--html", "page.html", file], { cwd })).toMatchObject({
    stderr: "",
    exitCode: 0,
  });
  const browser = new Browser(join(cwd, "profile"));
  onTestFinished(() => browser.close());
  await browser.open(pathToFileURL(join(cwd, "page.html")).href, 1200, 600);
  const texts = (selector: string) =>
    browser.evaluate(
      `[...document.querySelectorAll("${selector}")].map((node) => node.textContent).join("\\n")`,
    );

  expect(await texts("#source h3")).toContain(file);
  expect(await texts("#source code")).toContain(JSON.stringify(attack));
  expect(
    await browser.evaluate(
      "[document.images.length, document.scripts.length, performance.getEntriesByType('resource').length]",
    ),
  ).toEqual([0, 1, 0]);

  expect(await texts("#source .chosen")).toContain("return row[i]");
  expect(await texts("#assembly .chosen")).toMatch(/cmpq/);
  await browser.press("n");
  expect(await texts("#findings .chosen")).toContain("heap allocation of name +");
  expect(await texts("#assembly .chosen")).toMatch(/concat/);
  await browser.press("k");
  expect(await texts("#source .chosen")).toContain("func label");
  await browser.evaluate(`document.querySelector('#assembly [data-line="0-4"]').click()`);
  expect(await texts("#findings .chosen")).toContain("bounds check on row[i]");

  const background = () => browser.evaluate("getComputedStyle(document.body).backgroundColor");
  await browser.useColourScheme("light");
  const light = await background();
  await browser.useColourScheme("dark");
  expect(await background()).not.toBe(light);
});
