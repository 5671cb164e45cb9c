// The network's own grid: even columns, and layers that follow the ground and thicken with depth. Potential fields have
// no scale of their own, so its lengths are in units of its spacing. Arrays list layers fastest, then east, then north.
import type { Domain } from '#engine/geometry/domain';
import { cellsWithin, centresOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { rangeOf, spanOf, type Points, type Range } from '#engine/geometry/points';
import { columnOverlaps } from '#engine/geometry/resample';

export const LAYERS = 24;
/** Of the layers' tops and the last one's base, from a seventh of a spacing apart to two and a half. */
export const DEPTHS = Array.from({ length: LAYERS + 1 }, (_, k) => k * (0.12 + k * (0.03 + 0.0006 * k)));
/** How far it reaches beyond the stations, as a share of their extent, if the mesh does. */
const MARGIN = 0.25;
/** The square root of its number of columns: as in most of the training set, and at most. */
const [USUAL_COLUMNS, MOST_COLUMNS] = [32, 160];
/** It is made finer than usual until the sources' mean range is this many spacings. */
const SPACINGS_PER_RANGE = 4;
const MOST_COARSENING = 1.5;

interface Site {
  readonly domain: Domain;
  /** In the mesh's frame. */
  readonly stations: Points;
}

function extentsOf({ domain, stations }: Site): Range[] {
  const { east, north } = edgesOf(domain.mesh);
  const margin = MARGIN * Math.max(spanOf(stations.x), spanOf(stations.y), cellWidthOf(domain.mesh));
  return [
    [east, stations.x],
    [north, stations.y],
  ].map(([edges, places]) => {
    const [low, high] = rangeOf(places);
    const [from, to] = [Math.max(edges[0], low - margin), Math.min(edges.at(-1)!, high + margin)];
    return from < to ? [from, to] : rangeOf(edges);
  });
}

/** The one cell across a profile does not count. */
function cellWidthOf({ dx, dy }: Mesh): number {
  const axes = [dx, dy].filter((widths) => widths.length > 1);
  return Math.max(...(axes.length > 0 ? axes : [dx, dy]).map((widths) => Math.min(...widths)));
}

/** In metres, for sources at a mean range of so many. Undefined if that takes too many columns, as for blocks far apart. */
export function spacingFor(site: Site, range: number): number | undefined {
  const size = Math.sqrt(extentsOf(site).reduce((area, [low, high]) => area * (high - low), 1));
  const wanted = Math.max(cellWidthOf(site.domain.mesh), Math.min(size / USUAL_COLUMNS, range / SPACINGS_PER_RANGE));
  return size / MOST_COLUMNS > MOST_COARSENING * wanted ? undefined : Math.max(wanted, size / MOST_COLUMNS);
}

/** Where a cell of the mesh overlaps a layer. Lengths are in spacings, and `offset` is from the layer's middle. */
interface Overlap {
  readonly cell: number;
  readonly layer: number;
  readonly length: number;
  readonly offset: number;
  /** Of the cell's thickness. */
  readonly share: number;
}

/** The least slope of the two, or none where they differ in sign, so that interpolation makes no new extremes. */
const limitedSlope = (a: number, b: number) => (a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b);

export class Lattice {
  readonly columns: number;
  readonly rows: number;
  /** Its columns, as a mesh of one layer in the frame of the domain's. */
  readonly plan: Mesh;
  private readonly overlaps = new Map<number, Overlap[]>();

  constructor(
    private readonly site: Site,
    readonly spacing: number,
  ) {
    const extents = extentsOf(site);
    const [dx, dy] = extents.map(([low, high]) => {
      const count = Math.max(1, Math.round((high - low) / spacing));
      return Array<number>(count).fill((high - low) / count);
    });
    [this.columns, this.rows] = [dx.length, dy.length];
    this.plan = { origin: [extents[0][0], extents[1][0], 0], dx, dy, dz: [spacing] };
  }

  /** The mesh's core cells across it, over the columns of most of the training set. At least 1. */
  get breadth(): number {
    const cells = (Math.sqrt(this.columns * this.rows) * this.spacing) / cellWidthOf(this.site.domain.mesh);
    return Math.max(1, cells / USUAL_COLUMNS);
  }

  /** The area-weighted means of values for each column of the mesh, of which there are `count` together. */
  meansInPlan(values: Float32Array, count = 1): Float32Array {
    const under = columnOverlaps({ ...this.site.domain.mesh, rotation: 0 }, this.plan);
    const means = new Float32Array(this.columns * this.rows * count);
    for (let column = 0; column * count < means.length; column++) {
      for (const { index, share } of under(column % this.columns, Math.floor(column / this.columns)))
        for (let k = 0; k < count; k++) means[column * count + k] += share * values[index * count + k];
    }
    return means;
  }

  /** A model of rock cells, averaged. What lies below the mesh counts as zero. */
  meansOf(model: Float32Array): Float32Array {
    const { topLayers, columnStarts } = this.site.domain;
    const layered = new Float32Array(topLayers.length * LAYERS);
    topLayers.forEach((top, column) => {
      for (const { cell, layer, length } of this.overlapsBelow(top))
        layered[column * LAYERS + layer] +=
          (model[columnStarts[column] + cell] * length) / (DEPTHS[layer + 1] - DEPTHS[layer]);
    });
    return this.meansInPlan(layered, LAYERS);
  }

  /** Interpolates to the rock cells. Beyond its sides the edge's values go on, and below it those of the last layer. */
  toCells(values: Float32Array): Float32Array {
    const { mesh, topLayers, columnStarts, count } = this.site.domain;
    const { east, north } = centresOf(mesh);
    const [across, along] = [this.placesOf(east, 0), this.placesOf(north, 1)];
    const [model, profile, slopes] = [count, LAYERS, LAYERS].map((length) => new Float32Array(length));
    for (let column = 0; column < topLayers.length; column++) {
      const [u, v] = [across[column % east.length], along[Math.floor(column / east.length)]];
      profile.fill(0);
      for (let corner = 0; corner < 4; corner++) {
        const share = (corner & 1 ? u % 1 : 1 - (u % 1)) * (corner & 2 ? v % 1 : 1 - (v % 1));
        const start =
          ((corner & 2 ? Math.ceil(v) : Math.floor(v)) * this.columns + (corner & 1 ? Math.ceil(u) : Math.floor(u))) *
          LAYERS;
        for (let k = 0; k < LAYERS; k++) profile[k] += share * values[start + k];
      }
      for (let k = 1; k + 1 < LAYERS; k++) {
        const above = (profile[k] - profile[k - 1]) / (DEPTHS[k + 1] - DEPTHS[k - 1]);
        slopes[k] = 2 * limitedSlope(above, (profile[k + 1] - profile[k]) / (DEPTHS[k + 2] - DEPTHS[k]));
      }
      const [start, last, overlaps] = [
        columnStarts[column],
        profile[LAYERS - 1],
        this.overlapsBelow(topLayers[column]),
      ];
      model.fill(last, start, columnStarts[column + 1]);
      for (let i = 0; i < overlaps.length; i++) {
        const { cell, layer, share, offset } = overlaps[i];
        model[start + cell] += (profile[layer] + offset * slopes[layer] - last) * share;
      }
    }
    return model;
  }

  /** Each place on an axis, in columns from the first one's centre. */
  private placesOf(places: Float64Array, axis: 0 | 1): Float64Array {
    const widths = axis ? this.plan.dy : this.plan.dx;
    return places.map((place) =>
      Math.max(0, Math.min(widths.length - 1, (place - this.plan.origin[axis]) / widths[0] - 0.5)),
    );
  }

  /** For a column whose rock starts at the mesh's layer `top`. Its cells are counted from there. */
  private overlapsBelow(top: number): Overlap[] {
    if (!this.overlaps.has(top)) {
      const found: Overlap[] = [];
      let from = 0;
      this.site.domain.mesh.dz.slice(top).forEach((metres, cell) => {
        const thickness = metres / this.spacing;
        const [first, end] = cellsWithin(DEPTHS, from, from + thickness);
        for (let layer = first; layer < end; layer++) {
          const [upper, lower] = [Math.max(from, DEPTHS[layer]), Math.min(from + thickness, DEPTHS[layer + 1])];
          const offset = (upper + lower - DEPTHS[layer] - DEPTHS[layer + 1]) / 2;
          found.push({ cell, layer, length: lower - upper, offset, share: (lower - upper) / thickness });
        }
        from += thickness;
      });
      this.overlaps.set(top, found);
    }
    return this.overlaps.get(top)!;
  }
}
