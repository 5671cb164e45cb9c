import { testBody } from '#engine/appraisal/body-test';
import { InputError } from '#engine/base/input-error';
import { cellFinder, type MapPoint } from '#engine/geometry/cell-model';
import { PROPERTIES } from '#main/contract/quantities';
import { withoutTitle } from '#main/figures/trust-text';
import type { Appraiser } from './appraiser';

const TITLES = { deepest: 'Model with the body at its deepest', weakest: 'Model with the body at its weakest' };

export const bodyTest: Appraiser<ReturnType<typeof testBody>> = {
  stage: 'Testing the body',

  cost({ problem }, { testBody: point }) {
    if (cellFinder(problem.domain.mesh)(...(point as MapPoint)) < 0)
      throw new InputError(
        `The body to test, at ${point!.join(', ')}, is outside the mesh. The third number is an elevation.`,
      );
    return 6;
  },

  task: (subject, _index, advance) => testBody(subject, subject.appraisals.testBody as MapPoint, advance),

  finding({ part: { problem }, cutOff }, [{ test, models }], shelf) {
    const { unit } = PROPERTIES[problem.property];
    const titles = { ...TITLES, without: withoutTitle(test) };
    const maps = Object.entries(models).map(([key, values]) => [
      key,
      shelf.addMap(`${key}-body`, { title: titles[key as keyof typeof titles], unit, values }),
    ]);
    return { kind: 'body-test', about: problem.property, cutOff, ...test, maps: Object.fromEntries(maps) };
  },
};
