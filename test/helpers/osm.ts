/* Small maps in both spellings. A node is [id, lon, lat, tags?], and a way [id, nodes, tags, version?]. */
import { deflateSync } from "node:zlib";
import { PbfWriter } from "pbf";

const tagsXml = (tags = {}) =>
  Object.entries(tags)
    .map(([key, value]) => `<tag k="${key}" v="${value}"/>`)
    .join("");

export function osmXml({ nodes, ways, relations = [] }) {
  const elements = [
    ...nodes.map(([id, lon, lat, tags]) => `<node id="${id}" lon="${lon}" lat="${lat}">${tagsXml(tags)}</node>`),
    ...ways.map(
      ([id, refs, tags, version = 1]) =>
        `<way id="${id}" version="${version}">${refs.map((ref) => `<nd ref="${ref}"/>`).join("")}${tagsXml(tags)}</way>`,
    ),
    ...relations.map((tags, id) => `<relation id="${id}">${tagsXml(tags)}</relation>`),
  ];
  return `<osm>\n${elements.join("\n")}\n</osm>\n`;
}

function message(write) {
  const pbf = new PbfWriter();
  write(pbf);
  return pbf.finish();
}

const differences = (values) => values.map((value, at) => value - (values[at - 1] ?? 0));

/** `packing` is the field of the blob: 1 for raw, and 3 for zlib. */
function frame(type, content, packing) {
  const blob = message((pbf) => {
    pbf.writeVarintField(2, content.length);
    pbf.writeBytesField(packing, packing === 3 ? deflateSync(content) : content);
  });
  const header = message((pbf) => {
    pbf.writeStringField(1, type);
    pbf.writeVarintField(3, blob.length);
  });
  return Buffer.concat([Buffer.of(0, 0, 0, header.length), header, blob]);
}

export function osmPbf({ nodes, ways, relations = [] }, options = {}) {
  const {
    packing = 3,
    isDense = true,
    granularity = 100,
    offset = 0,
    features = [],
    waysFirst,
    placesInWays,
  } = options;
  const strings = [""];
  const indexOf = (text) => (strings.includes(text) ? strings.indexOf(text) : strings.push(text) - 1);
  const units = (degrees) => Math.round((1e9 * degrees - offset) / granularity);
  const tagged = (tags, write) =>
    message((pbf) => {
      pbf.writePackedVarint(2, Object.keys(tags ?? {}).map(indexOf));
      pbf.writePackedVarint(3, Object.values(tags ?? {}).map(indexOf));
      write(pbf);
    });
  const writePlaces = (pbf, latField, some) => {
    pbf.writePackedSVarint(latField, differences(some.map((node) => units(node[2]))));
    pbf.writePackedSVarint(latField + 1, differences(some.map((node) => units(node[1]))));
  };
  const dense = message((pbf) => {
    pbf.writePackedSVarint(1, differences(nodes.map(([id]) => id)));
    writePlaces(pbf, 8, nodes);
    pbf.writePackedVarint(
      10,
      nodes.flatMap(([, , , tags = {}]) => [...Object.entries(tags).flat().map(indexOf), 0]),
    );
  });
  const plainNode = ([id, lon, lat, tags]) =>
    tagged(tags, (pbf) => {
      pbf.writeSVarintField(1, id);
      pbf.writeSVarintField(8, units(lat));
      pbf.writeSVarintField(9, units(lon));
    });
  const way = ([id, refs, tags, version = 1]) =>
    tagged(tags, (pbf) => {
      pbf.writeVarintField(1, id);
      pbf.writeBytesField(4, Uint8Array.of(8, version));
      pbf.writePackedSVarint(8, differences(refs));
      if (placesInWays)
        writePlaces(
          pbf,
          9,
          refs.map((ref) => nodes.find(([id]) => id === ref) ?? [ref, 214.7483647, 214.7483647]),
        );
    });
  const groups = [
    isDense ? [2, [dense]] : [1, nodes.filter((node) => !placesInWays || node[3]).map(plainNode)],
    [3, ways.map(way)],
    [4, relations.map((tags, id) => tagged(tags, (pbf) => pbf.writeVarintField(1, id)))],
  ].filter(([, elements]) => elements.length > 0);
  const block = ([kind, elements]) =>
    message((pbf) => {
      pbf.writeBytesField(
        1,
        message((table) => strings.map((text) => table.writeStringField(1, text))),
      );
      pbf.writeBytesField(
        2,
        message((group) => elements.map((element) => group.writeBytesField(kind, element))),
      );
      pbf.writeVarintField(17, granularity);
      for (const field of [19, 20]) pbf.writeVarintField(field, offset);
    });
  const header = message((pbf) => ["OsmSchema-V0.6", ...features].map((feature) => pbf.writeStringField(4, feature)));
  const blocks = (waysFirst ? groups.toReversed() : groups).map((group) => frame("OSMData", block(group), packing));
  return Buffer.concat([frame("OSMHeader", header, packing), ...blocks]);
}

const ROAD = { highway: "residential" };

/** Its points are a thousandth of a degree apart along the equator or a meridian, which is 111.2 m. */
export const TOWN = {
  nodes: [
    [2, 0.001, 0],
    [1, 0, 0],
    [3, 0.002, 0, { highway: "crossing" }],
    [5_000_000_000, 0.002, 0.001],
    [5, 0.003, 0],
    [6, 0.004, 0],
    [7, 0.005, 0, { barrier: "bollard" }],
    [8, 0.006, 0],
    [9, 0.007, 0],
    [10, 0.008, 0],
    [11, 0.009, 0],
    [12, -0.001, -0.001],
  ],
  ways: [
    [20, [1, 2, 2, 3, 5], ROAD],
    [21, [3, 5_000_000_000], { ...ROAD, oneway: "-1" }],
    // Cut at the bollard, and at a node that the map lacks.
    [22, [5, 6, 7, 8, 9, 99, 10, 11], { ...ROAD, oneway: "yes" }],
    [23, [2, 12], { highway: "footway" }],
    [24, [1, 12], { building: "yes" }],
  ],
  relations: [{ type: "restriction" }, { type: "route" }, { type: "restriction:hgv" }],
};
