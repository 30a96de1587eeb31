import { createRequire } from "node:module";
import yargs from "yargs";
import { optionError } from "../../errors/check.js";
import type { Terminal } from "../terminal/terminal.js";
import { argumentsNeeded, type CommandGroup, declare } from "./command.js";

/** Runs the command that the words name, shows the help that they ask for, or throws what is wrong with them. */
export async function parseAndRun(group: CommandGroup, words: readonly string[], terminal: Terminal): Promise<void> {
  const parser = yargs(words)
    .scriptName("mqsssp")
    .locale("en")
    .version(createRequire(import.meta.url)("../../../package.json").version)
    .alias("help", "h")
    .parserConfiguration({ "camel-case-expansion": false, "dot-notation": false, "parse-positional-numbers": false })
    .strict()
    .recommendCommands()
    .exitProcess(false)
    .fail((message, error) => {
      if (!message) throw error;
      const lacksArguments = message.startsWith("Not enough non-option arguments");
      throw optionError(`${(lacksArguments && argumentsNeeded(group, words)) || message} (see --help)`);
    });
  declare(parser, group, terminal);
  await parser.parseAsync();
}
