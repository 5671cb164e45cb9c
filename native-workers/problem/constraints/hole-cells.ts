// Turns drill-hole composites into fixed values, bounds, reference values and weights of cells.
import { InputError } from '#engine/base/input-error';
import { counted, listed } from '#engine/base/wording';
import { rockIndex, type Domain } from '#engine/geometry/domain';
import { cellsWithin, centresOf, edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { ConstraintBuilder } from './builder';
import { interceptsOf, sampledFractions, Composite, type Intercept } from './composites';
import type { Hold, Hole, HoleSet, ConstraintContext } from './constraint';

interface SampledCell extends Pick<Intercept, 'cell' | 'rockCell' | 'composite' | 'isMeasured'> {
  readonly hold: Hold;
  readonly place: string;
}

/** Reference weight of a cell with a tolerance: it favours the measured value, yet lets the data move the cell. */
const TOLERANCE_WEIGHT = 3;
/** Reference weight next to a hole whose influence fades. A judgement, like the weight above; a free cell has 1. */
const NEAREST_WEIGHT = 10;
const MAX_FADE_VISITS = 3e8;
/** Metres by which a collar may miss the ground, unless the top cells are thicker. */
const COLLAR_TOLERANCE = 10;

/** Where holes share a cell, the strictest hold counts. */
const loosenessOf = (hold: Hold) =>
  hold.mode === 'tolerance' ? hold.tolerance! : hold.mode === 'fade' ? -hold.distance : 0;

function sampledCells(intercepts: readonly { hole: Hole; intercepts: readonly Intercept[] }[]): SampledCell[] {
  const cells = new Map<number, SampledCell>();
  for (const { hole, intercepts: own } of intercepts) {
    for (const { cell, rockCell, composite, isMeasured, from, to } of own) {
      let entry = cells.get(rockCell);
      if (entry?.isMeasured && !isMeasured) continue;
      if (entry?.isMeasured !== isMeasured) {
        const place = `, ${hole.name} from ${Math.round(from)} to ${Math.round(to)} m`;
        entry = { cell, rockCell, composite: new Composite(), isMeasured, hold: hole.hold, place };
      }
      entry.composite.add(composite.length, ...composite.means);
      cells.set(rockCell, loosenessOf(hole.hold) < loosenessOf(entry.hold) ? { ...entry, hold: hole.hold } : entry);
    }
  }
  return [...cells.values()];
}

/**
 * Adds a second Gaussian prior to each cell near a sample. Its mean is the inverse-distance average of the samples, and
 * its weight is NEAREST_WEIGHT·(1 − d/D)², for the distance d to the nearest and the fade distance D.
 */
function fadeFromHoles(
  builder: ConstraintBuilder,
  name: string,
  cells: readonly SampledCell[],
  domain: Domain,
  background: number,
): void {
  const edges = Object.values(edgesOf(domain.mesh)) as Float64Array[];
  const [east, north, elevation] = Object.values(centresOf(domain.mesh)) as Float64Array[];
  const sources = cells.flatMap(({ cell: [i, j, k], hold, composite }) => {
    if (hold.mode !== 'fade') return [];
    const centre = [east[i], north[j], elevation[k]];
    const ranges = edges.map((axis, a) => cellsWithin(axis, centre[a] - hold.distance, centre[a] + hold.distance));
    return [{ centre, ranges, distance: hold.distance, value: composite.means[0] - background }];
  });
  if (sources.length === 0) return;
  const visits = sources.reduce((sum, { ranges }) => sum + ranges.reduce((box, [a, b]) => box * (b - a), 1), 0);
  if (visits > MAX_FADE_VISITS)
    throw new InputError(
      `${name}: the holes' influence reaches too many cells. Use a shorter distance, or larger cells.`,
    );

  const [proximity, shares, sums] = [0, 0, 0].map(() => new Float32Array(domain.count));
  for (const { centre, ranges, distance, value } of sources) {
    for (let j = ranges[1][0]; j < ranges[1][1]; j++) {
      for (let i = ranges[0][0]; i < ranges[0][1]; i++) {
        const inPlan = (east[i] - centre[0]) ** 2 + (north[j] - centre[1]) ** 2;
        for (let k = ranges[2][0]; k < ranges[2][1]; k++) {
          const relativeDistance = Math.sqrt(inPlan + (elevation[k] - centre[2]) ** 2) / distance;
          const cell = relativeDistance > 0 && relativeDistance < 1 ? rockIndex(domain, i, j, k) : -1;
          if (cell < 0) continue;
          const share = ((1 - relativeDistance) / relativeDistance) ** 2;
          proximity[cell] = Math.max(proximity[cell], 1 - relativeDistance);
          shares[cell] += share;
          sums[cell] += share * value;
        }
      }
    }
  }
  const { reference, weights } = builder;
  shares.forEach((share, cell) => {
    if (share === 0) return;
    const [before, added] = [weights[cell] ** 2, (NEAREST_WEIGHT * proximity[cell] ** 2) ** 2];
    reference[cell] = (before * reference[cell] + (added * sums[cell]) / share) / (before + added);
    weights[cell] = Math.sqrt(before + added);
  });
}

/** The samples fix only `share` of the cell, so its prior standard deviation shrinks by the factor 1 − share. */
function constrainPartly(
  builder: ConstraintBuilder,
  { rockCell, composite, place }: SampledCell,
  share: number,
  background: number,
): void {
  const { reference, weights, known } = builder;
  if (!Number.isNaN(known[rockCell])) return;
  builder.prefer(rockCell, share * (composite.means[0] - background) + (1 - share) * reference[rockCell], place);
  weights[rockCell] = Math.max(weights[rockCell], Math.min(TOLERANCE_WEIGHT, 1 / (1 - share)));
}

const someOf = (texts: readonly string[]) => `${texts.slice(0, 5).join('; ')}${texts.length > 5 ? '; …' : ''}`;

/** The collars over the mesh that lie above or below the ground, with the offset in words. */
export function collarsOffGround(
  holes: readonly Hole[],
  { domain: { mesh }, ground }: Pick<ConstraintContext, 'domain' | 'ground'>,
) {
  const { east, north } = edgesOf(mesh);
  return holes.flatMap((hole) => {
    const [x, y, z] = hole.collar;
    const [u, v] = frameOf(mesh).toMesh(x, y);
    if (cellsWithin(east, u, u)[1] === 0 || cellsWithin(north, v, v)[1] === 0) return [];
    const height = z - (ground?.(x, y) ?? mesh.origin[2]);
    const text = `${Math.round(Math.abs(height))} m ${height > 0 ? 'above' : 'below'} the ground`;
    return Math.abs(height) > Math.max(COLLAR_TOLERANCE, mesh.dz[0]) ? [{ hole, text }] : [];
  });
}

/** Returns how many rock cells the holes sample. */
export function applyHoles(
  builder: ConstraintBuilder,
  { name, holes, valuelessRocks }: HoleSet,
  context: ConstraintContext,
  warnings: string[],
): number {
  const { property, domain, background } = context;
  const sampled = holes.filter(({ used, samples }) => used && samples.length > 0);
  const intercepts = sampled.map((hole) => ({ hole, intercepts: interceptsOf(hole, domain) }));
  const offMesh = intercepts.flatMap(({ hole, intercepts: own }) => (own.length === 0 ? [hole] : []));
  if (offMesh.length > 0) {
    warnings.push(
      `${name}: ${counted(offMesh.length, 'hole')} with no sample in the mesh's rock (${someOf(offMesh.map((hole) => hole.name))}). Check the coordinates and units.`,
    );
  }
  const missing = collarsOffGround(sampled, context);
  if (missing.length > 0) {
    const misses = someOf(missing.map(({ hole, text }) => `${hole.name}, ${hole.source}, is ${text}`));
    warnings.push(`${name}: ${counted(missing.length, 'collar')} off the ground (${misses}). Check the height datums.`);
  }

  const valueless = valuelessRocks?.[property] ?? [];
  if (valueless.length > 0)
    warnings.push(
      `${name}: the lithology table has no ${property} for ${listed(valueless)}, so they constrain nothing.`,
    );

  const cells = sampledCells(intercepts);
  const shareOf = sampledFractions(domain.mesh);
  const [whole, partial] = [cells.filter((cell) => shareOf(cell) === 1), cells.filter((cell) => shareOf(cell) < 1)];
  for (const cell of partial) constrainPartly(builder, cell, shareOf(cell), background);
  const outside = intercepts.flatMap(({ hole, intercepts: own }) =>
    own.length > 0 && own.every((intercept) => shareOf(intercept) < 1) ? [hole.name] : [],
  );
  if (outside.length > 0)
    warnings.push(
      `${name}: ${counted(outside.length, 'hole')} wholly in the mesh's padding (${someOf(outside)}), where a sample represents only part of a cell and does not hold it. Widen the core to hold them.`,
    );
  fadeFromHoles(builder, name, whole, domain, background);
  for (const { rockCell, composite, hold, place } of whole) {
    const [value, least, greatest] = composite.means.map((mean) => mean - background);
    const tolerance = hold.mode === 'tolerance' ? hold.tolerance! : 0;
    if (least === greatest && tolerance === 0) builder.hold(rockCell, value, place);
    else {
      builder.limit(rockCell, Math.min(least, value - tolerance), Math.max(greatest, value + tolerance), place);
      builder.reference[rockCell] = value;
      builder.weights[rockCell] = Math.max(builder.weights[rockCell], TOLERANCE_WEIGHT);
    }
  }
  return cells.length;
}
