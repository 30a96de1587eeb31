/** A fault in a map's data. Whoever knows the place in the file catches it and adds that. */
export class MapFault extends Error {}

export const historyFault = (what: string): MapFault =>
  new MapFault(
    `this is a history file, with several versions of ${what}; make a map of one moment with osmium time-filter`,
  );
