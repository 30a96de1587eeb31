import { expect, test } from "vitest";
import { expectRefusal, read } from "../../helpers.js";

const graphml = (body, prolog = "") => `${prolog}<graphml><graph edgedefault="directed">${body}</graph></graphml>`;
const declaration = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n`;

test("reads entities, prefixes, comments and a DOCTYPE, under any name", async () => {
  const text = `<?xml version="1.0"?>\n<!-- <gexf> -->\n<!DOCTYPE graphml SYSTEM "graphml.dtd">
    <g:graphml xmlns:g="x"><g:graph edgedefault="directed"><g:node id="A &amp; &#x42;"/><!-- <g:node id="c"/> -->
    <g:edge source="A &amp; B" target="A &amp; B"><g:data key="weight"> 1<![CDATA[2]]>.5 </g:data></g:edge></g:graph></g:graphml>`;
  expect((await read("g.xml", text)).arcs).toEqual([["A & B", "A & B", 12.5]]);
});

test.each([
  ["a declared code page", Buffer.from(graphml('<node id="\xb3\xf3d\xbc"/>', declaration("ISO-8859-2")), "latin1")],
  ["UTF-16", Buffer.from(`\ufeff${graphml('<node id="łódź"/>', declaration("ISO-8859-2"))}`, "utf16le")],
  ["UTF-8 with a byte-order mark", `\ufeff${graphml('<node id="łódź"/>', declaration("UTF-8"))}`],
])("reads %s", async (_, bytes) => expect(await read("g", bytes)).toMatchObject({ ids: ["łódź"], notices: "" }));

test("reads long text and long attributes across the ends of chunks", async () => {
  const body = `<desc>${"é".repeat(2_400_000)}</desc><node id="a" shape="${"x".repeat(1_100_000)}"/>`;
  expect((await read("g", graphml(body))).ids).toEqual(["a"]);
});

test.each([
  ["its own", '<!DOCTYPE graphml [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>'],
  ["external", '<!DOCTYPE graphml [<!ENTITY b SYSTEM "other.xml">]>'],
])("does not expand %s entities", (_, prolog) =>
  expectRefusal(read("g", graphml('<node id="&b;"/>', prolog)), /line 1: .*never expanded/),
);

test.each([
  [graphml('<node id="&constructor;"/>'), /no standard entity/],
  [graphml('\r<node id="a">\r'), /line 3: the XML is not valid/],
  [graphml("").slice(0, -4), /cut off/],
  [graphml("").repeat(2), /goes on after the end/],
  [graphml("", declaration("klingon")), /unknown encoding "klingon"/],
  ['<?xml version="1.0"?>\n<svg></svg>', /neither GraphML nor GEXF.*: it starts with <svg>/],
  ['<?xml version="1.0"?>\n<!-- a b', /does not show of what kind/],
  ['<?xml version="1.0"?><osmChange></osmChange>', /OpenStreetMap extract: it starts with <osmChange>/],
])("refuses %j", (text, pattern) => expectRefusal(read("g", text), pattern));

test.each([
  ["nesting", "<a>".repeat(999), /line 1: .*limit of 1,000 levels/],
  ["a comment", `<!--${"x".repeat(5 * 2 ** 20)}`, /limit of 4 MiB/],
])("limits %s", (_, body, pattern) => expectRefusal(read("g", graphml(body)), pattern, "LIMIT_EXCEEDED"));
