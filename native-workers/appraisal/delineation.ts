// Delineates bodies, each at its own cut-off, by watershed segmentation: every cell belongs to the peak that steepest
// ascent leads to, and a peak that is not prominent is merged with its stronger neighbour. The thresholds are
// judgements, which trade splitting one body against merging two.
import { rootIn } from '#engine/base/partition';
import { forEachNeighbour, passesCutOff, type CellModel } from '#engine/geometry/cell-model';
import { edgesOf, paddingOf, type Mesh } from '#engine/geometry/mesh';
import { addScaled, peakOf } from '#engine/numerics/linalg/vectors';
import { groundOf } from './bodies';
import { counterpartsOf, FRINGE } from './spread';
import { roundedCutOff } from './tonnage';

export interface Delineated {
  /** Signed, in the property's unit. */
  readonly cutOff: number;
  /** The cells that reach it, and the weaker ones that fall away from those. */
  readonly cells: Int32Array;
  readonly fringe: Int32Array;
  /** The share of its volume that lay in the padding, and was left out. */
  readonly inPadding?: number;
  /** At half its contrast it would go on to the mesh's floor. */
  readonly isOpenBelow?: boolean;
}

/** A body's contrast is that of the cells that hold this share of Σ value² × volume, so one strong cell does not set it. */
const STRONGEST_SHARE = 0.25;
/** That sum is a histogram, in geometric bins of this ratio down from the model's peak. */
const [STEP, STEPS] = [1.06, 112];
/** A weak peak is a shoulder of a body if the saddle between them is above this fraction of the peak's contrast. */
const SHOULDER = 0.6;
/** Rock with more of its volume than this in the padding is background. */
const MAX_IN_PADDING = 2 / 3;
/** Rock that reaches the floor is background if its centre is below this share of the mesh's depth. */
const BACKGROUND_DEPTH = 0.6;
/** A cut-off is raised to separate a body from the mesh's floor, but not past this fraction of its contrast. */
const MAX_CUT_OFF = 0.9;

/** Each cell's peak, and the highest saddle between each two adjacent peaks, highest first. */
function watershed({ mesh, values }: CellModel) {
  const peaks = new Int32Array(values.length);
  let [cell, sign] = [0, 0];
  const climb = (other: number) => {
    const lead = sign * (values[other] - values[peaks[cell]]);
    if (lead > 0 || (lead === 0 && other < peaks[cell])) peaks[cell] = other;
  };
  for (; cell < values.length; cell++) {
    peaks[cell] = cell;
    if ((sign = Math.sign(values[cell]))) forEachNeighbour(mesh, cell, climb);
  }
  for (cell = 0; cell < values.length; cell++) peaks[cell] = rootIn(peaks, cell);

  const saddleLevels = new Map<number, number>();
  const meet = (other: number) => {
    if (peaks[other] <= peaks[cell] || !(values[other] * values[cell] > 0)) return;
    const key = peaks[cell] * values.length + peaks[other];
    saddleLevels.set(
      key,
      Math.max(saddleLevels.get(key) ?? 0, Math.min(Math.abs(values[cell]), Math.abs(values[other]))),
    );
  };
  for (cell = 0; cell < values.length; cell++) if (values[cell]) forEachNeighbour(mesh, cell, meet);
  const saddles = Array.from(saddleLevels, ([key, level]) => ({
    ends: [Math.floor(key / values.length), key % values.length],
    level,
  }));
  return { peaks, saddles: saddles.sort((a, b) => b.level - a.level) };
}

function cellMeasures({ mesh, values }: CellModel) {
  const { dx, dy, dz } = mesh;
  const [across, along] = [paddingOf(dx), paddingOf(dy)];
  const columnOf = (cell: number) => Math.floor(cell / dz.length);
  const areas = Float64Array.from(
    { length: dx.length * dy.length },
    (_, at) => dx[at % dx.length] * dy[Math.floor(at / dx.length)],
  );
  const padded = Uint8Array.from(areas, (_, at) => Number(across[at % dx.length] || along[Math.floor(at / dx.length)]));
  const volumeOf = (cell: number) => areas[columnOf(cell)] * dz[cell % dz.length];
  return {
    volumeOf,
    massOf: (cell: number) => Math.abs(values[cell]) * volumeOf(cell),
    isPadding: (cell: number) => padded[columnOf(cell)] === 1,
    isFloor: (cell: number) => dz.length > 1 && cell % dz.length === dz.length - 1,
  };
}

const sumOf = (cells: readonly number[], of: (cell: number) => number) =>
  cells.reduce((sum, cell) => sum + of(cell), 0);

interface Basin {
  /** The cells of each peak in it. */
  readonly parts: number[][];
  readonly sign: number;
  /** Σ value² × volume in each step, and in all. */
  readonly energies: Float32Array;
  energy: number;
  /** Unsigned. Its cut-off is half of it. */
  contrast: number;
}

/**
 * From the highest saddle down, the lesser of two basins joins the greater if it is within its cut-off, or a shoulder.
 */
function basinsOf(model: CellModel, volumeOf: (cell: number) => number): Basin[] {
  const [{ values }, { peaks, saddles }, top] = [model, watershed(model), peakOf(model.values)];
  const basins = new Map<number, Basin>();
  peaks.forEach((peak, cell) => {
    if (!values[cell]) return;
    if (!basins.has(peak))
      basins.set(peak, {
        parts: [[]],
        sign: Math.sign(values[peak]),
        energies: new Float32Array(STEPS),
        energy: 0,
        contrast: 0,
      });
    const [basin, share] = [basins.get(peak)!, Math.abs(values[cell]) / top];
    basin.parts[0].push(cell);
    basin.energies[Math.min(STEPS - 1, Math.floor(-Math.log(share) / Math.log(STEP)))] += share ** 2 * volumeOf(cell);
  });
  const measure = (basin: Basin) => {
    basin.energy = basin.energies.reduce((sum, energy) => sum + energy);
    let left = STRONGEST_SHARE * basin.energy;
    basin.contrast = top / STEP ** basin.energies.findIndex((energy) => (left -= energy) <= 0);
  };
  basins.forEach(measure);

  for (const { ends, level } of saddles) {
    const [kept, lost] = ends
      .map((end) => rootIn(peaks, end))
      .sort((a, b) => basins.get(b)!.energy - basins.get(a)!.energy);
    if (kept === lost) continue;
    const [greater, lesser] = [basins.get(kept)!, basins.get(lost)!];
    const isWithin = level >= greater.contrast / 2;
    if (!isWithin && !(lesser.contrast < greater.contrast / 2 && level >= SHOULDER * lesser.contrast)) continue;
    if (isWithin) {
      addScaled(greater.energies, 1, lesser.energies);
      measure(greater);
    }
    for (const part of lesser.parts) greater.parts.push(part);
    peaks[lost] = kept;
    basins.delete(lost);
  }
  return [...basins.values()].filter(({ energy }) => energy > 0);
}

/** Of the groups among some cells that share faces, that with the greatest sum of `weightOf`. */
function greatestGroup(mesh: Mesh, cells: readonly number[], weightOf: (cell: number) => number): number[] {
  const unvisited = new Set(cells);
  let [best, most] = [[] as number[], 0];
  for (const seed of cells) {
    const group = unvisited.delete(seed) ? [seed] : [];
    for (const cell of group) forEachNeighbour(mesh, cell, (other) => unvisited.delete(other) && group.push(other));
    if (sumOf(group, weightOf) > most) [best, most] = [group, sumOf(group, weightOf)];
  }
  return best;
}

/** Bodies of both signs, in no order. Mass in the padding or on the mesh's floor is background, and in none of them. */
export function delineateBodies(model: CellModel): Delineated[] {
  const { mesh, values } = model;
  const { volumeOf, massOf, isPadding, isFloor } = cellMeasures(model);
  const size = (cell: number) => Math.abs(values[cell]);
  const [ground, edges] = [groundOf(model), edgesOf(mesh).elevation];
  const depthOf = (cell: number) => {
    const k = cell % mesh.dz.length;
    return ground[Math.floor(cell / mesh.dz.length)] - (edges[k] + edges[k + 1]) / 2;
  };
  const strongestGroup = (cells: number[]) => greatestGroup(mesh, cells, (cell) => size(cell) * massOf(cell));
  const depthShare = (cell: number) =>
    depthOf(cell) / (ground[Math.floor(cell / mesh.dz.length)] - edges[mesh.dz.length]);
  return basinsOf(model, volumeOf).flatMap(({ parts, sign, contrast }): Delineated[] => {
    const basin = parts.flat();
    const coreAt = (cutOff: number) => {
      const isBeyond = passesCutOff(cutOff);
      return strongestGroup(basin.filter((cell) => isBeyond(values[cell])));
    };
    let cutOff = roundedCutOff((sign * contrast) / 2);
    let core = coreAt(cutOff);
    const onFloor = core.filter(isFloor).reduce((most, cell) => Math.max(most, size(cell)), 0);
    if (onFloor > 0 && onFloor < MAX_CUT_OFF * contrast) core = coreAt((cutOff = roundedCutOff(1.01 * sign * onFloor)));
    else if (onFloor > 0 && sumOf(core, (cell) => massOf(cell) * (depthShare(cell) - BACKGROUND_DEPTH)) > 0) return [];
    const inPadding = sumOf(core.filter(isPadding), volumeOf) / sumOf(core, volumeOf);
    if (!(inPadding <= MAX_IN_PADDING)) return [];
    const inCore = new Set(core);
    const isFringe = (cell: number) =>
      size(cell) >= FRINGE * Math.abs(cutOff) && !inCore.has(cell) && !isPadding(cell) && !isFloor(cell);
    const cells = strongestGroup(core.filter((cell) => !isPadding(cell)));
    return [
      {
        cutOff,
        cells: Int32Array.from(cells),
        fringe: Int32Array.from(basin.filter(isFringe)),
        inPadding,
        isOpenBelow: onFloor > 0,
      },
    ];
  });
}

/** Groups of cells beyond one cut-off, each with its fringe. */
export function withFringes(model: CellModel, cutOff: number, groups: readonly Int32Array[]): Delineated[] {
  const { isPadding, isFloor } = cellMeasures(model);
  return counterpartsOf(groups, { ...model, cutOff }).map(({ fringe }, i) => ({
    cutOff,
    cells: groups[i],
    fringe: Int32Array.from(fringe.filter((cell) => !isPadding(cell) && !isFloor(cell))),
  }));
}
