import type { Argv } from "yargs";
import { optionError } from "../../errors/check.js";
import { quote } from "../../errors/text.js";
import { formatHelp, type HelpPage } from "../terminal/help.js";
import type { Terminal } from "../terminal/terminal.js";
import { Flags, type FlagTable } from "./flags.js";

interface Described {
  /** In yargs' notation, as in `run <graph>`. */
  readonly usage: string;
  readonly summary: string;
  /** Each as the arguments after `mqsssp`, and what they do. */
  readonly examples: readonly (readonly [string, string])[];
}

export interface Command extends Described {
  /** What each positional argument is. */
  readonly positionals?: Readonly<Record<string, string>>;
  /** The flags, under the headings of the help. */
  readonly flags: Readonly<Record<string, FlagTable>>;
  /** The flags that most users need. The help takes them from under their headings, and shows them first. */
  readonly common?: readonly string[];
  run(flags: Flags, terminal: Terminal): Promise<void>;
}

export interface CommandGroup extends Described {
  readonly commands: readonly (Command | CommandGroup)[];
}

const flagsOf = (command: Command): FlagTable => Object.assign({}, ...Object.values(command.flags));

const nameOf = ({ usage }: Described): string => usage.split(" ")[0];

/** What the command that the words name needs after its name, with an example. */
export function argumentsNeeded(group: CommandGroup, words: readonly string[]): string | undefined {
  const entry = group.commands.find((child) => words.includes(nameOf(child)));
  if (!entry || "commands" in entry) return entry && argumentsNeeded(entry, words);
  return `${entry.usage.replace(" ", " needs ")}, as in: mqsssp ${entry.examples[0][0]}`;
}

function start(command: Command, values: Record<string, unknown>, terminal: Terminal): Promise<void> {
  // yargs would read `--undirected=yes` as false.
  for (const [name, { type }] of Object.entries(flagsOf(command))) {
    const given = process.argv.find((word) => word.startsWith(`--${name}=`) && !/=(true|false)$/.test(word));
    if (type === "boolean" && given) throw optionError(`--${name} takes no value, but was given as ${quote(given)}`);
  }
  return command.run(new Flags(values), terminal);
}

function flagSections(command: Command): HelpPage["sections"] {
  const { positionals = {}, common = [] } = command;
  const flags = flagsOf(command);
  const row = (name: string): [string, string] => {
    const { placeholder, describe, demandOption } = flags[name];
    return [placeholder ? `--${name} ${placeholder}` : `--${name}`, demandOption ? `${describe} (required)` : describe];
  };
  const rarerRows = (table: FlagTable) =>
    Object.keys(table).flatMap((name) => (common.includes(name) ? [] : [row(name)]));
  return [
    ["Arguments", Object.entries(positionals).map(([name, text]) => [`<${name}>`, text])],
    ["Common flags", common.map(row)],
    ...Object.entries(command.flags).map(([heading, table]) => [heading, rarerRows(table)] as const),
  ];
}

const ASKS_FOR_HELP = /^(help$|--help|--h\b|-\w*h)/;

const HELP_SECTION = [
  "Help",
  [
    ["-h, --help", "Show this help"],
    ["--version", "Show the version number"],
  ],
] as const;

/** `path` is what the user types to get here, as in `mqsssp bench`. */
function helpOf(entry: Command | CommandGroup, path: string): string {
  const sections: HelpPage["sections"] =
    "commands" in entry
      ? [["Commands", entry.commands.map((child) => [`${path} ${nameOf(child)}`, child.summary])]]
      : flagSections(entry);
  return formatHelp({
    usage: "commands" in entry ? `${path} <command>` : `${entry.usage.replace(nameOf(entry), path)} [flags]`,
    summary: entry.summary,
    sections: [...sections, HELP_SECTION],
    examples: entry.examples.map(([words, effect]) => [`mqsssp ${words}`, effect]),
  });
}

/** Teaches the parser a command's flags, or a group's commands. All are hidden from its own help, since ours has them. */
export function declare(parser: Argv, entry: Command | CommandGroup, terminal: Terminal, path = "mqsssp"): void {
  parser.wrap(null).hide("help").hide("version");
  // yargs lays out its help on every run, wanted or not, and a full one would take a sixth of the start.
  if (process.argv.some((word) => ASKS_FOR_HELP.test(word))) parser.usage(helpOf(entry, path));
  if ("commands" in entry) {
    for (const child of entry.commands) {
      const handler = "run" in child ? (values: Record<string, unknown>) => start(child, values, terminal) : undefined;
      parser.command(
        child.usage,
        false,
        (inner) => declare(inner, child, terminal, `${path} ${nameOf(child)}`),
        handler,
      );
    }
    parser.demandCommand(1, `name a command: ${entry.commands.map(nameOf).join(", ")}`);
    return;
  }
  for (const name of Object.keys(entry.positionals ?? {})) {
    parser.positional(name, { type: "string" }).hide(name);
    // Without this, yargs loses a lone "-", which stands for standard input.
    if (entry.usage.includes(`<${name}>`)) parser.nargs(name, 1);
  }
  for (const [name, flag] of Object.entries(flagsOf(entry))) parser.option(name, { ...flag, hidden: true });
}
