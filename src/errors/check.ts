import { MqssspError } from "./errors.js";
import { MAX_THREADS } from "./limits.js";
import { option } from "./option-names.js";
import { formatCount, quote } from "./text.js";

export function optionError(message: string): MqssspError {
  return new MqssspError("INVALID_OPTION", message);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw optionError(
    `${name} must be a whole number from ${formatCount(min)} to ${formatCount(max)}, not ${quote(value)}`,
  );
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw optionError(`${name} must be one of ${choices.join(", ")}, not ${quote(value)}`);
}

export function checkThreads(value: unknown): number {
  return checkInteger(option("threads"), value, 1, MAX_THREADS);
}

export function checkSeed(value: unknown): number {
  return checkInteger(option("seed"), value, 0, 2 ** 32 - 1);
}

type OptionType = "number" | "string" | "boolean" | "function" | "signal" | "null" | "object" | "list";

/** Also by its tag, since a test runner may bring an `AbortSignal` class of its own. */
const isSignal = (value: unknown): boolean =>
  value instanceof AbortSignal || Object.prototype.toString.call(value) === "[object AbortSignal]";

const typeOf = (value: unknown): string =>
  value === null ? "null" : isSignal(value) ? "signal" : Array.isArray(value) ? "list" : typeof value;

/** Checks the names and types in an options object. A misspelt option would otherwise be ignored in silence. */
export function checkOptions<Options extends object>(
  options: Options,
  types: Record<keyof Options, OptionType | readonly OptionType[]>,
): void {
  if (typeof options !== "object" || options === null) {
    throw optionError(`the options must be an object, not ${quote(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, name)) {
      throw optionError(`unknown option ${quote(name)}; the options are ${Object.keys(types).join(", ")}`);
    }
    const allowed: string[] = [types[name as keyof Options]].flat();
    if (value !== undefined && !allowed.includes(typeOf(value))) {
      throw optionError(
        `${name} must be a ${allowed.join(" or a ").replace("a object", "an object")}, not ${quote(value)}`,
      );
    }
  }
}
