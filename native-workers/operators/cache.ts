import type { Pool } from '../simd/pool';
import { OPERATORS, type OperatorKind } from './choice';
import type { Layout, Sensitivity } from './sensitivity';

function numbersOf({ kernel, stations, domain: { mesh, topLayers } }: Layout): ArrayLike<number>[] {
  return [kernel, stations.x, stations.y, stations.z, mesh.origin, mesh.dx, mesh.dy, mesh.dz, topLayers];
}

function sameLayout(a: Layout, b: Layout): boolean {
  const others = numbersOf(b);
  return numbersOf(a).every((own, list) => {
    if (own.length !== others[list].length) return false;
    for (let i = 0; i < own.length; i++) if (own[i] !== others[list][i]) return false;
    return true;
  });
}

/** Keeps the last operator, so that another run on the same survey and mesh costs only its iterations. */
export class OperatorCache {
  private held?: { layout: Layout; kind: OperatorKind; level: number; operator: Sensitivity };

  constructor(readonly pool: Pool) {}

  clear(): void {
    this.held?.operator.release();
    this.held = undefined;
  }

  get(layout: Layout, kind: OperatorKind, level: number): { operator: Sensitivity; reused: boolean } {
    const { held } = this;
    if (held?.kind === kind && held.level === level && sameLayout(held.layout, layout)) {
      return { operator: held.operator, reused: true };
    }
    this.clear();
    const operator = this.pool.building(() => OPERATORS[kind].build(this.pool, layout, level));
    this.held = { layout, kind, level, operator };
    return { operator, reused: false };
  }
}
