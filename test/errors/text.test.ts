import { expect, test } from "vitest";
import { quote } from "../../src/errors/text.js";

test.each(["001b", "00ad", "200b", "200e", "202e", "2060", "2066", "feff"])("a quoted U+%s can be seen", (code) => {
  expect(quote(`a${String.fromCharCode(Number.parseInt(code, 16))}b`)).toBe(`"a\\u${code}b"`);
});

test("the joiners that belong to a spelling stay as they are", () => {
  expect(quote("می\u200cروم 👩\u200d🔬")).toBe('"می\u200cروم 👩\u200d🔬"');
});
