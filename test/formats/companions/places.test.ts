import { expect, test } from "vitest";
import { NodeList } from "../../../src/formats/companions/lists.js";
import { globeGraph, gridTown } from "../../helpers/globe.js";
import { graphOf } from "../../helpers/graphs.js";
import { scratchFile } from "../../helpers/scratch.js";

/** Its nodes are 0 to 15, so the ids of every sheet here are nodes too. */
const TOWN = gridTown(4, 9.5, 47).graph;
const MAP = TOWN.with({ unit: "seconds" });

async function read(text, graph = TOWN, ask = "nodes") {
  const notices = [];
  const list = await NodeList.read(scratchFile("list", text), { onNotice: (notice) => notices.push(notice) });
  const spell = (entry) => (typeof entry === "string" ? entry : `${entry.name} at ${entry.lon} ${entry.lat}`);
  return { entries: list[ask](graph).flat().map(spell), notices: notices.join("\n") };
}

test.each([
  ["id,name,lon,lat\n1,Shop,9.502,47.001", "Shop"],
  ["Latitude,Longitude,ID\n47.001,9.502,7", "7"],
  ["lat,lng,demand\n47.001,9.502,12", "1"],
  ["Standort;Längengrad;Breitengrad\nShop;9,502;47,001", "Shop"],
  ["stop_id,stop_name,stop_lat,stop_lon\n3,Shop,47.001,9.502", "Shop"],
  ["X,Y,fid\n9.502,47.001,3", "3"],
  [",name,geometry\n0,Shop,POINT (9.502 47.001)", "Shop"],
  ["name\tlong (deg)\tlat (deg)\nShop\t9.502°\t47.001°", "Shop"],
  ["name,Lattitude,Longtitude\nShop,47.001,9.502", "Shop"],
  ["name,Y_WGS84,height,X_WGS84\nShop,47.001,450,9.502", "Shop"],
  ["name,geom\nShop,SRID=4326;POINT(9.502 47.001)", "Shop"],
  ["name,GPS_X,GPS_Y\nShop,9.502,47.001", "Shop"],
  ["name,x,y,lon,lat\nShop,2757000,1223000,9.502,47.001", "Shop"],
  ["to_name,from_name,to_lon,to_lat,from_lon,from_lat\nMill,Shop,9.5,47,9.502,47.001", "Shop"],
  ["lon lat\n9.502 47.001", "1"],
  ["id,name,source,lon,lat\n1,,survey,9.502,47.001", "1"],
  ["from_lon,from_lat,to_lon,to_lat\n9.502,47.001,9.5,47", "1"],
])("%j is a place", async (text, name) =>
  expect(await read(text)).toEqual({ entries: [`${name} at 9.502 47.001`], notices: "" }),
);

test.each([
  ["name,id", "A,a A,b A,c A,d", "a b c d"],
  ["name,paid", "A,y A,n A,y B,n", "A A A B"],
  ["kind,city,valid", "s,V,y s,V,n s,W,y s,V,n", "1 2 3 4"],
  ["shop_id", "a b c a", "a b c a"],
])("under %j, the rows %j are called %j", async (header, rows, names) => {
  const { entries } = await read(`${header},lon,lat\n${rows.replace(/ |$/g, ",9.502,47\n")}`);
  expect(entries).toEqual(names.split(" ").map((name) => `${name} at 9.502 47`));
});

test.each([
  ["from_lon,from_lat,to_lon,to_lat\n9.501,47,9.502,47.003", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["trip,dest_lat,dest_lon,orig_lat,orig_lon\nt,47.003,9.502,47,9.501", ["t at 9.501 47", "t at 9.502 47.003"]],
  ["lat2,lon2,lat1,lon1\n47.003,9.502,47,9.501", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["lon0,lat0,lon1,lat1\n9.501,47,9.502,47.003", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["x0,y0,x1,y1\n9.501,47,9.502,47.003", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["lon,lat,lon.1,lat.1\n9.501,47,9.502,47.003", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["lon (to),lat (to),lon (from),lat (from)\n9.502,47.003,9.501,47", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["lon,lat,lon,lat\n9.501,47,9.502,47.003", ["1 at 9.501 47", "1 at 9.502 47.003"], /the targets are/],
  ["d_lon,d_lat,c_lon,c_lat\n9.502,47.003,9.501,47", ["1 at 9.501 47", "1 at 9.502 47.003"], /sources .* "c_lon"/],
  ["from_name,to_name,start_x,start_y,end_x,end_y\nA,B,9.501,47,9.502,47.003", ["A at 9.501 47", "B at 9.502 47.003"]],
  ["Our trips\ntrip,from_lon,from_lat,to_lon,to_lat\nt,9.501,47,9.502,47", ["t at 9.501 47", "t at 9.502 47"], /title/],
  ["from_lon,from_lat,to_x,to_y\n9.501,47,9.502,47.003", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["source,to_address_lon,to_address_lat\n5,9.502,47.003", ["5", "1 at 9.502 47.003"]],
  ["source,to_warehouse_lon,to_warehouse_lat\n5,9.502,47.003", ["5", "1 at 9.502 47.003"]],
  ["home,work,from_lon,from_lat\n1,3,9.5002,47", ["1", "3"], /not used, since only one end has any/],
  ["lon2,lat2,x1,y1\n9.502,47.003,9.501,47", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["from_lon,from_lat,from_x,from_y,to\n9.501,47,5,5,POINT (9.502 47.003)", ["1 at 9.501 47", "1 at 9.502 47.003"]],
  ["orig_lon,orig_lat,orig_lon_old,orig_lat_old,dest\n9.501,47,9.5,47,5", ["1 at 9.501 47", "5"]],
  ["name1,lon1,lat1,name2,lon2,lat2\nA,9.501,47,B,9.502,47.003", ["A at 9.501 47", "B at 9.502 47.003"]],
  [
    "tower,tower_lon,tower_lat,site_name,site_lon,site_lat\nA,9.501,47,B,9.5,47",
    ["A at 9.501 47", "B at 9.5 47"],
    /"tower_lon"/,
  ],
  ["source,to_lon,to_lat\n5,9.502,47.003", ["5", "1 at 9.502 47.003"]],
  ["from,to,from_lon,from_lat,to_lon,to_lat\n1,14,9.501,47,9.502,47.003", ["1", "14"]],
])("reads the pair %j", async (text, entries, notices = /^$/) =>
  expect(await read(text, TOWN, "pairs")).toEqual({ entries, notices: expect.stringMatching(notices) }),
);

test.each([
  [
    "id,from_lon,from_lat,to_lon,to_lta\n7,9.501,47,9.502,47",
    /line 1: the header names no target; .* "to_lon", "to_lat"/,
  ],
  ["x,y,to_lon,to_lat\n9,4,9.502,47", /line 1: the header names no source; .* "from_lon", "from_lat"/],
  ["to_lon,to_lat,source\n9.502,47,99", /line 2: .* has no node "99"/],
])("refuses the pair %j", (text, message) => expect(read(text, TOWN, "pairs")).rejects.toThrow(message));

const DRAWING = TOWN.with({ coordinates: { ...TOWN.coordinates, isDrawing: true } });
const PROJECTED = globeGraph(
  [
    [5e5, 5e6],
    [6e5, 5e6],
  ],
  [],
);

test.each([
  ["id,lon,lat\n1,9.501,47\n6,9.50204,47.001", TOWN, ["1", "6"], /^$/],
  ["id,x,y\n1,9501000,47000000", TOWN, ["1"], /^$/],
  ["id,x,y\n1,600000,5000000", PROJECTED, ["1"], /^$/],
  ["id,lon,lat\n1,9.501,47\n6,9.503,47", TOWN, ["1 at 9.501 47", "6 at 9.503 47"], /^$/],
  ["node,lon,lat\n6,9.503,47", TOWN, ["1 at 9.503 47"], /the nodes in "node" lie elsewhere/],
  ["id,name,lon,lat\n1,Shop,9.5,47", graphOf(3, []), ["1"], /coordinates are not used.* does not say where/],
  ["id,name,lon,lat\n1,Shop,9.5,47", PROJECTED, ["1"], /coordinates are not used.* not longitudes/],
  ["node,x,y\n1,500000,5400000", TOWN, ["1"], /coordinates are not used.* nowhere near/],
  ["id,lon,lat\n1,2.35,48.85", DRAWING, ["1"], /coordinates are not used.* nowhere near/],
  ["id,lon,lat\n1,2.35,48.85", PROJECTED.with({ unit: "metres" }), ["1 at 2.35 48.85"], /^$/],
  ["1,Shop,47.001,9.502\n2,Mill,47,9.5", TOWN, ["1", "2"], /columns 3 and 4 look like coordinates/],
  ["id,name,address\n1,Shop,High Street", MAP, ["1"], /read as ids of the map's nodes/],
  ["old_lon,old_lat,lon,lat\n9.5,47,9.501,47", TOWN, ["1 at 9.501 47"], /columns "lon", "lat"/],
  ["home_lon,home_lat,work_lon,work_lat\n9.5,47,9.501,47", TOWN, ["1 at 9.5 47"], /"home_lon", "home_lat"/],
])("tells nodes from places in %j", async (text, graph, entries, notices) =>
  expect(await read(text, graph)).toEqual({ entries, notices: expect.stringMatching(notices) }),
);

test.each([
  ["name,lon,lat\nA,9.5,47\nB,,47", TOWN, /line 3: the longitude is missing/],
  ["name,lon,lat\nA,9.5,47°8'N", TOWN, /line 2: the latitude "47°8'N" is not a number/],
  ["name,lon,lat\nA,9,5,47,1", TOWN, /line 2: the row has 5 cells, and the header 3/],
  ["name,lon,lat\nA,9.5,47", graphOf(3, []), /line 2: .* give the option coordinates/],
  ["1,Shop,9.502,47.001\n2,Mill,9.5,47", MAP, /line 1: columns 3 and 4 look like coordinates; .*"lon", "lat"/],
  ['id,name,where\n1,Mill,\n2,Shop,"47.001, 9.502"', MAP, /the cells of column 3 look like coordinates/],
  ["id,geometry\n1,\n2,POINT (9.502 47.001)", TOWN, /line 2: the longitude is missing/],
  ["name,address\nShop,High Street", MAP, /line 2: the row names no node, and places need columns such as lon/],
  ['{"type":"FeatureCollection","features":[]}', TOWN, /not JSON/],
])("refuses %j", (text, graph, message) => expect(read(text, graph)).rejects.toThrow(message));
