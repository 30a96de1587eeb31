import { expect, it } from "vitest";
import { describeRhg, formatRhgSpec, parseCount, parseRhgSpec } from "../../src/generate/rhg-spec.js";

it.each([
  ["1048576", 1048576],
  ["2^20", 1048576],
  ["10^3", 1000],
  ["1e6", 1e6],
  ["2.5E3", 2500],
])("reads the count %s", (text, count) => {
  expect(parseCount(text)).toBe(count);
});

it.each(["", " ", "abc", "-4", "1.5", "2^", "2^-1", "2^2^2", "0x10", "1,000", "Infinity"])(
  "refuses the count %j",
  (text) => {
    expect(() => parseCount(text)).toThrow(`nodes must be a whole number such as 12, 2^20 or 1e6, not "${text}"`);
  },
);

it("refuses a count that a double cannot hold", () => {
  expect(() => parseCount("2^2000", "--prefill")).toThrow('--prefill is too large: "2^2000"');
});

it("reads a spec, and leaves any other text alone", () => {
  expect(parseRhgSpec("rhg:2^20")).toEqual({ nodes: 2 ** 20 });
  expect(parseRhgSpec("rhg:1e3,seed=7, gamma=2.5,degree=8")).toEqual({ nodes: 1000, degree: 8, gamma: 2.5, seed: 7 });
  expect(parseRhgSpec("rhg.gr")).toBeUndefined();
});

it.each([
  ["rhg:", "nodes must be a whole number"],
  ["rhg:100,k=3", 'unknown setting "k"; the settings are degree, gamma, seed'],
  ["rhg:100,", 'unknown setting ""'],
  ["rhg:100,degree", 'degree needs a number, as in degree=16, not ""'],
  ["rhg:100,gamma=3=4", 'gamma needs a number, as in gamma=2.3, not "3=4"'],
  ["rhg:100,seed=1,seed=2", "seed is given twice"],
])("refuses the spec %s", (text, cause) => {
  expect(() => parseRhgSpec(text)).toThrow(`"${text}": ${cause}`);
});

it.each(["rhg:1048576", "rhg:1048576,degree=8,gamma=3,seed=7"])("writes %s as it reads it", (text) => {
  expect(formatRhgSpec(parseRhgSpec(text))).toBe(text);
});

it("describes every parameter on one line", () => {
  expect(describeRhg({ nodes: 2 ** 20, seed: 7 })).toMatch(
    /^random hyperbolic graph: nodes=1048576 degree=16 gamma=2\.3 seed=7 radius=27\.0\d+ weight=\S+$/,
  );
});
