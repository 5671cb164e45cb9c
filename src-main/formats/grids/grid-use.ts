// What a grid holds: the ground or a survey, and in which unit. Most grids say neither.
import { rangeOf } from '#engine/geometry/points';
import type { Question, TableChoices } from '#main/contract/imports';
import { COMPONENTS } from '#main/contract/quantities';
import { stemOf } from '../archive';
import { componentNamed } from '../columns/component-names';
import { namesTerrain } from '../columns/roles';
import { quoted } from '../source';
import { gradientUnitIn, gravityUnitIn, lengthUnitIn, TO_METRES } from '../units';
import type { GridFile } from './grid-file';

/** In metres: the deepest sea floor, and the highest summit. */
export const RELIEF = [-11_000, 8900] as const;
/** In metres or feet. Polders, and the noise of a DEM at the shore, go this far below sea level. */
const LOWEST_LAND = -15;
/** In mGal. Few anomalies on land pass this, and fewer keep one sign while they do. */
const LARGE_ANOMALY = 300;
/** In mGal. No gravity anomaly on Earth passes this. */
const LARGEST_ANOMALY = 1000;
/** In mGal or metres. A grid wholly below this is taken as an anomaly, since few DEMs are so low and flat. */
const SMALL_ANOMALY = 20;
/** In mGal. */
const ABSOLUTE_GRAVITY = [970_000, 990_000];

const rangeText = ({ grid }: GridFile) =>
  rangeOf(grid.values)
    .map((end) => Number(end.toPrecision(4)))
    .join(' to ');

function kindByValues([low, high]: readonly number[]): 'terrain' | 'survey' | undefined {
  if (high < SMALL_ANOMALY && low > -LARGE_ANOMALY) return 'survey';
  if (low >= LOWEST_LAND) return high > LARGE_ANOMALY ? 'terrain' : undefined;
  // Magnetic anomalies take both signs about a level near zero. The sea floor does not, and a coast may.
  const isOneSided = high < -low / 20 || -low < high / 20;
  return isOneSided && Math.max(-low, high) > LARGE_ANOMALY ? undefined : 'survey';
}

/** By the user's choices, else what the file states, else its values. Its name counts only where the values allow it. */
export function gridKind(name: string, file: GridFile, choices: TableChoices): 'terrain' | 'survey' | undefined {
  if (choices.component ?? choices.gravityUnit ?? choices.gradientUnit ?? choices.magneticUnit) return 'survey';
  const { channel = '', unit = '' } = file;
  if (choices.heightUnit) return 'terrain';
  const namesField = (text: string) => componentNamed(text) ?? gravityUnitIn(text);
  if (namesField(channel)) return 'survey';
  if (file.metresPerHeight ?? lengthUnitIn(unit)) return 'terrain';
  const [low, high] = rangeOf(file.grid.values);
  // The summits may be in feet.
  if (low < RELIEF[0] || high > RELIEF[1] / TO_METRES.ft) return 'survey';
  const byValues = kindByValues([low, high]);
  const [isField, isGround] = [namesField(stemOf(name)), namesTerrain(`${channel} ${stemOf(name)}`)];
  if (isField) return isGround && byValues !== 'survey' ? undefined : 'survey';
  if (isGround) return high > SMALL_ANOMALY || low < -SMALL_ANOMALY || namesTerrain(channel) ? 'terrain' : undefined;
  return byValues === 'terrain' && high > RELIEF[1] ? undefined : byValues;
}

const MAGNETICS = { label: 'magnetics in nT', choices: { component: 'tmi' } } as const;

export const kindQuestion = (name: string, file: GridFile): Question => ({
  text: `${name} does not say what it holds, and its values, ${rangeText(file)}, could be the ground or a survey.`,
  answers: [
    { label: 'elevations in metres', choices: { heightUnit: 'm' } },
    { label: 'gravity in mGal', choices: { gravityUnit: 'mGal' } },
    MAGNETICS,
  ],
});

const UNIT_ANSWERS: Readonly<Record<'mGal' | 'E', Question['answers']>> = {
  mGal: [
    { label: 'gravity in mGal', choices: { gravityUnit: 'mGal' } },
    { label: 'gravity in µm/s²', choices: { gravityUnit: 'um/s2' } },
    { label: 'gravity in µGal', choices: { gravityUnit: 'uGal' } },
  ],
  E: [
    { label: 'eötvös', choices: { gradientUnit: 'E' } },
    { label: 'mGal/km', choices: { gradientUnit: 'mGal/km' } },
    { label: 'mGal/m', choices: { gradientUnit: 'mGal/m' } },
  ],
};

/** A survey's grid, named by its channel or else its file, with a question if its unit is ambiguous. */
export function asSurveyGrid(name: string, file: GridFile, choices: TableChoices): GridFile & { question?: Question } {
  const stem = stemOf(name);
  const says = (text = '') => (componentNamed(text)?.component ?? 'gz') !== 'gz' || gravityUnitIn(text) !== undefined;
  const isStemBetter = says(stem) && !componentNamed(file.channel ?? '') && !says(file.channel);
  const channel = isStemBetter ? stem : file.channel;
  const named = choices.component ?? componentNamed(channel ?? '')?.component;
  const { unit, label } = COMPONENTS[named ?? 'gz'];
  // Magnetic grids are in nT almost without exception.
  if (unit === 'nT') return { ...file, channel };
  const [stated, flag] =
    unit === 'mGal'
      ? [choices.gravityUnit ?? gravityUnitIn(channel ?? ''), '--gravity-unit, --component']
      : [choices.gradientUnit ?? gradientUnitIn(channel ?? ''), '--gradient-unit'];
  if (stated) return { ...file, channel };

  const [low, high] = rangeOf(file.grid.values);
  const isAbsolute = low > ABSOLUTE_GRAVITY[0] && high < ABSOLUTE_GRAVITY[1];
  const isTooLarge = unit === 'mGal' && !isAbsolute && Math.max(-low, high) > LARGEST_ANOMALY;
  const text = file.unit
    ? `${name} gives its unit as ${quoted(file.unit)}, which Plumbline does not know as one of ${label.toLowerCase()}.`
    : isTooLarge && `${name} states no unit, and its values, ${rangeText(file)}, are large for an anomaly in mGal.`;
  const answers = [...UNIT_ANSWERS[unit], ...((named ?? componentNamed(stem)) ? [] : [MAGNETICS])];
  const guess = `${name} states no unit. Took ${label.toLowerCase()} in ${unit}. If it is not, choose another (${flag}).`;
  return { ...file, channel, warnings: [...file.warnings, guess], question: text ? { text, answers } : undefined };
}
