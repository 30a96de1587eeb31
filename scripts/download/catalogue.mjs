// Which files make up each road network, and where they are.
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { get } from "./http.mjs";

const DIMACS_BASE = "http://users.diag.uniroma1.it/challenge9/";
const KIT_BASE = "https://i11www.iti.kit.edu/resources/";

/** Each file's size and SHA-256. docs/graphs.md says where they are from. */
const DIMACS_FILES = JSON.parse(readFileSync(new URL("dimacs-files.json", import.meta.url), "utf8"));

export const NETWORKS = [...new Set(Object.keys(DIMACS_FILES).map((name) => name.split(".")[1])), "GER"];

function dimacsFiles(region, { base = DIMACS_BASE, distances, coordinates }) {
  const names = [`USA-road-${distances ? "d" : "t"}.${region}.gr.gz`];
  if (coordinates) names.push(`USA-road-d.${region}.co.gz`);
  return names.map((name) => {
    const [bytes, sha256] = DIMACS_FILES[name];
    return { name, url: `${base}data/${name.split(".")[0]}/${name}`, known: { bytes, sha256 } };
  });
}

/** Only the address of KIT's page is known to us, so the files are found by its links. */
async function germanyFiles({ base = KIT_BASE, coordinates }) {
  const { response, url: page } = await get(`${base}roadgraphs.php`);
  const links = (await text(response)).matchAll(/href\s*=\s*["']?([^"'\s>]*?(osm-ger(?:\.\w+)+))["'\s>]/gi);
  const files = [...links].map(([, link, name]) => ({ name, url: new URL(link.replaceAll("&amp;", "&"), page).href }));
  const graph = files.find(({ name }) => /\.gr\b/.test(name)) ?? files.find(({ name }) => !/\.co\b/.test(name));
  if (!graph) throw new Error(`${page} has no link to osm-ger.gr; look for the file there in a browser`);
  const places = files.find(({ name }) => /\.co\b/.test(name));
  if (coordinates && !places) throw new Error(`${page} has no link to osm-ger.co; leave out --coordinates`);
  return coordinates ? [graph, places] : [graph];
}

/** A network's files as `{ name, url, known? }`. A `base` ends in a slash. */
export async function filesOf(network, options) {
  return network === "GER" ? germanyFiles(options) : dimacsFiles(network, options);
}
