/* Judges the paper's findings by our rows. */
import type { BenchRow } from "../rows.js";

const OUTCOMES = ["reproduced", "not reproduced", "not testable on this machine", "not measured"] as const;
type Outcome = (typeof OUTCOMES)[number];

/** Thrown where the rows cannot decide a finding. Its message is the reason. */
export class Undecided extends Error {
  readonly outcome: Outcome;

  constructor(reason: string, outcome: Outcome = "not testable on this machine") {
    super(reason);
    this.outcome = outcome;
  }
}

/** The finding holds if every value lies within the bounds. */
export interface Evidence {
  readonly values: readonly number[];
  readonly least?: number;
  readonly most?: number;
  /** A sentence without its full stop that gives the range of the values, and is true whatever they are. */
  says(range: string): string;
  /** A sentence that follows. */
  readonly remark?: string;
}

/** The rows of a finished part. */
export type RowsOfPart = (name: string) => readonly BenchRow[];

export interface Finding {
  /** What the paper says, in our words. */
  readonly claim: string;
  test(rowsOfPart: RowsOfPart): Evidence;
}

export interface Verdict {
  readonly outcome: Outcome;
  readonly reason: string;
}

const shown = (value: number): string => (Number.isFinite(value) ? value.toFixed(2) : "infinitely many");

export function rangeOf(values: readonly number[]): string {
  const [least, most] = [Math.min(...values), Math.max(...values)].map(shown);
  return least === most ? least : `${least} to ${most}`;
}

function boundsOf({ least, most }: Evidence): string {
  if (most === undefined) return `at least ${least}`;
  return least === undefined ? `at most ${most}` : `${least} to ${most}`;
}

export function judge(finding: Finding, rowsOfPart: RowsOfPart): Verdict {
  try {
    const evidence = finding.test(rowsOfPart);
    const { values, least = -Infinity, most = Infinity, says, remark } = evidence;
    // As they are printed, so that the reader comes to the same verdict.
    const holds = values.map((value) => Number(value.toFixed(2))).every((value) => value >= least && value <= most);
    const reason = `${says(rangeOf(values))}; the test asks for ${boundsOf(evidence)}.${remark ? ` ${remark}` : ""}`;
    return { outcome: holds ? "reproduced" : "not reproduced", reason };
  } catch (error) {
    if (error instanceof Undecided) return { outcome: error.outcome, reason: error.message };
    throw error;
  }
}

/** One finding that fails decides a figure's verdict, and one that is yet to be measured leaves it open. */
const PRECEDENCE = ["not reproduced", "not measured", "reproduced", "not testable on this machine"] as const;

export function verdictOfAll(verdicts: readonly Verdict[]): Verdict {
  const countOf = (outcome: Outcome): number => verdicts.filter((verdict) => verdict.outcome === outcome).length;
  const counts = OUTCOMES.filter(countOf).map((outcome) => `${countOf(outcome)} ${outcome}`);
  return { outcome: PRECEDENCE.find(countOf) ?? "not measured", reason: counts.join(", ") };
}
