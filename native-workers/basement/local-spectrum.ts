// Near any node the problem is almost a convolution, so the data's information about the floor and the prior's
// precision are functions of the wavenumber k, in radians per node. They give the resolution without a solve.
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import type { SmoothPrior } from './regional';
import type { FloorPrior } from './roughness';

/** At each node. */
export interface LocalData {
  /** From the stations down to the floor, in nodes. */
  readonly separations: Float64Array;
  /** The sum of the readings' precisions. */
  readonly precisions: Float64Array;
  /** At the floor. */
  readonly contrasts: Float64Array;
  /** How many stations, and how many wells, there are for each node. */
  readonly stations: Float64Array;
  readonly wells: Float64Array;
}

const RINGS = 20;
/** A disc of this radius has the area of the grid's square of wavenumbers. */
const HIGHEST = 2 * Math.sqrt(Math.PI);

/** The RMS over azimuth of the field of a sheet 1 m thick, at unit contrast and no separation. `k` is per metre. */
export function sheetResponse([e, n, d, ee, en, ed, nn, nd, dd]: FieldKernel, k: number): number {
  const azimuths = [0, 1, 2, 3, 4, 5].map((sixth) => (sixth * Math.PI) / 6);
  const powers = azimuths.map((azimuth) => {
    const [s, c] = [Math.sin(azimuth), Math.cos(azimuth)];
    return (d + k * (dd - ee * s * s - en * s * c - nn * c * c)) ** 2 + (e * s + n * c + k * (ed * s + nd * c)) ** 2;
  });
  return 2 * Math.PI * Math.sqrt(powers.reduce((a, b) => a + b) / powers.length);
}

export class LocalSpectrum {
  readonly wavenumbers: Float64Array;
  /** Each ring's share of all wavenumbers. */
  readonly areas: Float64Array;
  /** The symbol of the grid's Laplacian. */
  readonly laplacians: Float64Array;
  private readonly responses: Float64Array;
  private readonly regionalPowers: Float64Array;

  constructor(kernel: FieldKernel, spacing: number, longest: number, regional?: SmoothPrior) {
    const ratio = ((HIGHEST * longest) / Math.PI) ** (1 / RINGS);
    const outer = new Float64Array(RINGS).map((_, ring) => HIGHEST / ratio ** (RINGS - 1 - ring));
    const k = (this.wavenumbers = outer.map((edge) => edge / Math.sqrt(ratio)));
    this.areas = outer.map((edge) => (edge / HIGHEST) ** 2 * (1 - ratio ** -2));
    this.laplacians = k.map((one) => one ** 2 / (1 + one ** 2 / 10));
    this.responses = k.map((one) => sheetResponse(kernel, one / spacing) ** 2);
    const kappaSquared = regional ? 8 * (spacing / regional.range) ** 2 : 0;
    const variance = (regional?.deviation ?? 0) ** 2;
    this.regionalPowers = k.map((one) => (4 * Math.PI * kappaSquared * variance) / (kappaSquared + one ** 2) ** 2);
  }

  /** Writes, for each ring, the precision that the readings give the floor, in m⁻². */
  information(separation: number, precision: number, contrast: number, out: Float64Array): Float64Array {
    const { wavenumbers, responses, regionalPowers } = this;
    const strength = precision * contrast * contrast;
    for (let ring = 0; ring < RINGS; ring++) {
      const exponent = 2 * wavenumbers[ring] * separation;
      out[ring] =
        exponent > 30 ? 0 : (strength * responses[ring] * Math.exp(-exponent)) / (1 + precision * regionalPowers[ring]);
    }
    return out;
  }

  /**
   * At each node: the degrees of freedom that the data fix, shared between the prior's two terms; those of them that
   * the readings fix, with their mean wavenumber; and the variance of the depth that they would leave with no regional field, in m², with the part
   * of that which comes from their noise.
   */
  resolution(local: LocalData, { slope, curvature, variances }: FloorPrior) {
    const { areas, laplacians } = this;
    const [ofSlope, ofCurvature, byReadings, meanWavenumber, unresolved, fromNoise] = [0, 1, 2, 3, 4, 5].map(
      () => new Float64Array(variances.length),
    );
    const information = new Float64Array(RINGS);
    for (let node = 0; node < variances.length; node++) {
      this.information(local.separations[node], local.precisions[node], local.contrasts[node], information);
      for (let ring = 0, inside = 0; ring < RINGS; inside += areas[ring++]) {
        const stiffness = slope + curvature * laplacians[ring];
        const prior = (stiffness * laplacians[ring]) / variances[node];
        // Points fix no more wavenumbers than there are points.
        const sampled = Math.min(1, Math.max(0, (local.stations[node] - inside) / areas[ring]));
        const drilled = Math.min(1, Math.max(0, (local.wells[node] - inside) / areas[ring]));
        const read = (sampled * information[ring]) / (information[ring] + prior);
        const fixed = areas[ring] * Math.max(read, drilled);
        byReadings[node] += areas[ring] * read;
        meanWavenumber[node] += areas[ring] * read * this.wavenumbers[ring];
        ofSlope[node] += (fixed * slope) / stiffness;
        ofCurvature[node] += fixed * (1 - slope / stiffness);
        const withoutRegional = information[ring] * (1 + local.precisions[node] * this.regionalPowers[ring]);
        unresolved[node] += (areas[ring] * (1 - (sampled * withoutRegional) / (withoutRegional + prior))) / prior;
        fromNoise[node] += (areas[ring] * sampled * withoutRegional) / (withoutRegional + prior) ** 2;
      }
      meanWavenumber[node] /= byReadings[node] || 1;
    }
    return { slope: ofSlope, curvature: ofCurvature, byReadings, meanWavenumber, unresolved, fromNoise };
  }
}
