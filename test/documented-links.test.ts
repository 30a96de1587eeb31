import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./helpers/cli.js";
import { PAGES, proseOf, read } from "./helpers/docs.js";

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\(([^)\s]+)\)|src="([^"]+)"/g)]
    .map(([, link, image]) => link ?? image)
    .filter((link) => !/^\w+:/.test(link));

function resolves(page, link) {
  const [path, anchor] = link.split("#");
  const file = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, file)) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

test.each([...PAGES, "out/results.md"])("every relative link of %s leads to a file and a heading", (page) => {
  expect(linksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
});

test("every link of a packed page leads to a packed file", () => {
  const packed = [...JSON.parse(read("package.json")).files, "README.md", "LICENSE"];
  const isPacked = (file) => packed.some((entry) => !relative(entry, file).startsWith(".."));
  const filesLinkedFrom = (page) => linksOf(page).map((link) => join(dirname(page), link.split("#")[0]));
  expect([...PAGES, "out/results.md"].flatMap(filesLinkedFrom).filter((file) => !isPacked(file))).toEqual([]);
  expect(isPacked("test/helpers/docs.ts")).toBe(false);
});

test("links are found, and a wrong file or heading is noticed", () => {
  expect(linksOf("docs/library.md")).toContain("cli.md#json");
  const links = ["cli.md#json", "#errors", "cli.md#errors", "absent.md"];
  expect(links.map((link) => resolves("docs/library.md", link))).toEqual([true, true, false, false]);
});
