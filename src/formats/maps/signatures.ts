/* How maps are recognised. The readers themselves are loaded only when they are needed. */

/** The length of the first blob's header, which is small, and then its type. */
export const isOsmPbf = (head: Buffer): boolean =>
  head[0] === 0 && head[1] === 0 && head.subarray(0, 64).includes("\tOSMHeader");
