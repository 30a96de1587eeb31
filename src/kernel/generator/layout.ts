/*
 * The generator's memory. All threads read the points, which are in the order of their bands and then of their angles.
 * Each thread has scratch memory of its own, with a buffer in which it collects arcs.
 *
 *     a point's record   | φ | sin(φ/2) | cos(φ/2) | e^r |                        doubles
 *     a thread's reals   | spans | logarithms | reaches | windows |
 *     a thread's words   | arcs: head, weight, head, … | row ends | cursors | band starts | a tally for each block |
 *
 * The record spares the distance test every call to a transcendental function. The span of two points at the distance
 * d is 2·cosh d. A window is the angle within which a point can have neighbours in a band; see generate/disk.ts.
 */
export const ANGLE = 0;
export const HALF_SINE = 1;
export const HALF_COSINE = 2;
export const EXP_RADIUS = 3;
export const POINT_FIELDS = 4;

/** Each block of nodes has a random stream of its own, whichever thread draws it. Another size gives other graphs. */
export const BLOCK_BITS = 14;
export const BLOCK_NODES = 1 << BLOCK_BITS;

/** The buffered arcs stay in a core's first cache. */
export const BUFFER_ARCS = 1024;

/** The table of logarithms cuts each octave of spans, from the first up, into 2^STEP_BITS steps. */
export const FIRST_OCTAVE = 16;
export const STEP_BITS = 6;

/** A disk of the largest radius, 100, has fewer bands and shorter spans. */
const MOST_BANDS = 70;
const LAST_OCTAVE = 145;

/** Below this angle, a point has a window of its own, which is narrower than that of its band. */
export const NARROW_ANGLE = 0.25;

export const SPANS = 0;
export const LOGARITHMS = SPANS + BUFFER_ARCS;
export const REACHES = LOGARITHMS + 2 * ((LAST_OCTAVE + 1 - FIRST_OCTAVE) << STEP_BITS);
export const WINDOWS = REACHES + MOST_BANDS;
export const SCRATCH_REALS = WINDOWS + MOST_BANDS * MOST_BANDS;

export const ARCS = 0;
export const ROW_ENDS = ARCS + 2 * BUFFER_ARCS;
export const CURSORS = ROW_ENDS + BLOCK_NODES;
export const BAND_STARTS = CURSORS + MOST_BANDS;
export const TALLIES = BAND_STARTS + MOST_BANDS;
