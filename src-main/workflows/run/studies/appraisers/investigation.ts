import { investigate } from '#engine/appraisal/investigation';
import { requireReadings, type Appraiser } from './appraiser';

export const investigation: Appraiser<ReturnType<typeof investigate>> = {
  stage: 'Finding the depth of investigation',
  cost: (part) => (requireReadings(part, 'the depth of investigation'), 4),
  task: (subject, _index, advance) => investigate(subject, advance),
  finding: ({ part }, [{ investigation: found, support, resolution }], shelf) => ({
    kind: 'investigation',
    about: part.problem.property,
    ...found,
    maps: {
      support: shelf.addMap('support', { title: 'Support from the data', unit: '', values: support, fades: true }),
      resolution: shelf.addMap('resolution', { title: 'Resolution in plan', unit: 'm', values: resolution }),
    },
  }),
};
