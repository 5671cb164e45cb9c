import { COMPONENTS } from '#engine/forward/fields/quantities';
import { directionText } from '#main/figures/body-text';
import { numberText } from '#main/figures/number-text';
import { eachInverted, type FinishedRun } from '#main/workflows/export/finished-run';
import { paragraph, subheading, type Block } from '../blocks';
import type { Study } from '../study';
import { methodOf } from '../wording';

/** Each is listed if the text cites it by this name. */
const REFERENCES = {
  'Chung and Saibaba (2016)':
    'Chung, J., and Saibaba, A. K., 2016. Generalized hybrid iterative methods for large-scale Bayesian inverse problems. arXiv:1607.03943.',
  'Last and Kubik (1983)': 'Last, B. J., and Kubik, K., 1983. Compact gravity inversion. Geophysics, 48, 713–721.',
  'Li and Oldenburg (1998)':
    'Li, Y., and Oldenburg, D. W., 1998. 3-D inversion of gravity data. Geophysics, 63, 109–119.',
  'Portniaguine and Zhdanov (1999)':
    'Portniaguine, O., and Zhdanov, M. S., 1999. Focusing geophysical inversion images. Geophysics, 64, 874–887.',
  'Vatankhah, Renaut and Ardestani (2017)':
    'Vatankhah, S., Renaut, R. A., and Ardestani, V. E., 2017. 3-D projected L1 inversion of gravity data using truncated unbiased predictive risk estimator for regularization parameter estimation. Geophysical Journal International, 210, 1872–1887.',
};

/** The accounts that hold for any data. A method with none is described by its help. */
const ACCOUNTS: Readonly<Record<string, string>> = {
  blocky:
    'It prefers a model of even blocks with sharp contacts, by keeping both the contrasts and their changes from cell to cell sparse. Every solution keeps within any bounds, and fits the data to their errors and no closer.',
  smooth:
    'It prefers the smallest and smoothest model, as Li and Oldenburg (1998) did. It shows where the sources lie, but spreads a body out and understates its contrast, so depths should not be read from it.',
  geostatistical:
    'It takes the rock to vary at random about a mean, with neighbouring cells alike over given lengths, and finds the most probable such model by the method of Chung and Saibaba (2016). Drill samples count as readings. A model that breaks any bounds is moved to the nearest that keeps them and fits the data. It suits gradual changes, and blurs a compact body.',
  'projected-l1':
    'It is the algorithm of Vatankhah, Renaut and Ardestani (2017), and prefers a model in which most cells have no contrast, which gives sharp, blocky bodies. Each iteration reweights the cells by the last step, chooses how closely to follow the data, and clips the model to any bounds. It stops once the data are fitted.',
};

function compactSteps(run: FinishedRun): string {
  const learned =
    'is guided by small neural networks that learned, from synthetic geology alone, what bodies of even contrast such data most often come from.';
  const hedged = `the mean of two. One comes from solving again and again, each time making contrast cheaper where the last model had it, after Last and Kubik (1983) and Portniaguine and Zhdanov (1999). The other ${learned}`;
  if (!run.surveys.some(({ component }) => COMPONENTS[component].order === 1)) return `It ${learned}`;
  return eachInverted(run).length > 1
    ? `The density model is ${hedged} The susceptibility model is of the second kind alone.`
    : `Its model is ${hedged}`;
}

function accountOf(run: FinishedRun): string {
  const { method } = run.summary;
  if (method === 'compact')
    return `It prefers a few solid bodies with firm edges to a faint haze. ${compactSteps(run)} Every solution keeps within any bounds, and fits the data to their errors and no closer.`;
  return Object.hasOwn(ACCOUNTS, method) ? ACCOUNTS[method] : methodOf(run).help;
}

export const isCoupled = (run: FinishedRun) => eachInverted(run).length > 1 && run.result.settings.coupling !== 0;

function magnetizationText({ magnetization, surveys }: FinishedRun): string {
  if (magnetization)
    return 'The direction of magnetization was solved for in each cell, so remanent rock is allowed for. Its amplitude is given as the susceptibility that would induce the same strength.';
  const given = surveys.find((survey) => survey.magnetization)?.magnetization;
  return given
    ? `All the rock is taken as magnetized at an inclination and grid declination of ${directionText(given)}. Its susceptibility is that which would induce the same strength.`
    : 'All the rock is taken as magnetized along the inducing field, in proportion to its susceptibility.';
}

function jointText(run: FinishedRun): string {
  if (!isCoupled(run)) return 'The two properties were inverted separately, on one mesh.';
  return run.summary.method === 'generalized-lp'
    ? 'The two properties were inverted together. A penalty on their cross-gradient favours models in which they change in the same direction. It assumes no relation between their values, and either may change where the other does not.'
    : 'The two properties were found separately, and then drawn toward the same shapes and fitted again. Where the two models already agreed, they were moved toward being in proportion, and their cross-gradient was reduced. So their likeness there is partly assumed. A body may still have one property without the other.';
}

export function methodSection({ run }: Study): Block[] {
  const inverted = eachInverted(run);
  const sought = inverted.map(({ property }) => (property === 'density' ? 'a density contrast' : 'a susceptibility'));
  const { operator } = run.summary;
  const error = operator.error < 1e-6 ? 'less than a millionth' : `${numberText(100 * operator.error, 1)}%`;
  const paragraphs = [
    `An inversion seeks ${sought.join(' and ')} for each cell such that the field of all the cells together matches the readings. There are far more cells than readings, so many models match equally well, and a method is a rule for choosing among them. Deep cells affect the stations less than shallow ones, so they are weighted to keep the sources from gathering at the surface, after Li and Oldenburg (1998).`,
    `This model was made by the method “${methodOf(run).label}”. ${accountOf(run)}`,
    ...inverted.filter(({ property }) => property === 'susceptibility').map(magnetizationText),
    ...(inverted.length > 1 ? [jointText(run)] : []),
    `Each cell’s field is that of a uniform rectangular prism. As a check, the model’s field was computed again from the exact formula at a sample of stations. The greatest difference was ${error} of the largest reading.`,
  ];
  const cited = Object.entries(REFERENCES).filter(([name]) => paragraphs.some((text) => text.includes(name)));
  return [
    ...paragraphs.map(paragraph),
    subheading('References'),
    { type: 'list', items: cited.map(([, entry]) => entry) },
  ];
}
