import { bodyMeasurer } from '#engine/appraisal/bodies';
import { levelled, type Levelled } from '#engine/appraisal/kept-model';
import { memberOf, type Member } from '#engine/appraisal/members';
import { onMesh } from '#engine/appraisal/rerun';
import { bodySpreads, cutOffScaler } from '#engine/appraisal/spread';
import { reaches } from '#engine/geometry/cut-off';
import { targetFor } from '#engine/methods/misfit-aim';
import { cutOffIn } from '#main/contract/appraisals';
import type { EnsembleFinding, KeptModel } from '#main/contract/trust';
import { fromLevels } from '#main/figures/levels';
import type { Appraised, Appraiser } from './appraiser';

type Result = Omit<Member, 'model'> & Levelled & Pick<KeptModel, 'scales'>;

/** The run's, and that of the first body of the other sign, if there is one. */
function cutOffsOf({ cutOff, bodies }: Appraised): number[] {
  const other = bodies.find((body) => body.cutOff * cutOff < 0);
  return other ? [cutOff, other.cutOff] : [cutOff];
}

export const ensemble: Appraiser<Result> = {
  stage: 'Inverting a member',
  tasks: ({ ensemble }) => ensemble!,
  cost: (_, { ensemble }) => 0.5 * ensemble!,

  task(subject, index) {
    const { model, ...member } = memberOf(subject, index);
    const { mesh } = subject.part.problem.domain;
    const [own, other] = [subject.model, model].map((rock) => ({ mesh, values: onMesh(subject, rock) }));
    const [light, dense] = [-1, 1].map((sign) => sign * cutOffScaler(own, sign)(other));
    return { ...member, ...levelled(other.values), scales: [light, dense] };
  },

  finding(subject, results, shelf): EnsembleFinding {
    const { problem } = subject.part;
    const { mesh } = problem.domain;
    const fitted = [...results].filter(({ isFitted }) => isFitted);
    const tried = subject.appraisals.ensemble!;
    if (fitted.length < tried)
      shelf.warn(`${tried - fitted.length} of the ensemble’s ${tried} members did not fit the data, and are left out.`);
    const own = { mesh, values: onMesh(subject, subject.model), ground: problem.ground };
    const cutOffs = cutOffsOf(subject);
    const frequency = own.values.map((value) => 0 * value);
    function* alternatives() {
      for (const { levels, peak, scales } of fitted) {
        const values = fromLevels(levels, [-peak, peak]);
        for (const cutOff of cutOffs) {
          const isBeyond = reaches(cutOffIn({ scales }, cutOff));
          for (let cell = 0; cell < levels.length; cell++) if (isBeyond(values[cell])) frequency[cell]++;
        }
        const scaled = subject.bodies.map(({ cutOff }) => cutOffIn({ scales }, cutOff));
        yield { ...own, values, cutOff: scaled[0], cutOffs: scaled };
      }
    }
    const [groups, measure] = [subject.bodies.map(({ cells }) => cells), bodyMeasurer(own, problem.background)];
    const bodies = bodySpreads(groups, alternatives()).map((spread, i) => ({
      anchor: measure(groups[i]).anchor,
      ...spread,
    }));
    const values = frequency.map((count) => count / (fitted.length || 1));
    return {
      kind: 'ensemble',
      about: problem.property,
      maps: { frequency: shelf.addMap('in-body', { title: 'Share of models with a body', unit: '', values }) },
      cutOffs,
      tried,
      target: problem.groups.reduce((sum, { start, end }) => sum + targetFor(end - start), 0),
      models: fitted.map(({ levels, peak, isFitted, ...member }, i) => ({
        ...shelf.addModel(`member-${i + 1}`, { levels, peak }),
        ...member,
      })),
      bodies: fitted.length > 0 ? bodies : [],
    };
  },
};
