import { COMPONENTS } from '#engine/forward/fields/quantities';
import { directionText } from '#main/figures/body-text';
import { numberText } from '#main/figures/number-text';
import { isDemagnetized, eachInverted, type FinishedRun } from '#main/workflows/export/finished-run';
import { list, paragraph, subheading, type Block } from '../blocks';
import type { ReportContext } from '../context';
import { methodOf } from '../wording';

/** Each is listed if the text cites it by this name. */
const REFERENCES = {
  'Astic and Oldenburg (2019)':
    'Astic, T., and Oldenburg, D. W., 2019. A framework for petrophysically and geologically guided geophysical inversion using a dynamic Gaussian mixture model prior. Geophysical Journal International, 219, 1989–2012.',
  'Chung and Saibaba (2016)':
    'Chung, J., and Saibaba, A. K., 2016. Generalized hybrid iterative methods for large-scale Bayesian inverse problems. arXiv:1607.03943.',
  'Jessell and Valenta (1996)':
    'Jessell, M. W., and Valenta, R. K., 1996. Structural geophysics: integrated structural and geophysical modelling. Computer Methods in the Geosciences, 15, 303–324.',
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
    'It minimizes sparse norms of the contrast and of its gradient (by default the L1 norm and total variation), subject to the bounds and the target misfit. It assumes uniform units with sharp contacts.',
  smooth:
    'It minimizes the L2 norms of the contrast and of its gradient, after Li and Oldenburg (1998), subject to the bounds and the target misfit. It locates sources in plan, but smears them and underestimates their contrast, so depths should not be read from it.',
  geostatistical:
    'It treats the property as a Gaussian random field with given correlation lengths, and finds the maximum a posteriori model by the method of Chung and Saibaba (2016). Drill samples are included as data. A model that exceeds the bounds is replaced by the nearest one that honours them and fits the data. The method suits gradational changes, and blurs compact bodies.',
  'projected-l1':
    'It follows Vatankhah, Renaut and Ardestani (2017), and minimizes the data misfit plus a sparse stabilizer (by default the L1 norm) by iteratively reweighted least squares. It assumes that most cells have no contrast, which gives sharp, blocky bodies. Each iteration estimates the regularization parameter and clips the model to the bounds, until the target misfit is reached.',
};

const GUIDANCE =
  'The inversion was guided by a table of rock units, each a Gaussian distribution of physical properties, after Astic and Oldenburg (2019). The model’s values therefore gather near those of the table, and are no independent check on it.';

function compactSteps(run: FinishedRun): string {
  const learned =
    'a learned prior, in which neural networks trained only on synthetic bodies supply the expected value and variance of each cell';
  const averaged = `the average of two solutions. One uses focusing weights, which concentrate the contrast into a small volume, after Last and Kubik (1983) and Portniaguine and Zhdanov (1999). The other uses ${learned}.`;
  if (!run.surveys.some(({ component }) => COMPONENTS[component].order === 1)) return `It uses ${learned}.`;
  return eachInverted(run).length > 1
    ? `The density model is ${averaged} The susceptibility model uses the learned prior alone.`
    : `The model is ${averaged}`;
}

function accountOf(run: FinishedRun): string {
  const { method } = run.summary;
  if (run.summary.geology)
    return `It minimizes the variance-weighted squared departure of the cells from their expected values, subject to the bounds and the target misfit. A neural network supplies those values and variances from the gravity. It was trained only on synthetic geology made by a history, after Jessell and Valenta (1996), and weighs compact bodies, a basin, layered ground and gradual changes. The density model is therefore a mean over the geology that could have made the anomaly, and is faint where that disagrees. Where compact bodies are probable, it is sharpened by focusing, after Last and Kubik (1983), and by networks trained on solid bodies.${eachInverted(run).length > 1 ? ' The susceptibility model uses such networks alone.' : ''}`;
  if (method === 'compact')
    return `It assumes a few bodies of nearly uniform contrast, with sharp contacts, in a uniform host. Each iteration minimizes the variance-weighted squared departure of the cells from their expected values, subject to the bounds and the target misfit, and then updates those values and variances. ${compactSteps(run)}`;
  return Object.hasOwn(ACCOUNTS, method) ? ACCOUNTS[method] : methodOf(run).help;
}

export const isCoupled = (run: FinishedRun) => eachInverted(run).length > 1 && run.result.settings.coupling !== 0;

function magnetizationText(run: FinishedRun): string {
  const { magnetization, surveys } = run;
  if (isDemagnetized(run))
    return 'Magnetization is assumed to be induced, by the inducing field and by the field of the rock itself (self-demagnetization). The model is of true susceptibility.';
  if (magnetization)
    return 'The inversion solves for the magnetization vector in each cell, which allows for remanence. Its amplitude is reported as effective susceptibility: that which would induce the same magnetization.';
  const given = surveys.find((survey) => survey.magnetization)?.magnetization;
  return given
    ? `Magnetization is assumed to have an inclination and grid declination of ${directionText(given)} throughout. Its amplitude is reported as effective susceptibility: that which would induce the same magnetization.`
    : 'Magnetization is assumed to be purely induced: parallel to the inducing field, and proportional to susceptibility.';
}

function jointText(run: FinishedRun): string {
  if (!isCoupled(run)) return 'The two properties were inverted separately, on one mesh.';
  return run.summary.method === 'generalized-lp'
    ? 'The two properties were inverted jointly. A cross-gradient penalty favours models in which their gradients are parallel. It assumes no relation between their values, and either may change where the other does not.'
    : 'The two properties were inverted separately, then structurally coupled and refitted to the data. Where the two models already agreed, the coupling moved them toward proportionality and reduced their cross-gradient, so their similarity there is partly imposed. A body may still have one property without the other.';
}

export function methodSection({ run }: ReportContext): Block[] {
  const inverted = eachInverted(run);
  const sought = inverted.map(({ property }) => (property === 'density' ? 'a density contrast' : 'a susceptibility'));
  const { operator } = run.summary;
  const error = operator.error < 1e-6 ? 'less than 0.0001%' : `${numberText(100 * operator.error, 1)}%`;
  const paragraphs = [
    `The inversion estimates ${sought.join(' and ')} for each cell, such that the model’s response fits the observed data. The solution is non-unique: many models fit equally well, and regularization selects one of them. Sensitivity decays with depth, so a weighting is applied to keep the sources from concentrating at the surface, after Li and Oldenburg (1998).`,
    `The “${methodOf(run).label}” method was used. ${accountOf(run)}`,
    ...inverted.filter(({ property }) => property === 'susceptibility').map(magnetizationText),
    ...(inverted.length > 1 ? [jointText(run)] : []),
    ...(run.result.units ? [GUIDANCE] : []),
    `Each cell is modelled as a uniform rectangular prism. As a check on the forward calculation, the response was recomputed from the analytic formula at a sample of stations. The largest difference was ${error} of the largest reading.`,
  ];
  const cited = Object.entries(REFERENCES).filter(([name]) => paragraphs.some((text) => text.includes(name)));
  return [...paragraphs.map(paragraph), subheading('References'), ...list(cited.map(([, entry]) => entry))];
}
