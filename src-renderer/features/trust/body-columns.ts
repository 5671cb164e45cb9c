import type { NamedBody } from '../../../src-main/api/delivery';
import type { RunItem } from '../../../src-main/api/records';
import type { BodySpread } from '../../../src-main/api/trust';
import { amountUnit, metresRange, percentText, rangeIn } from '../../../src-main/figures/trust-text';

export interface BodyColumn {
  readonly title: string;
  readonly unit: string;
  text(body: NamedBody): string;
}

const ANSWERS = { required: 'yes', 'not required': 'no', undecided: 'unsure' };

function spreadColumns({ property, excessMass }: NamedBody): BodyColumn[] {
  const unit = amountUnit(property, excessMass);
  const ranged = (
    title: string,
    name: string,
    text: (ranges: NonNullable<BodySpread['ranges']>) => string,
  ): BodyColumn => ({
    title,
    unit: `range, ${name}`,
    text: ({ spread }) => (spread?.ranges ? text(spread.ranges) : '–'),
  });
  return [
    { title: 'In models', unit: 'of the spread', text: ({ spread }) => percentText(spread?.presence ?? 0) },
    ranged('Top', 'm', ({ top }) => metresRange(top)),
    ranged('Base', 'm', ({ base }) => metresRange(base)),
    ranged(property === 'density' ? 'Excess' : 'SI × volume', unit.name, ({ mass }) => rangeIn(mass, unit)),
  ];
}

/** What a run's appraisals add to the table of its bodies. */
export function useTrustColumns(of: () => { run: RunItem; bodies: readonly NamedBody[] }): () => BodyColumn[] {
  return () => {
    const { bodies } = of();
    const required: BodyColumn = {
      title: 'Required',
      unit: 'by the data',
      text: ({ test }) => (test ? ANSWERS[test.verdict] : ''),
    };
    return [
      ...(bodies.some(({ test }) => test) ? [required] : []),
      ...(bodies[0].spread ? spreadColumns(bodies[0]) : []),
    ];
  };
}
