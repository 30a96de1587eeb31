/** How tools say which ways a row leads. A further dialect is a further row of one of these tables. */

export const CLOSED = 0;
/** From the row's tail to its head. */
export const FORWARD = 1;
export const BACKWARD = 2;
export const BOTH_WAYS = FORWARD | BACKWARD;

/** The values for forwards, backwards, both ways and closed, with bars between those that mean the same. */
export type Vocabulary = readonly (string | undefined)[];
export const MEANINGS = [FORWARD, BACKWARD, BOTH_WAYS, CLOSED];

/** A kind of column. Its patterns are for plain names. */
export interface Dialect {
  readonly name: RegExp;
  /** One file keeps to one of them, which is the first that fits. */
  readonly vocabularies: readonly Vocabulary[];
  /**
   * The share of the first values that must be known, by default all: the name may also stand over bearings or fares.
   * Where it is less, an unknown value is an error, and no reason to pass the column over.
   */
  readonly leastKnown?: number;
  /** A value that the column must hold. */
  readonly holds?: RegExp;
  /** The name of the tails' column. */
  readonly tail?: RegExp;
  /** The names of further columns, and how many of them the table must have. */
  readonly beside?: readonly [RegExp, number];
  /** If this share of the two-way rows has a twin with the ends swapped, the table lists the ways back itself. */
  readonly twinShare?: number;
  /** A name and a value of another column, with which an empty cell means forwards. */
  readonly impliedBy?: readonly (readonly [RegExp, RegExp])[];
  /** Its meaning is so plain that it needs no notice. */
  readonly isPlain?: boolean;
}

const YES = "1|true|t|yes|y";
const NO = "0|false|f|no|n";

/** A street without the tag leads both ways, and one whose direction changes does in time. */
const OPENSTREETMAP = [
  `${YES}|forward|forwards|oneway|directed`,
  "-1|reverse|reversed|backward|backwards",
  `|${NO}|both|bothways|twoway|bidirectional|undirected|unknown|reversible|alternating`,
];
const GEOFABRIK = ["f", "t", "b"];
const ARCGIS = ["ft", "tf", "|b|both", "n"];
const SIGNS = ["1", "-1", "0"];
/** Where it has merged streets, it lists their values. */
const OSMNX_MERGED = [`${YES}|[false,true]|[true,false]`, undefined, `|${NO}`];

/** In a table that lists each street once, only a few are parallel to another. */
const MOST = 0.9;
export const ANY_TWIN = Number.MIN_VALUE;

export const DIRECTED: Dialect = {
  name: /^(is)?directed$/,
  vocabularies: [[`|${YES}|directed`, undefined, `${NO}|undirected|mutual`]],
  leastKnown: 0,
  isPlain: true,
};
export const GEPHI_TYPE: Dialect = { ...DIRECTED, name: /^/, holds: /^(un)?directed$/i };

export const ONE_WAY: Dialect = {
  name: /^(is)?oneway$/,
  vocabularies: [OPENSTREETMAP, GEOFABRIK, ARCGIS],
  twinShare: MOST,
  impliedBy: [
    [/^junction$/, /^(roundabout|circular)$/i],
    [/^highway$/, /^motorway$/i],
  ],
};
const OSMNX: Dialect = {
  ...ONE_WAY,
  vocabularies: [...ONE_WAY.vocabularies, OSMNX_MERGED],
  beside: [/^(u|key|osmid|reversed)$/, 2],
  leastKnown: 0.5,
};

/** Tools disagree on whether the way back then has a row of its own, so it counts only where the user names it. */
export const TWO_WAY: Dialect = {
  name: /(two|both|2)way|bothdir|bidi(r|$)|undirected|symmetric|reciprocal|mutual/,
  vocabularies: [[`|${NO}`, undefined, YES]],
};

/** The first that fits a column counts. */
export const DIALECTS: readonly Dialect[] = [
  // GMNS and Gephi
  DIRECTED,
  GEPHI_TYPE,
  // AequilibraE
  { name: /^direction$/, vocabularies: [SIGNS], tail: /^anode$/, leastKnown: 0.5 },
  // OSMnx lists every arc, but of an undirected graph each street once, with its ends in `from` and `to`.
  { ...OSMNX, tail: /^from$/ },
  { ...OSMNX, twinShare: ANY_TWIN },
  // OpenStreetMap, Geofabrik, ArcGIS and TomTom
  ONE_WAY,
  // osm2pgrouting
  { ...ONE_WAY, vocabularies: [["1", "-1", "0|2|3"]], beside: [/^(gid|tagid|sourceosm|lengthm|thegeom)$/, 2] },
  { ...ONE_WAY, leastKnown: 0.5 },
  // In a timetable, the directions 0 and 1 are the outward and the return trip.
  { name: /^direction$/, vocabularies: [SIGNS], tail: /^(?!.*(stop|station))/ },
  // TransCAD
  { name: /^dir$/, vocabularies: [SIGNS], beside: [/^(ab|ba)|(ab|ba)$/, 2] },
  // HERE
  { name: /^dirtravel$/, vocabularies: [[...GEOFABRIK, "n"]], twinShare: MOST },
  // New York City's street centre lines, and its LION file
  { name: /^trafdir$/, vocabularies: [["ft|w", "tf|a", "tw|t", "nv|p"]], twinShare: MOST },
  // INSPIRE, Ordnance Survey, and Canada's National Road Network
  {
    name: /^(directionality|trafficdir(ection)?|trafficflowdirection)$/,
    vocabularies: [["indirection|samedirection", "inoppositedirection|oppositedirection", "bothdirections"]],
    twinShare: MOST,
  },
];

/** What in the plain name of a weight is replaced by what, to give the name of the weight for the way back. */
export type WeightPair = readonly [there: RegExp, back: string];

/** pgRouting's. Such costs alone say which ways are open. */
export const COST_PAIRS: readonly WeightPair[] = [
  [/^/, "reverse"],
  [/$/, "reverse"],
  [/^cost$/, "rcost"],
];

/** AequilibraE's, TransCAD's, ArcGIS's and others'. A column of directions counts beside them. */
export const WEIGHT_PAIRS: readonly WeightPair[] = [
  [/ab$/, "ba"],
  [/^ab/, "ba"],
  [/ft$/, "tf"],
  [/^ft/, "tf"],
  [/fromto/, "tofrom"],
  [/forward/, "backward"],
  [/forward/, "reverse"],
  [/fwd/, "bwd"],
];
