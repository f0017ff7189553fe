import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { gominic, project } from "../support/gominic.js";
import { encodeProfile } from "../profile/encode.js";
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
  await browser.press("p");
  await browser.press("k");
  await browser.evaluate(`document.querySelector('#assembly [data-line="0-4"]').click()`);
  expect(await texts("#findings .chosen")).toContain("bounds check on row[i]");

  const background = () => browser.evaluate("getComputedStyle(document.body).backgroundColor");
  await browser.useColourScheme("light");
  const light = await background();
  await browser.useColourScheme("dark");
  expect(await background()).not.toBe(light);
});

/** Each function takes 32 lines, and has a check on its line 2 and an allocation on its line 3. */
function largeFile(file: number) {
  const functions = Array.from(
    { length: 15 },
    (_, n) =>
      `func F${file}x${n}(s []int, i int) *int {\n\tn := s[i]\n\treturn new(n)\n}\n${"//\n".repeat(28)}`,
  );
  return `package p\n${functions.join("")}`;
}

test.skipIf(!hasChromium)("the page of 9,600 lines has contents, filters and heat", async () => {
  const files = Array.from({ length: 20 }, (_, file) => [`f${file}.go`, largeFile(file)]);
  const cwd = project({ "go.mod": "module m\n\ngo 1.26\n", ...Object.fromEntries(files) });
  const profile = encodeProfile(
    ["alloc_space/bytes"],
    [
      [[900], ["m.F7x10 /old/f7.go:324"]],
      [[100], ["m.F3x0 /old/f3.go:4"]],
    ],
    0,
  );
  writeFileSync(join(cwd, "heap"), profile);
  const args = ["explain", "--profile", "heap", "--html", "page.html", "."];
  expect(await gominic(args, { cwd })).toMatchObject({ stderr: "", exitCode: 0 });
  const browser = new Browser(join(cwd, "profile"));
  onTestFinished(() => browser.close());
  await browser.open(pathToFileURL(join(cwd, "page.html")).href, 1400, 720);
  const shown = (selector: string) =>
    browser.evaluate(
      `[...document.querySelectorAll('${selector}')].filter((node) => node.checkVisibility()).map((node) => node.textContent)`,
    );
  const click = (selector: string) =>
    browser.evaluate(`document.querySelector('${selector}').click()`);

  expect((await shown("#contents .name")).slice(0, 3)).toEqual(["Everything", "F7x10", "F3x0"]);
  expect(await shown("#source h3")).toEqual(["f7.go"]);
  expect(await shown("#source .chosen .heat4")).toEqual(["90.0%"]);
  expect(await shown("#assembly h3")).toEqual(["m.F7x10"]);
  expect(await shown("#count")).toEqual(["600 of 600"]);

  await click('[title="f3.go"]');
  expect(await shown("#source h3")).toEqual(["f3.go"]);
  expect(await shown("#count")).toEqual(["30 of 600"]);
  await click('[title="F3x2"]');
  expect(await shown("article h3")).toHaveLength(2);
  await click('[name="allocation"]');
  expect(await shown("article h3")).toEqual(["bounds check on s[i]"]);
  expect(await shown(".marks .allocation")).toEqual([]);
  expect(await shown("#source .chosen .number")).toEqual(["67"]);
  await click('[name="bounds-check"]');
  expect(await shown("#findings p")).toEqual(["Nothing matches."]);
});
