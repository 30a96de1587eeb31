const LONGEST_QUOTE = 60;

/** Escapes control, text-direction and invisible characters, so that a file's content can neither drive the terminal nor hide. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u00ad\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A user's value, fit to stand in a message: printable, shortened, and in quotes if it is text. */
export function quote(value: unknown): string {
  const text = typeof value === "object" && value !== null ? Object.prototype.toString.call(value) : String(value);
  const short = printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
  return typeof value === "string" ? `"${short}"` : short;
}

/** 1234567 as "1,234,567". Intl would add 15 ms to every start. */
export function formatCount(count: number): string {
  return String(count).replace(/^\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** To so many decimals, if `digits` is given. */
export const rounded = (distance: number, digits: number | undefined): number =>
  digits === undefined || distance === Infinity ? distance : Number(distance.toFixed(digits));

/** As in "1 thread" and "1,024 threads". */
export function counted(count: number, thing: string): string {
  return `${formatCount(count)} ${thing}${count === 1 ? "" : "s"}`;
}

export function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

/** A decimal number such as 12, -.5 or 1e+05. NaN for the rest of what `Number` takes, such as "" and 0x10. */
export function parseNumber(text: string): number {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/.test(text) ? Number(text) : Number.NaN;
}
