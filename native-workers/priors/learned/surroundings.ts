// What a model looks like around each cell. Gravity has no scale of its own, so lengths are in units of the bodies'
// mean range, and contrasts in units of theirs nearby. Nothing depends on the bearing, or on the bodies' sign.
import { cellDepths, relativeVolumes } from '#engine/geometry/cell-measures';
import { cellCount, centresOf, type MeshAxes } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { blur } from '../blur';
import { bodyMeasures } from './body-measures';
import type { Course, Setting } from './course';

export const FEATURES = 44;
/** The length of each level's blur. Level 0 is the model itself. */
const BLURS = [0, 0.15, 0.3, 0.6, 1.2];
/** Cells fade from notice as the model around them falls between these shares of the contrast nearby. */
const [FAINTEST, FAINT] = [0.02, 0.1];
/** Keeps the blurs' tails above the range of denormal numbers, which are slow. */
const DUST = 1e-15;

interface View extends Course {
  readonly peak: number;
  /** The bodies' mean range, in metres. */
  readonly scale: number;
  readonly bodies: ReturnType<typeof bodyMeasures>;
}

/** A cell under survey. One object serves for them all. */
export class Place {
  i = 0;
  j = 0;
  k = 0;
  column = 0;
  cell = 0;
  /** The signed contrast of the bodies nearby, in g/cm³. */
  contrast = NaN;
  /** How much of the model is here or close by, as a share of that contrast. */
  envelope = NaN;
  /** How much notice the cell deserves, from 0 to 1. */
  notice = NaN;
  /** The model summed over the column's height above and below, in metres times the peak. */
  above = NaN;
  below = NaN;
}

const within = (value: number, least: number, most: number) => (value < least ? least : value > most ? most : value);

export class Surroundings {
  private readonly levels: Float32Array[];
  private readonly ranges: Float32Array;
  private readonly volumes: Float32Array;
  private readonly centres: MeshAxes;

  constructor(private readonly setting: Setting) {
    const { domain, sensorHeight } = setting;
    this.levels = BLURS.map(() => new Float32Array(cellCount(domain.mesh)));
    this.ranges = cellDepths(domain).map((depth) => depth + sensorHeight);
    this.volumes = relativeVolumes(domain);
    this.centres = centresOf(domain.mesh);
  }

  /** Visits every rock cell of a model that is not all zero. `describe` writes a cell's features. */
  survey(course: Course, visit: (place: Place, describe: (out: Float32Array, start: number) => void) => void): void {
    const { levels, ranges } = this;
    const { domain } = this.setting;
    const { dx, dz } = domain.mesh;
    const peak = peakOf(course.model);
    const scale = this.blurLevels(course.model, peak);
    const view = { ...course, peak, scale, bodies: bodyMeasures(this.setting, course, levels, ranges, scale) };
    const [plain, fine, middle, coarse, coarsest] = levels;
    const place = new Place();
    const describe = (out: Float32Array, start: number) => this.describe(view, place, out, start);

    for (let column = 0; column < domain.topLayers.length; column++) {
      const amplitude = view.bodies.amplitude[column];
      place.column = column;
      place.i = column % dx.length;
      place.j = Math.floor(column / dx.length);
      place.above = place.below = 0;
      for (let k = 0; k < dz.length; k++) place.below += plain[column * dz.length + k] * dz[k];
      for (let k = domain.topLayers[column]; k < dz.length; k++, place.cell++) {
        const at = column * dz.length + k;
        place.k = k;
        place.below -= plain[at] * dz[k];
        place.contrast = (fine[at] + middle[at] + coarse[at] + coarsest[at] < 0 ? -peak : peak) * amplitude;
        place.envelope = Math.max(Math.abs(plain[at]), Math.abs(middle[at]), Math.abs(coarse[at])) / amplitude;
        place.notice = within((place.envelope - FAINTEST) / (FAINT - FAINTEST), 0, 1);
        visit(place, describe);
        place.above += plain[at] * dz[k];
      }
    }
  }

  private describe(view: View, place: Place, out: Float32Array, next: number): void {
    const { model, first, expected, peak, scale, bodies } = view;
    const { i, j, k, column, cell, contrast } = place;
    const { domain, lower, upper, sensorHeight, headroom, measured, signalToNoise } = this.setting;
    const { dx, dy, dz } = domain.mesh;
    const unit = peak / contrast;
    for (let level = 0; level < BLURS.length; level++) out[next++] = this.levels[level][column * dz.length + k] * unit;
    next = this.describeShape(view, place, out, next);
    out[next++] = within((place.above * unit) / scale, -3, 3);
    out[next++] = within((place.below * unit) / scale, -3, 3);
    out[next++] = model[domain.columnStarts[column]] / contrast;
    out[next++] = first[cell] / contrast;
    out[next++] = within((4 * (model[cell] - expected[cell])) / contrast, -2, 2);
    out[next++] = place.envelope;

    out[next++] = Math.min(4, this.ranges[cell] / scale);
    out[next++] = scale / (scale + 5 * (this.ranges[cell] - sensorHeight));
    out[next++] = Math.min(0.8, Math.max(dx[i], dy[j]) / scale);
    out[next++] = Math.min(0.8, dz[k] / scale);

    const size = Math.abs(contrast);
    const overall = bodies.overallAmplitude * peak;
    const room = headroom * Math.max(DUST, contrast > 0 ? upper[cell] : -lower[cell]);
    out[next++] = Math.min(1, Math.abs(model[cell]) / room) ** 2;
    out[next++] = Math.min(1.5, size / room);
    out[next++] = Math.min(1.5, overall / room);
    out[next++] = within((contrast > 0 ? -lower[cell] : upper[cell]) / size, 0, 1);
    out[next++] = measured && Math.min(1.5, size / measured);

    out[next++] = Math.min(1.5, size / overall);
    out[next++] = Math.sqrt(bodies.presence[column]);
    out[next++] = bodies.firmness[column] * Math.abs(unit);
    out[next++] = bodies.bulk[column] * Math.abs(unit);
    out[next++] = bodies.breadth[column] * Math.abs(unit);
    out[next++] = bodies.plainness[column];
    out[next++] = within(10 * bodies.surprise[column], -1, 1);
    out[next++] = bodies.saturation[column];
    out[next++] = within(4 / Math.sqrt(signalToNoise), 0.3, 1.2);
    out[next++] = Math.min(2, bodies.range[column]);
    out[next] = Math.min(1.5, bodies.thickness[column]);
  }

  /** Fills the levels in units of the peak, and returns the bodies' mean range in metres. */
  private blurLevels(model: Float32Array, peak: number): number {
    const { levels, ranges, volumes } = this;
    const { mesh, topLayers, columnStarts } = this.setting.domain;
    let [say, range] = [0, 0];
    levels[0].fill(DUST);
    for (let column = 0; column < topLayers.length; column++) {
      const end = columnStarts[column + 1];
      for (let cell = columnStarts[column], shift = (column + 1) * mesh.dz.length - end; cell < end; cell++) {
        const share = model[cell] / peak;
        levels[0][cell + shift] += share;
        say += share * share * volumes[cell];
        range += share * share * volumes[cell] * ranges[cell];
      }
    }
    for (let level = 1; level < levels.length; level++) {
      levels[level].set(levels[level - 1]);
      blur(mesh, levels[level], (Math.sqrt(BLURS[level] ** 2 - BLURS[level - 1] ** 2) * range) / say);
    }
    return range / say;
  }

  /** Slopes and curvatures of the three middle levels, each over its own length. Returns the next place in `out`. */
  private describeShape({ scale, peak }: View, { i, j, k, contrast }: Place, out: Float32Array, next: number) {
    const unit = peak / contrast;
    const { east, north, elevation } = this.centres;
    const eastward = elevation.length;
    const northward = eastward * east.length;
    const at = j * northward + i * eastward + k;
    // At the mesh's sides a cell stands in for its missing neighbour.
    const west = Math.max(0, i - 1);
    const eastOf = Math.min(east.length - 1, i + 1);
    const south = Math.max(0, j - 1);
    const northOf = Math.min(north.length - 1, j + 1);
    const up = k > 0 ? -1 : 0;
    const down = k + 1 < elevation.length ? 1 : 0;
    const perEast = 1 / (east[eastOf] - east[west] || 1);
    const perNorth = 1 / (north[northOf] - north[south] || 1);
    const perDown = 1 / (elevation[k + up] - elevation[k + down] || 1);
    const toWest = at + (west - i) * eastward;
    const toEast = at + (eastOf - i) * eastward;
    const toSouth = at + (south - j) * northward;
    const toNorth = at + (northOf - j) * northward;

    // The way in plan toward the body's middle, which the coarse level gives.
    let inEast = 0;
    let inNorth = 0;
    for (let level = 3; level > 0; level--) {
      const values = this.levels[level];
      const length = 2 * BLURS[level] * scale;
      const slopeEast = (values[toEast] - values[toWest]) * perEast * length * unit;
      const slopeNorth = (values[toNorth] - values[toSouth]) * perNorth * length * unit;
      const slope = Math.sqrt(slopeEast * slopeEast + slopeNorth * slopeNorth);
      out[next++] = slope;
      out[next++] = (values[at + down] - values[at + up]) * perDown * length * unit;
      const bend = up && down ? values[at + down] - 2 * values[at] + values[at + up] : 0;
      out[next++] = within(bend * unit * (perDown * length) ** 2, -2, 2);
      if (level === 3) {
        inEast = slopeEast / (slope + 0.02);
        inNorth = slopeNorth / (slope + 0.02);
        continue;
      }
      const twistEast = values[toEast + down] - values[toWest + down] - values[toEast + up] + values[toWest + up];
      const twistNorth = values[toNorth + down] - values[toSouth + down] - values[toNorth + up] + values[toSouth + up];
      out[next++] = slopeEast * inEast + slopeNorth * inNorth;
      out[next++] = (twistEast * perEast * inEast + twistNorth * perNorth * inNorth) * perDown * length * length * unit;
    }
    return next;
  }
}
