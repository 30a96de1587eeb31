export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Runs each contender once a round, so that a slow phase of the machine falls on all of them. A contender returns an
 * object of numbers. The result has, under each name, a list of those by rounds.
 */
export async function takeTurns(rounds, contenders) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) samples[name].push(await run());
  }
  return samples;
}

/** The same, with the median of each number in place of the list. */
export async function interleave(rounds, contenders) {
  const samples = await takeTurns(rounds, contenders);
  return Object.fromEntries(Object.entries(samples).map(([name, list]) => [name, medians(list)]));
}

export function medians(list) {
  return Object.fromEntries(Object.keys(list[0]).map((field) => [field, median(list.map((sample) => sample[field]))]));
}

export function requireEqual(what, found, expected) {
  if (found !== expected) throw new Error(`wrong result from ${what}: ${found}, not ${expected}`);
}

export const time = (ms) => (ms < 1000 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toPrecision(3)} s`);
export const ratio = (part, whole) => (part / whole).toFixed(2);

/** Prints a Markdown table. Each row is an object, and the first one's keys are the headings. */
export function printTable(rows) {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => "---"), ...rows.map((row) => headings.map((heading) => row[heading]))];
  console.log(`${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}

/** Prints a table with a column for each of the objects, named by its first value. */
export function printColumns(columns) {
  const [title, ...labels] = Object.keys(columns[0]);
  printTable(
    labels.map((label) => ({
      "": label,
      ...Object.fromEntries(columns.map((column) => [column[title], column[label]])),
    })),
  );
}

/** A benchmark that prints a column for each graph. */
export const columnsOf = (measure) => async (names, settings) => {
  const columns = [];
  for (const name of names) columns.push(await measure(name, settings));
  printColumns(columns);
};
