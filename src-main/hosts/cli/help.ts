import { Command as Page, Option } from 'commander';
import { VERSION } from '#main/runtime/installation';
import type { Command, Flag } from './flags/arguments';

const pageOf = (usage: string, summary: string) =>
  new Page('plumbline')
    .usage(usage)
    .description(summary)
    .helpOption(false)
    .helpCommand(false)
    .configureOutput({ getOutHelpWidth: () => Math.min(process.stdout.columns ?? 120, 120) });

/** A long list of choices would push every description off the line, so it follows its own. */
function optionOf({ name, value, help }: Flag): Option {
  const isLong = value !== undefined && value.length > 16;
  const option = new Option(`--${name}`, isLong ? `${value.replaceAll('|', ' | ')}. ${help}` : help);
  if (value) option.flags += ` ${isLong ? '...' : value}`;
  return option;
}

export function helpFor({ usage, summary, flags, mainFlags, examples = [] }: Command, showsAll: boolean): string {
  const page = pageOf(usage, summary);
  const listed = mainFlags && !showsAll ? mainFlags.map((name) => flags.find((flag) => flag.name === name)!) : flags;
  for (const flag of listed)
    page.addOption(optionOf(flag).helpGroup(`${(listed === flags && flag.section) || 'Flags'}:`));
  return [
    page.helpInformation().trimEnd(),
    ...(examples.length > 0 ? [['Examples:', ...examples.map((one) => `  plumbline ${one}`)].join('\n')] : []),
    ...(listed.length < flags.length ? [`Add --help-all for all ${flags.length} flags.`] : []),
  ].join('\n\n');
}

export function overview(commands: readonly { heading: string; name: string; summary: string }[]): string {
  const page = pageOf(
    '[COMMAND] ...',
    `Plumbline ${VERSION} turns gravity and magnetic surveys into 3-D models of the ground.`,
  );
  for (const { heading, name, summary } of commands)
    page
      .command(name || '[PROJECT]')
      .helpOption(false)
      .description(summary)
      .helpGroup(`${heading}:`);
  return `${page.helpInformation()}\nAdd --help to a command for its usage and flags.`;
}
