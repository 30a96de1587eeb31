/* Who may use which roads, and how fast. docs/maps.md shows these tables, and `rules.ts` applies them. */

/** In km/h, by the value of `highway`. */
type Speeds = Readonly<Record<string, number>>;

export interface Profile {
  /** The roads that are open unless their tags close them. */
  readonly speeds: Speeds;
  /** The roads that are open only if the first of `accessKeys` says so. */
  readonly speedsIfAllowed: Speeds;
  /** The first of these that is present decides. */
  readonly accessKeys: readonly string[];
  /** The values of these that let it pass. */
  readonly openAccess: readonly string[];
  /** Tags that close a road, unless the first of `accessKeys` opens it. */
  readonly closedBy: readonly string[];
  /** The values of `barrier` that stop it where no access tag decides. */
  readonly barriers: readonly string[];
  /** Whether it may follow the outline of a way with `area=yes`, such as a square. */
  readonly followsAreas: boolean;
  /** A vehicle obeys `oneway`, roundabouts and, on real roads, turn restrictions. */
  readonly isVehicle: boolean;
  /** A key that goes before `oneway`. */
  readonly ownOneway?: string;
  /** Keys whose value, if it starts with "opposite", opens a one-way street in both directions. */
  readonly contraflowKeys: readonly string[];
  /** Whether `maxspeed` takes the place of the table's speed. */
  readonly drivesAtLimit: boolean;
}

export const WALKING_SPEED = 5;

const all = (speed: number, kinds: string): Speeds => Object.fromEntries(kinds.split(" ").map((kind) => [kind, speed]));

const STREETS =
  "trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential service road";

const OPEN_ACCESS = ["yes", "permissive", "designated", "destination", "delivery", "customers"];

export const PROFILES = {
  car: {
    speeds: {
      motorway: 110,
      trunk: 85,
      primary: 65,
      secondary: 55,
      tertiary: 45,
      ...all(45, "motorway_link trunk_link"),
      ...all(35, "primary_link secondary_link tertiary_link unclassified"),
      ...all(25, "residential road"),
      service: 15,
      living_street: 10,
    },
    speedsIfAllowed: {},
    accessKeys: ["motorcar", "motor_vehicle", "vehicle", "access"],
    openAccess: OPEN_ACCESS,
    closedBy: [],
    barriers: ["bollard", "block", "cycle_barrier", "stile", "kissing_gate", "turnstile"],
    followsAreas: false,
    isVehicle: true,
    contraflowKeys: [],
    drivesAtLimit: true,
  },
  bike: {
    speeds: { ...all(16, `${STREETS} cycleway`), ...all(12, "living_street track path") },
    speedsIfAllowed: { ...all(16, "motorway motorway_link busway"), ...all(10, "footway pedestrian bridleway") },
    accessKeys: ["bicycle", "vehicle", "access"],
    openAccess: [...OPEN_ACCESS, "official", "discouraged", "optional_sidepath", "dismount"],
    closedBy: ["motorroad"],
    barriers: ["stile", "kissing_gate", "turnstile", "full-height_turnstile", "fence", "wall"],
    followsAreas: true,
    isVehicle: true,
    ownOneway: "oneway:bicycle",
    contraflowKeys: ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"],
    drivesAtLimit: false,
  },
  foot: {
    speeds: {
      ...all(WALKING_SPEED, `${STREETS} living_street track path footway pedestrian platform corridor`),
      steps: 2.5,
    },
    speedsIfAllowed: all(WALKING_SPEED, "motorway motorway_link busway cycleway bridleway"),
    accessKeys: ["foot", "access"],
    openAccess: [...OPEN_ACCESS, "official", "discouraged"],
    closedBy: ["motorroad"],
    barriers: ["fence", "wall"],
    followsAreas: true,
    isVehicle: false,
    ownOneway: "oneway:foot",
    contraflowKeys: [],
    drivesAtLimit: false,
  },
} satisfies Record<string, Profile>;

export type ProfileName = keyof typeof PROFILES;

const MILE = 1.609344;

/** In km/h. */
export const SPEED_UNITS: Speeds = { "": 1, "km/h": 1, kmh: 1, kph: 1, mph: MILE, knots: 1.852 };

/** The words in `maxspeed`, with or without a country, as in DE:urban. Any other leaves the road its usual speed. */
export const SPEED_WORDS: Speeds = {
  none: 130,
  walk: WALKING_SPEED,
  living_street: 10,
  bicycle_road: 30,
  urban: 50,
  rural: 90,
  nsl_restricted: 30 * MILE,
  nsl_single: 60 * MILE,
  nsl_dual: 70 * MILE,
};
