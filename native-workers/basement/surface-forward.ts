// The data of a fill whose floor is at given depths. Predictions are by the tree code. Their derivative is a sheet at
// the floor, shared between thin cells for the FFT operator, as if the top were level near each station.
import { meanOf } from '#engine/base/statistics';
import { slabField, type Prism } from '#engine/forward/fields/slab-field';
import { chained, type Forward, type Parameterization } from '#engine/forward/forward';
import { fft } from '#engine/forward/operators/fft';
import type { Sensitivity } from '#engine/forward/operators/sensitivity';
import { domainBelow } from '#engine/geometry/domain';
import type { GridShape } from '#engine/geometry/level-grid';
import { cellAt, type Mesh } from '#engine/geometry/mesh';
import { pickPoints, rangeOf, type Points, type Range } from '#engine/geometry/points';
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { contrastAt, integralTo, type Steps } from './fill';
import { sheetResponse } from './local-spectrum';
import { atNodes } from './nodes';
import type { BasementPlan } from './plan';

/** One transform of the FFT operator takes this many. */
const LAYERS = 8;
/** How far the fill goes on beyond the grid, in widths of the grid. */
const MARGIN = 50;
/** In node spacings: the depth over which the steps between columns fade from the field. */
const NEAR = 0.2;
/** With more, the fill beyond the grid has fewer parts, since each costs a pass over the readings. */
const MANY_READINGS = 5000;
const CHECKED_STATIONS = 37;

export const meshOver = ({ columns, rows, origin, spacing }: GridShape, top: number, dz: number[]): Mesh => ({
  origin: [origin[0] - spacing[0] / 2, origin[1] - spacing[1] / 2, top],
  dx: Array<number>(columns).fill(spacing[0]),
  dy: Array<number>(rows).fill(spacing[1]),
  dz,
});

/** Rectangles that reach outward from the grid, each with the nodes along its edge. Each side has `parts` of them. */
function marginsOf({ columns, rows, origin, spacing }: GridShape, parts: number) {
  const counts = [columns, rows];
  const far = MARGIN * spacing[0] * Math.max(columns, rows);
  const edge = (axis: number, place: number) => origin[axis] + (place - 0.5) * spacing[axis];
  return [0, 1].flatMap((axis) =>
    [0, 1].flatMap((end) =>
      Array.from({ length: parts }, (_, part) => {
        const [first, last] = [part, part + 1].map((share) => Math.round((share * counts[axis]) / parts));
        const [line, start] = [end * (counts[1 - axis] - 1), edge(1 - axis, end * counts[1 - axis])];
        // Those to the north and south take the corners.
        const [before, after] = [part === 0, part === parts - 1].map((isLast) => (isLast && axis === 0 ? far : 0));
        const along: Range = [edge(axis, first) - before, edge(axis, last) + after];
        const outward: Range = end ? [start, start + far] : [start - far, start];
        const nodes = Array.from({ length: last - first }, (_, i) =>
          axis ? (first + i) * columns + line : line * columns + first + i,
        );
        return axis ? { east: outward, north: along, nodes } : { east: along, north: outward, nodes };
      }),
    ),
  );
}

/** The contrast in thin cells, from the depths of a floor. `edges` are depths below a datum, which is `heights` above the top. */
export function thinCells(steps: Steps, edges: readonly number[], heights: Float64Array): Parameterization {
  const layers = edges.length - 1;
  const centres = edges.slice(1).map((edge, k) => (edge + edges[k]) / 2);
  return {
    toCells(depths) {
      const cells = new Float32Array(layers * depths.length);
      depths.forEach((depth, node) => {
        const held = (edge: number) => integralTo(steps, Math.min(depth, edge - heights[node]));
        for (let k = 0; k < layers; k++)
          cells[node * layers + k] = (held(edges[k + 1]) - held(edges[k])) / (edges[k + 1] - edges[k]);
      });
      return cells;
    },
    // The sheet is shared between two layers, so that its centre of mass is at the floor.
    derivative(depths) {
      const places = new Int32Array(depths.length);
      const [upper, lower] = [depths.slice(), depths.slice()];
      depths.forEach((depth, node) => {
        const [below, contrast] = [heights[node] + depth, contrastAt(steps, depth)];
        const k = cellAt(centres, below);
        const share = Math.min(1, Math.max(0, (below - centres[k]) / (centres[k + 1] - centres[k])));
        places[node] = node * layers + k;
        upper[node] = (contrast * (1 - share)) / (edges[k + 1] - edges[k]);
        lower[node] = (contrast * share) / (edges[k + 2] - edges[k + 1]);
      });
      return {
        rows: layers * depths.length,
        columns: depths.length,
        apply(x, out) {
          out.fill(0);
          for (let node = 0; node < places.length; node++) {
            out[places[node]] = upper[node] * x[node];
            out[places[node] + 1] = lower[node] * x[node];
          }
        },
        applyTranspose(y, out) {
          for (let node = 0; node < places.length; node++)
            out[node] = upper[node] * y[places[node]] + lower[node] * y[places[node] + 1];
        },
      };
    },
  };
}

export class SurfaceForward implements Forward {
  /** The depth of the fill's own top, under any known layers. */
  readonly shallowest: Float64Array;
  private readonly margins: ReturnType<typeof marginsOf>;
  private readonly nodes: Points;
  private sheets?: Sensitivity;

  constructor(
    private readonly pool: Pool,
    private readonly plan: BasementPlan,
  ) {
    this.shallowest = plan.layers.at(-1)?.depths ?? plan.top.map(() => 0);
    // In magnetics each step between parts has a long anomaly of its own, which would trade against the floor's tilt.
    this.margins = marginsOf(plan.padded, plan.component !== 'gz' ? 1 : plan.readings > MANY_READINGS ? 3 : 10);
    this.nodes = { x: atNodes(plan.padded, (x) => x), y: atNodes(plan.padded, (_, y) => y), z: plan.top.map(() => 0) };
  }

  /** The slabs of the fill: one for each step of its contrast that the floor reaches. */
  private slabsOf(depths: Float64Array) {
    const { steps } = this.plan.fill;
    const clamped = (to: number) => depths.map((depth, node) => Math.max(this.shallowest[node], Math.min(depth, to)));
    const [, deepest] = rangeOf(depths);
    return steps.flatMap(([from, contrast], i) =>
      from < deepest ? { from: clamped(from), to: clamped(steps[i + 1]?.[0] ?? Infinity), contrast } : [],
    );
  }

  /** A slab between two depths, with its margins. */
  private solidOf(from: Float64Array, to: Float64Array) {
    const [top, base] = [from, to].map((depths) => depths.map((depth, node) => this.plan.top[node] - depth));
    const prisms = this.margins.map(({ east, north, nodes }): Prism => {
      const mean = (surface: Float64Array) => meanOf(nodes.map((node) => surface[node]));
      return { east, north, top: mean(top), base: mean(base) };
    });
    return { slab: { shape: this.plan.padded, top, base }, prisms };
  }

  knownField(): Float64Array {
    const { layers, top } = this.plan;
    return this.fieldOf(
      layers.map(({ depths, contrast }, i) => ({
        from: layers[i - 1]?.depths ?? top.map(() => 0),
        to: depths,
        contrast,
      })),
    );
  }

  predict(depths: Float64Array): Float64Array {
    const field = this.fieldOf(this.slabsOf(depths));
    const { padded, heights, sampler, fill, kernel } = this.plan;
    // A station on thin cover feels only its own flat-bottomed column. This gives it the sloping floor between nodes.
    const [reach, slab] = [NEAR * padded.spacing[0], sheetResponse(kernel, 0)];
    const near = depths.map((depth, node) => {
      const least = this.shallowest[node];
      const felt = (to: number) => reach * Math.exp(-Math.max(0, heights[node] + to) / reach);
      return slab * contrastAt(fill.steps, least) * (felt(least) - felt(Math.max(depth, least)));
    });
    return sampler.sample(near).map((sloping, i) => field[i] + sloping - near[sampler.nearestNode(i)]);
  }

  linearize(given: Float64Array): Operator {
    const { pool, plan, margins } = this;
    const { padded, heights, kernel, sampler, fill, top } = plan;
    const depths = given.map((depth, node) => Math.max(depth, this.shallowest[node]));
    const [low, high] = rangeOf(depths.map((depth, node) => Math.max(0, depth + heights[node])));
    // Layers thicken with depth, and the first and last are thin, since no sheet lies beyond their centres.
    const offset = padded.spacing[0];
    const growth = ((high + 1.1 * offset) / (low + offset)) ** (1 / (LAYERS - 1));
    const inner = Array.from({ length: LAYERS - 1 }, (_, k) => (low + offset) * growth ** (k + 0.5) - offset);
    const edges = [
      Math.max(1e-3 * offset, 2 * low - inner[0]),
      ...inner,
      (low + offset) * growth ** (LAYERS - 0.5) - offset,
    ];
    const mesh = meshOver(
      padded,
      -edges[0],
      edges.slice(1).map((edge, k) => edge - edges[k]),
    );
    this.release();
    this.sheets = fft.build(pool, { kernel, domain: domainBelow(mesh), stations: this.nodes }, 0);
    const atNode = chained(this.sheets, thinCells(fill.steps, edges, heights).derivative(depths));

    const beyond = margins.map(({ east, north, nodes }) => {
      const mean = (values: Float64Array) => meanOf(nodes.map((node) => values[node]));
      const floor = mean(top) - mean(depths);
      const field = slabField(pool, kernel, plan.modelStations, {
        prisms: [{ east, north, top: floor, base: floor - 1 }],
      });
      return { nodes, field, weight: contrastAt(fill.steps, mean(depths)) / nodes.length };
    });
    const field = new Float64Array(depths.length);
    return {
      rows: sampler.count,
      columns: depths.length,
      apply(x, out) {
        atNode.apply(x, field);
        sampler.sample(field, out);
        for (const side of beyond)
          addScaled(out, side.weight * side.nodes.reduce((sum, node) => sum + x[node], 0), side.field);
      },
      applyTranspose(y, out) {
        atNode.applyTranspose(sampler.spread(y, field.fill(0)), out);
        for (const side of beyond) {
          const part = side.weight * dot(side.field, y);
          for (const node of side.nodes) out[node] += part;
        }
      },
    };
  }

  /** The greatest difference between the tree code and every column as an exact prism, at some stations. */
  errorOf(depths: Float64Array): number {
    const { kernel, modelStations, padded } = this.plan;
    const count = Math.min(modelStations.x.length, CHECKED_STATIONS);
    const some = pickPoints(
      modelStations,
      Array.from({ length: count }, (_, i) => Math.floor((i * modelStations.x.length) / count)),
    );
    const around = (centre: number) => [centre - padded.spacing[0] / 2, centre + padded.spacing[0] / 2] as const;
    const differences = new Float64Array(count);
    for (const { from, to, contrast } of this.slabsOf(depths)) {
      const { slab } = this.solidOf(from, to);
      const prisms = Array.from(slab.top, (top, node) => ({
        east: around(this.nodes.x[node]),
        north: around(this.nodes.y[node]),
        top,
        base: slab.base[node],
      }));
      addScaled(differences, contrast, slabField(this.pool, kernel, some, { slab }));
      addScaled(differences, -contrast, slabField(this.pool, kernel, some, { prisms }));
    }
    return peakOf(differences);
  }

  release(): void {
    this.sheets?.release();
    this.sheets = undefined;
  }

  private fieldOf(slabs: readonly { from: Float64Array; to: Float64Array; contrast: number }[]): Float64Array {
    const { kernel, modelStations } = this.plan;
    const field = new Float64Array(modelStations.x.length);
    for (const { from, to, contrast } of slabs)
      addScaled(field, contrast, slabField(this.pool, kernel, modelStations, this.solidOf(from, to)));
    return field;
  }
}
