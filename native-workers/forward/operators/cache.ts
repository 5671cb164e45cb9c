import { isSameData, Memo } from '#engine/base/memo';
import type { Pool } from '#engine/numerics/simd/pool';
import { OPERATORS, type OperatorKind } from './choice';
import type { Layout, Sensitivity } from './sensitivity';

function numbersOf({ kernel, stations, domain: { mesh, topLayers } }: Layout): ArrayLike<number>[] {
  return [kernel, stations.x, stations.y, stations.z, mesh.origin, mesh.dx, mesh.dy, mesh.dz, topLayers];
}

/** Keeps the last run's operators, so that another on the same surveys and mesh costs only its iterations. */
export class OperatorCache {
  private held: { layout: Layout; kind: OperatorKind; level: number; operator: Sensitivity }[] = [];

  constructor(
    readonly pool: Pool,
    readonly memo = new Memo(),
  ) {}

  clear(): void {
    for (const { operator } of this.held.splice(0)) operator.release();
  }

  /** An operator for each layout. Any others are dropped first. */
  get(layouts: readonly Layout[], kind: OperatorKind, level: number): { operators: Sensitivity[]; reused: boolean } {
    const find = (layout: Layout) =>
      this.held.find(
        (held) => held.kind === kind && held.level === level && isSameData(numbersOf(held.layout), numbersOf(layout)),
      );
    const kept = layouts.map(find);
    for (const held of this.held) if (!kept.includes(held)) held.operator.release();
    this.held = this.held.filter((held) => kept.includes(held));
    const operators = layouts.map((layout) => {
      const operator = find(layout)?.operator;
      if (operator) return operator;
      const built = this.pool.building(() => OPERATORS[kind].build(this.pool, layout, level));
      this.held.push({ layout, kind, level, operator: built });
      return built;
    });
    return { operators, reused: kept.every(Boolean) };
  }
}
