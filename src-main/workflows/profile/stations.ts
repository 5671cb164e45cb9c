// The readings that a profile shows: a survey's own stations, or samples of a grid.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { counted, inMetres } from '#engine/base/wording';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { covers, pickPoints, rangeOf, spanOf } from '#engine/geometry/points';
import { surfaceThrough } from '#engine/geometry/surface';
import { magnetismOf } from '#engine/problem/channels';
import { gatherReadings } from '#engine/problem/readings';
import { ERROR_KEYS } from '#engine/problem/settings';
import { setErrors } from '#engine/problem/survey-errors';
import { alongLine, type ProfileLine, type ProfileSurvey, type Vertex } from '#engine/profile/model';
import { groundAt } from '#engine/profile/outline';
import type { Survey } from '#engine/survey/survey';
import { keepReadings, pickReadings, type SurveyData } from '#engine/survey/survey-data';
import { quoted } from '#main/formats/source';
import { requireReduced } from '#main/workflows/inputs/meter-readings';
import type { NamedFile } from '#main/workflows/inputs/stored-inputs';
import { isOnAxis, lengthOf, placesOn } from './line';
import type { DataSettings } from './settings';

const MAX_STATIONS = 200_000;
/** In metres. A magnetometer is carried above the ground, and the field at a corner of a body is infinite. */
const SENSOR_HEIGHT = 1;
/** In metres. Gravity changes little this far into the ground, but its gradients and the magnetic field jump there. */
const GRAVITY_SLACK = 5;
/** In metres. A line's end may be a station's position, rounded. */
const END_SLACK = 0.1;

/** One component of a prepared survey. */
export interface Source {
  readonly file: NamedFile;
  readonly data: SurveyData;
  readonly flightLine?: string;
}

export interface Setting {
  readonly line: ProfileLine;
  readonly corridor: number | null;
  readonly ground?: readonly Vertex[];
  /** With each error under the key of its unit: see `errorsByUnit`. */
  readonly settings: DataSettings;
}

export interface Remarks {
  readonly notes: string[];
  readonly warnings: string[];
}

export const isGrid = ({ inspection }: NamedFile) => inspection.kind === 'grid';

export function readingsOf({ file, data, flightLine }: Source): SurveyData {
  if (Number.isNaN(data.x[0]))
    throw new InputError(`${file.name} has no positions. Add a positions step, with a table of its stations.`);
  if (flightLine === undefined) return data;
  const index = data.line?.names.indexOf(flightLine);
  const own = keepReadings(data, (i) => data.line?.indices[i] === index && index !== undefined);
  if (own.x.length === 0) throw new InputError(`${file.name} has no line ${quoted(flightLine)}.`);
  return own;
}

/** One sample to a node's spacing, wherever the grid has values. */
function sampled({ inspection }: NamedFile, data: SurveyData, line: ProfileLine): SurveyData {
  const { x, y } = data;
  const spacing = medianOf(x.subarray(1, 2000).map((east, i) => Math.hypot(east - x[i], y[i + 1] - y[i])));
  const cell = Math.max(spacing, spanOf(y) / Math.max(1, inspection.size![1] - 1));
  const { distances, offsets } = alongLine(line, data);
  const near = Array.from(x.keys()).filter((i) => Math.abs(offsets[i]) < 3 * cell);
  const count = Math.min(MAX_STATIONS - 1, Math.ceil(lengthOf(line) / spacing));
  const step = lengthOf(line) / count;
  const hasNode = new Uint8Array(count + 1);
  for (const i of near) {
    const reach = Math.sqrt((0.75 * cell) ** 2 - offsets[i] ** 2);
    const [first, last] = [Math.ceil((distances[i] - reach) / step), Math.floor((distances[i] + reach) / step)];
    if (last >= 0) hasNode.fill(1, Math.max(0, first), last + 1);
  }
  const places = placesOn(
    line,
    Float64Array.from(hasNode, (_, i) => i * step),
  );
  const isCovered = covers(data);
  const kept = Array.from(hasNode.keys()).filter((i) => hasNode[i] && isCovered(places.x[i], places.y[i]));
  const [nodes, plan] = [pickReadings(data, near), pickPoints({ ...places, z: places.x }, kept)];
  const sample = (z: Float64Array) => {
    const surface = surfaceThrough({ ...nodes, z });
    return plan.x.map((east, i) => surface(east, plan.y[i]));
  };
  if (kept.length === 0) return pickReadings(data, []);
  return {
    ...pickReadings(data, []),
    ...{ ...plan, z: sample(nodes.z), values: sample(nodes.values) },
    deviations: nodes.deviations && sample(nodes.deviations),
  };
}

/** Those of a survey's readings that belong to a profile, in their own order. There may be none. */
export function readingsAlong(source: Source, { line, corridor }: Pick<Setting, 'line' | 'corridor'>): SurveyData {
  const given = readingsOf(source);
  if (isGrid(source.file)) return sampled(source.file, given, line);
  const data = source.file.isAlongLine && !isOnAxis(line) ? { ...given, ...placesOn(line, given.x) } : given;
  if (corridor === null) return data;
  const [{ distances, offsets }, half] = [alongLine(line, data), lengthOf(line) / 2];
  return keepReadings(
    data,
    (i) => Math.abs(offsets[i]) <= corridor && Math.abs(distances[i] - half) <= half + END_SLACK,
  );
}

/** For a file with no elevations, such as one of distances and readings. */
function heightsOf(name: string, data: SurveyData, distances: Float64Array, setting: Setting, { warnings }: Remarks) {
  const { ground, settings } = setting;
  if (settings.elevation !== null) return distances.map(() => settings.elevation!);
  const given = data.clearance ?? settings.clearance;
  const height = given ?? (data.component === 'tmi' ? SENSOR_HEIGHT : 0);
  const place = `${height > 0 ? `${inMetres(height)} above` : 'on'} ${ground ? 'the ground' : 'level ground at 0 m'}`;
  if (given === null || !ground)
    warnings.push(`${name} has no elevations, so its stations are put ${place} (--elevation, --clearance).`);
  return distances.map((distance) => (ground ? groundAt(ground, distance) : 0) + height);
}

/** With its stations in order of distance. `rows` has the place of each in the file's order. */
export function surveyAlong(name: string, source: Source, setting: Setting, remarks: Remarks) {
  const { line, corridor, ground, settings } = setting;
  requireReduced(source.file.name, source.file, source.data);
  const unsorted = readingsAlong(source, setting);
  const count = unsorted.x.length;
  if (count === 0)
    throw new InputError(
      isGrid(source.file)
        ? `${name} has no values along the line. Check that both use the same coordinates.`
        : `${name} has no station within ${inMetres(corridor!)} of the line. Move the line, or widen its corridor (--corridor).`,
    );
  if (count > MAX_STATIONS)
    throw new InputError(
      `${name} gives ${counted(count, 'station')}, and a profile can have ${counted(MAX_STATIONS, 'station')} of a survey. Narrow its corridor (--corridor).`,
    );
  const along = alongLine(line, unsorted);
  const rows = Int32Array.from(unsorted.x.keys()).sort((a, b) => along.distances[a] - along.distances[b] || a - b);
  const data = pickReadings(unsorted, rows);
  const { distances, offsets } = alongLine(line, data);
  const { x, y, values, component = 'gz' } = data;
  const z = Number.isNaN(data.z[0]) ? heightsOf(source.file.name, data, distances, setting, remarks) : data.z;
  const survey: Survey = { ...data, name, component, stations: { x, y, z }, deviations: data.deviations ?? null };
  // It refuses a total field, or absolute gravity.
  gatherReadings([survey], settings);

  if (isGrid(source.file)) remarks.notes.push(`${name} is sampled at ${counted(count, 'point')} along the line.`);
  if (source.file.isAlongLine && isOnAxis(line) && !['gz', 'gzz'].includes(component))
    remarks.warnings.push(
      `${name} gives only distances, so the line is taken to run east. If it does not, give the two ends of the line.`,
    );
  const offset = medianOf(offsets.map(Math.abs));
  if (offset > lengthOf(line) / 5)
    remarks.warnings.push(
      `Half the stations of ${name} are over ${inMetres(offset)} from the line. Check the line, or give it a corridor (--corridor).`,
    );
  const slack = component === 'gz' ? GRAVITY_SLACK : 1e-3;
  const depths = z
    .map((height, i) => (ground ? groundAt(ground, distances[i]) - height : 0))
    .filter((depth) => depth > slack);
  if (depths.length > 0 && data.placement !== 'borehole')
    remarks.warnings.push(
      `${name} has ${counted(depths.length, 'station')} up to ${inMetres(rangeOf(depths)[1])} below the ground along the line, and so inside any body that crops out there. Check the heights and the terrain.`,
    );

  const error = settings[ERROR_KEYS[COMPONENTS[component].unit]];
  const shown: ProfileSurvey = {
    ...{ name, component, stations: survey.stations, observed: values },
    deviations: error ? setErrors(survey, error) : survey.deviations,
    ...(component === 'tmi' && magnetismOf(survey, { ...settings, magnetization: null }, remarks.notes)),
    ...(component === 'tmi' && settings.demagnetization && { demagnetization: settings.demagnetization }),
  };
  return { ...shown, rows };
}
