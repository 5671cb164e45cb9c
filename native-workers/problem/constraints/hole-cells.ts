import { InputError } from '#engine/base/input-error';
import { counted, listed } from '#engine/base/wording';
import { rockIndex, type Domain } from '#engine/geometry/domain';
import { cellsWithin, centresOf, edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { Hold, Hole, HoleSet, Site } from './constraint';
import { passesOf, sharesIn, Tally, type Pass } from './hole-passes';
import type { Ledger } from './ledger';

interface SampledCell extends Pick<Pass, 'cell' | 'rockCell' | 'tally' | 'isMeasured'> {
  readonly hold: Hold;
  readonly place: string;
}

/** Draws a cell toward the middle of its tolerance, and still lets the data move it. */
const TOLERANT_WEIGHT = 3;
/** Right beside a hole whose influence fades. */
const NEAREST_WEIGHT = 10;
const MAX_FADE_VISITS = 3e8;
/** Metres by which a collar may miss the ground, unless the top cells are thicker. */
const COLLAR_SLACK = 10;

/** Where holes share a cell, the strictest hold counts. */
const slackOf = (hold: Hold) =>
  hold.mode === 'tolerance' ? hold.tolerance! : hold.mode === 'fade' ? -hold.distance : 0;

function sampledCells(passes: readonly { hole: Hole; passes: readonly Pass[] }[]): SampledCell[] {
  const cells = new Map<number, SampledCell>();
  for (const { hole, passes: own } of passes) {
    for (const { cell, rockCell, tally, isMeasured, from, to } of own) {
      let entry = cells.get(rockCell);
      if (entry?.isMeasured && !isMeasured) continue;
      if (entry?.isMeasured !== isMeasured) {
        const place = `, ${hole.name} from ${Math.round(from)} to ${Math.round(to)} m`;
        entry = { cell, rockCell, tally: new Tally(), isMeasured, hold: hole.hold, place };
      }
      entry.tally.add(tally.length, ...tally.means);
      cells.set(rockCell, slackOf(hole.hold) < slackOf(entry.hold) ? { ...entry, hold: hole.hold } : entry);
    }
  }
  return [...cells.values()];
}

/** Joins the nearby samples to each cell's reference as a second prior, whose weight falls to zero at the distance. */
function spread(ledger: Ledger, name: string, cells: readonly SampledCell[], domain: Domain, background: number): void {
  const edges = Object.values(edgesOf(domain.mesh)) as Float64Array[];
  const [east, north, elevation] = Object.values(centresOf(domain.mesh)) as Float64Array[];
  const sources = cells.flatMap(({ cell: [i, j, k], hold, tally }) => {
    if (hold.mode !== 'fade') return [];
    const centre = [east[i], north[j], elevation[k]];
    const ranges = edges.map((axis, a) => cellsWithin(axis, centre[a] - hold.distance, centre[a] + hold.distance));
    return [{ centre, ranges, distance: hold.distance, value: tally.means[0] - background }];
  });
  if (sources.length === 0) return;
  const visits = sources.reduce((sum, { ranges }) => sum + ranges.reduce((box, [a, b]) => box * (b - a), 1), 0);
  if (visits > MAX_FADE_VISITS)
    throw new InputError(
      `${name}: the holes' influence reaches too many cells. Use a shorter distance, or larger cells.`,
    );

  const [nearness, shares, sums] = [0, 0, 0].map(() => new Float32Array(domain.count));
  for (const { centre, ranges, distance, value } of sources) {
    for (let j = ranges[1][0]; j < ranges[1][1]; j++) {
      for (let i = ranges[0][0]; i < ranges[0][1]; i++) {
        const inPlan = (east[i] - centre[0]) ** 2 + (north[j] - centre[1]) ** 2;
        for (let k = ranges[2][0]; k < ranges[2][1]; k++) {
          const apart = Math.sqrt(inPlan + (elevation[k] - centre[2]) ** 2) / distance;
          const cell = apart > 0 && apart < 1 ? rockIndex(domain, i, j, k) : -1;
          if (cell < 0) continue;
          const share = ((1 - apart) / apart) ** 2;
          nearness[cell] = Math.max(nearness[cell], 1 - apart);
          shares[cell] += share;
          sums[cell] += share * value;
        }
      }
    }
  }
  const { reference, weights } = ledger;
  shares.forEach((share, cell) => {
    if (share === 0) return;
    const [before, added] = [weights[cell] ** 2, (NEAREST_WEIGHT * nearness[cell] ** 2) ** 2];
    reference[cell] = (before * reference[cell] + (added * sums[cell]) / share) / (before + added);
    weights[cell] = Math.sqrt(before + added);
  });
}

/** The rest of the cell is as free as it was, so the doubt about its mean falls only to (1 − share) of that. */
function drawToward(ledger: Ledger, { rockCell, tally, place }: SampledCell, share: number, background: number): void {
  const { reference, weights, known } = ledger;
  if (!Number.isNaN(known[rockCell])) return;
  ledger.prefer(rockCell, share * (tally.means[0] - background) + (1 - share) * reference[rockCell], place);
  weights[rockCell] = Math.max(weights[rockCell], Math.min(TOLERANT_WEIGHT, 1 / (1 - share)));
}

const someOf = (texts: readonly string[]) => `${texts.slice(0, 5).join('; ')}${texts.length > 5 ? '; …' : ''}`;

/** How each collar misses the ground, for those that do and that lie over the mesh. */
export function collarsOffGround(
  holes: readonly Hole[],
  { domain: { mesh }, ground }: Pick<Site, 'domain' | 'ground'>,
) {
  const { east, north } = edgesOf(mesh);
  return holes.flatMap((hole) => {
    const [x, y, z] = hole.collar;
    const [u, v] = frameOf(mesh).toMesh(x, y);
    if (cellsWithin(east, u, u)[1] === 0 || cellsWithin(north, v, v)[1] === 0) return [];
    const height = z - (ground?.(x, y) ?? mesh.origin[2]);
    const text = `${Math.round(Math.abs(height))} m ${height > 0 ? 'above' : 'below'} the ground`;
    return Math.abs(height) > Math.max(COLLAR_SLACK, mesh.dz[0]) ? [{ hole, text }] : [];
  });
}

/** Returns how many rock cells the holes sample. */
export function enterHoles(
  ledger: Ledger,
  { name, holes, valuelessRocks }: HoleSet,
  site: Site,
  faults: string[],
): number {
  const { property, domain, background } = site;
  const sampled = holes.filter(({ used, samples }) => used && samples.length > 0);
  const passes = sampled.map((hole) => ({ hole, passes: passesOf(hole, domain) }));
  const astray = passes.flatMap(({ hole, passes: own }) => (own.length === 0 ? [hole] : []));
  if (astray.length > 0) {
    faults.push(
      `${name}: ${counted(astray.length, 'hole')} with no sample in the mesh's rock (${someOf(astray.map((hole) => hole.name))}). Check the coordinates and units.`,
    );
  }
  const missing = collarsOffGround(sampled, site);
  if (missing.length > 0) {
    const misses = someOf(missing.map(({ hole, text }) => `${hole.name}, ${hole.source}, is ${text}`));
    faults.push(`${name}: ${counted(missing.length, 'collar')} off the ground (${misses}). Check the height datums.`);
  }

  const valueless = valuelessRocks?.[property] ?? [];
  if (valueless.length > 0)
    faults.push(`${name}: the lithology table has no ${property} for ${listed(valueless)}, so they constrain nothing.`);

  const cells = sampledCells(passes);
  const shareOf = sharesIn(domain.mesh);
  const [whole, partial] = [cells.filter((cell) => shareOf(cell) === 1), cells.filter((cell) => shareOf(cell) < 1)];
  for (const cell of partial) drawToward(ledger, cell, shareOf(cell), background);
  const outside = passes.flatMap(({ hole, passes: own }) =>
    own.length > 0 && own.every((pass) => shareOf(pass) < 1) ? [hole.name] : [],
  );
  if (outside.length > 0)
    faults.push(
      `${name}: ${counted(outside.length, 'hole')} wholly in the mesh's padding (${someOf(outside)}), where a sample represents only part of a cell and does not hold it. Widen the core to hold them.`,
    );
  spread(ledger, name, whole, domain, background);
  for (const { rockCell, tally, hold, place } of whole) {
    const [value, least, greatest] = tally.means.map((mean) => mean - background);
    const tolerance = hold.mode === 'tolerance' ? hold.tolerance! : 0;
    if (least === greatest && tolerance === 0) ledger.hold(rockCell, value, place);
    else {
      ledger.limit(rockCell, Math.min(least, value - tolerance), Math.max(greatest, value + tolerance), place);
      ledger.reference[rockCell] = value;
      ledger.weights[rockCell] = Math.max(ledger.weights[rockCell], TOLERANT_WEIGHT);
    }
  }
  return cells.length;
}
