// Reads damaged inputs, in a process that bench/fuzz.ts watches from a scratch folder.
// fuzz.js FIRST COUNT [TARGET...] tries seeds from FIRST for each target, and leaves its last input in the folder.
// Seed 0 is the whole input. With no arguments it lists the targets.
import { createHash } from 'node:crypto';
import { writeFileSync, writeSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { damaged } from './damage';
import { TARGETS, writeFilesOfSettings } from './targets';

const LONGEST_MESSAGE = 2500;
const tell = (report) => writeSync(1, `\nFUZZ ${JSON.stringify(report)}\n`);

function diceOf(name, seed) {
  let throws = 0;
  const below = (count) =>
    createHash('sha1').update(`${name} ${seed} ${throws++}`).digest().readUInt32LE() % (count || 1);
  return { below, pick: (items) => items[below(items.length)] };
}

function inputOf(name, seed) {
  const { files, additions } = TARGETS[name];
  if (seed === 0) return files;
  const dice = diceOf(name, seed);
  const file = dice.pick(Object.keys(files));
  return { ...files, [file]: damaged(files[file], dice, additions) };
}

/** NaN is a blank, but nothing that is read may be infinite. */
function infinityIn(value, path) {
  if (typeof value === 'number') return Math.abs(value) === Infinity ? path : undefined;
  if (ArrayBuffer.isView(value)) return value.some((each) => Math.abs(each) === Infinity) ? path : undefined;
  for (const [key, part] of value instanceof Object ? Object.entries(value) : []) {
    const found = infinityIn(part, `${path}.${key}`);
    if (found) return found;
  }
}

function faultOfRefusal(error, files) {
  if (!(error instanceof InputError))
    return String(error?.stack ?? error)
      .split('\n', 3)
      .join('')
      .slice(0, 400);
  const { message } = error;
  if (message.length > LONGEST_MESSAGE) return `A refusal runs on: ${message.slice(0, 80)}…${message.slice(-80)}`;
  const [leak] = /\bundefined\b|\[object |\bfunction \w*\(|\bNaN\b/.exec(message) ?? [];
  const isQuoted = (word) => Object.values(files).some((content) => Buffer.from(content).includes(word));
  return leak && !isQuoted(leak) ? `A refusal is unclear: ${message}` : undefined;
}

async function outcomeOf(name, files) {
  try {
    const infinite = infinityIn(await TARGETS[name].read(files), 'result');
    return { isRead: true, fault: infinite && `Infinite: ${infinite}` };
  } catch (error) {
    return { isRead: false, refusal: error?.message?.slice(0, 200), fault: faultOfRefusal(error, files) };
  }
}

const [first, count, ...names] = process.argv.slice(2);
if (!first) console.log(Object.keys(TARGETS).join('\n'));
else writeFilesOfSettings();
for (const name of names) {
  for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
    const files = inputOf(name, seed);
    if (count === '1') for (const [path, content] of Object.entries(files)) writeFileSync(basename(path), content);
    const before = process.cpuUsage();
    const outcome = await outcomeOf(name, files);
    const { user, system } = process.cpuUsage(before);
    tell({ ...outcome, seconds: (user + system) / 1e6, peakMiB: process.resourceUsage().maxRSS / 1024 });
  }
}
process.exit();
