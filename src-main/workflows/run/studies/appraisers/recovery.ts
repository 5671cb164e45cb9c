import { plantedBlock, plantedCheckerboard, recover } from '#engine/appraisal/recovery';
import { InputError } from '#engine/base/input-error';
import { PROPERTIES } from '#main/contract/quantities';
import type { Appraiser } from './appraiser';

const KINDS = {
  plant: { what: 'block', make: plantedBlock, contrastAt: 3 },
  checkerboard: { what: 'checkerboard', make: plantedCheckerboard, contrastAt: 1 },
};

export function recovery(key: keyof typeof KINDS): Appraiser<ReturnType<typeof recover>> {
  const { what, make, contrastAt } = KINDS[key];
  return {
    stage: `Recovering the ${what}`,

    cost({ problem, settings }, appraisals) {
      if (settings.magnetization === 'vector')
        throw new InputError(
          'A recovery test needs a known magnetization, and this run solves for it. Give its direction.',
        );
      make(problem, appraisals[key]!);
      return 1;
    },

    task(subject) {
      const { problem } = subject.part;
      const given = subject.appraisals[key]!;
      return recover(subject, make(problem, given), given[contrastAt], key === 'checkerboard' ? given[0] : undefined);
    },

    finding({ part: { problem }, appraisals }, [{ recovery: found, planted, recovered }], shelf) {
      const { unit } = PROPERTIES[problem.property];
      return {
        kind: 'recovery',
        about: problem.property,
        given: appraisals[key]!,
        ...found,
        maps: {
          planted: shelf.addMap(`planted-${what}`, { title: `Planted test ${what}`, unit, values: planted }),
          recovered: shelf.addMap(`recovered-${what}`, {
            title: `Recovered test ${what}`,
            unit,
            values: recovered,
          }),
        },
      };
    },
  };
}
