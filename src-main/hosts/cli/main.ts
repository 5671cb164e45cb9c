// The command line's entry. Its version needs none of the commands.
import { VERSION } from '#main/runtime/installation';

async function run(words: string[]): Promise<void> {
  if (words[0] === '--version') console.log(VERSION);
  else await (await import('./dispatch')).runCommand(words);
}

/** It is not awaited here, since the commands' chunks may import this one. */
export const ended = run(process.argv.slice(2));
