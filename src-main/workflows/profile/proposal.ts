// A new profile: its line, its corridor and the surveys that it shows.
import { InputError } from '#engine/base/input-error';
import { pickPoints, rangeOf } from '#engine/geometry/points';
import { coveredArea } from '#engine/geometry/surface';
import { lineLayoutOf, profileBearing } from '#engine/geometry/survey-shape';
import { alongLine, type ProfileLine } from '#engine/profile/model';
import type { SurveyData } from '#engine/survey/survey-data';
import type { Profile } from '#main/contract/profile';
import { componentsOf } from '#main/contract/survey-facts';
import type { EngineCache } from '#main/runtime/engine-cache';
import { sourcesIn, type NumberedFile } from './data';
import { lengthOf, lineOfStations } from './line';
import { isGrid, readingsAlong, readingsOf, type Source } from './stations';

export interface Wish {
  readonly survey: number;
  readonly flightLine?: string;
  readonly line?: ProfileLine;
  /** Surveys to show too, if they have stations along the line. */
  readonly others: readonly number[];
}

const roundedUp = (metres: number) => {
  const step = 10 ** (Math.floor(Math.log10(metres)) - 1);
  return Number((step * Math.ceil(metres / step)).toPrecision(2));
};

/** Half the spacing of its stations, or of its lines, so that a line drawn anywhere across it has readings all along. */
function corridorAcross(data: SurveyData, line: ProfileLine): number {
  const { distances, offsets } = alongLine(line, data);
  const beside = Array.from(offsets.keys()).filter((i) => distances[i] >= 0 && distances[i] <= lengthOf(line));
  if (profileBearing(data) !== undefined) {
    const farthest = rangeOf(alongLine(line, pickPoints(data, beside)).offsets.map(Math.abs))[1];
    return Math.min(Math.max(farthest, lengthOf(line) / 100), lengthOf(line) / 5);
  }
  return (lineLayoutOf(data)?.across ?? Math.sqrt(coveredArea(data) / data.x.length)) / 2 || lengthOf(line) / 100;
}

function ownLine(source: Source): ProfileLine {
  const { file, flightLine } = source;
  const data = readingsOf(source);
  if (flightLine === undefined && (isGrid(file) || (data.x.length > 2 && profileBearing(data) === undefined)))
    throw new InputError(`${file.name} is not one line. Draw a line across it, or choose one of its flight lines.`);
  const [first, last] = rangeOf(data.x);
  if (!file.isAlongLine || first === last) return lineOfStations(file.name, data, true);
  // So that the profile's distances are the file's.
  return [
    [Math.min(0, first), 0],
    [last, 0],
  ];
}

export function proposeProfile(files: readonly NumberedFile[], wish: Wish, engineCache: EngineCache): Profile {
  const find = sourcesIn(files, engineCache);
  const shownOf = (input: number, flightLine?: string) =>
    componentsOf(files.find(({ id }) => id === input)!).map((component) => ({ input, component, flightLine }));
  const own = shownOf(wish.survey, wish.flightLine);
  if (own.length === 0) throw new InputError('That survey must be read again, under Columns and units.');
  const { source } = find(own[0]);
  const data = readingsOf(source);
  const line = wish.line ?? ownLine(source);
  const isWhole = !wish.line || source.file.isAlongLine;
  const farthest = wish.line ? 0 : rangeOf(alongLine(line, data).offsets.map(Math.abs))[1];
  const corridor = roundedUp(isWhole ? Math.max(1.01 * farthest, lengthOf(line) / 100) : corridorAcross(data, line));
  if (readingsAlong(source, { line, corridor }).x.length === 0)
    throw new InputError(`${source.file.name} has no readings along that line. Draw it across the survey.`);
  const others = wish.others
    .flatMap((input) => shownOf(input))
    .filter((one) => {
      const other = find(one).source;
      const isPlaced = !Number.isNaN(other.data.x[0]) && !other.file.isAlongLine === !source.file.isAlongLine;
      return isPlaced && readingsAlong(other, { line, corridor }).x.length > 2;
    });
  return {
    ...{ line, bodies: [], surveys: [...own, ...others] },
    corridor: isWhole && others.length === 0 ? null : corridor,
    terrain: files.find(({ kind }) => kind === 'terrain')?.id ?? null,
    regional: null,
    backdrop: { holes: true },
  };
}
