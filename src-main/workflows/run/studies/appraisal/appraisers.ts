// Each appraisal's cost, its tasks, and how their results are stored with the run.
import { bodyMeasurer } from '#engine/appraisal/bodies';
import { testBody } from '#engine/appraisal/body-test';
import { investigate } from '#engine/appraisal/investigation';
import { memberOf, type Member } from '#engine/appraisal/members';
import { EXACT_ROWS, samplePosterior, type Posterior } from '#engine/appraisal/posterior/posterior';
import { quantized, type QuantizedModel } from '#engine/appraisal/quantized-model';
import type { RankedBody } from '#engine/appraisal/ranking';
import { testBlock, testCheckerboard, recover } from '#engine/appraisal/recovery';
import { onMesh, type AppraisedRun, type OnProgress } from '#engine/appraisal/rerun';
import { bodySpreads, cutOffScaler } from '#engine/appraisal/spread';
import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { cellFinder, passesCutOff, type MapPoint } from '#engine/geometry/cell-model';
import type { AppraisalSettings } from '#engine/run/appraisal-settings';
import type { Part } from '#engine/run/plan';
import { scaledCutOff, type AppraisalKey } from '#main/contract/appraisals';
import { PROPERTIES } from '#main/contract/quantities';
import type {
  EnsembleFinding,
  AppraisalFinding,
  StoredRealization,
  PosteriorFinding,
} from '#main/contract/appraisal-results';
import { dequantize } from '#main/figures/quantization';
import { oddNoiseText, unmixedText, withoutTitle } from '#main/figures/appraisal-text';
import { targetOf } from '#main/workflows/run/run-product';

/** An `AppraisedRun` without its operator, which the process that gathers the results may not have. */
export type AppraisedModel = Pick<AppraisedRun, 'part' | 'appraisals' | 'model' | 'cutOff'> & {
  /** The first in rank. */
  readonly bodies: readonly RankedBody[];
};

/** Collects the maps, models and warnings that an appraisal adds to the run. */
export interface AppraisalOutput {
  /** Returns the name of the property. */
  addMap(name: string, map: { title: string; unit: string; values: Float32Array; fades?: boolean }): string;
  addModel(name: string, model: QuantizedModel): Omit<StoredRealization, 'scales'>;
  warn(text: string): void;
}

/** One kind of appraisal. A `Result` may pass between processes. */
export interface Appraiser<Result = unknown> {
  /** What it is doing, for a task long enough to report on. */
  readonly stage: string;
  tasks?(appraisals: AppraisalSettings): number;
  /** Throws if the appraisal is impossible. Otherwise returns its total time, in reruns of the inversion. */
  cost(part: Part, appraisals: AppraisalSettings): number;
  task(run: AppraisedRun, index: number, advance: OnProgress): Result;
  finding(appraised: AppraisedModel, results: Iterable<Result>, output: AppraisalOutput): AppraisalFinding;
}

/** For an appraisal that estimates the prior variance from the readings. */
function requireReadings({ problem }: Part, what: string): void {
  if (problem.observed.every((value) => value === 0))
    throw new InputError(`Every reading is zero, so ${what} cannot be estimated.`);
}

type MemberResult = Omit<Member, 'model'> & QuantizedModel & Pick<StoredRealization, 'scales'>;

/** The run's, and that of the first body of the other sign, if there is one. */
function cutOffsOf({ cutOff, bodies }: AppraisedModel): number[] {
  const other = bodies.find((body) => body.cutOff * cutOff < 0);
  return other ? [cutOff, other.cutOff] : [cutOff];
}

const ensemble: Appraiser<MemberResult> = {
  stage: 'Inverting a member',
  tasks: ({ ensemble }) => ensemble!,
  cost: (_, { ensemble }) => 0.5 * ensemble!,

  task(run, index) {
    const { model, ...member } = memberOf(run, index);
    const { mesh } = run.part.problem.domain;
    const [own, other] = [run.model, model].map((rock) => ({ mesh, values: onMesh(run, rock) }));
    const [light, dense] = [-1, 1].map((sign) => sign * cutOffScaler(own, sign)(other));
    return { ...member, ...quantized(other.values), scales: [light, dense] };
  },

  finding(run, results, output): EnsembleFinding {
    const { problem } = run.part;
    const { mesh } = problem.domain;
    const fitted = [...results].filter(({ isFitted }) => isFitted);
    const tried = run.appraisals.ensemble!;
    if (fitted.length < tried)
      output.warn(
        `${tried - fitted.length} of the ensemble’s ${tried} members did not fit the data, and are left out.`,
      );
    const own = { mesh, values: onMesh(run, run.model), ground: problem.ground };
    const cutOffs = cutOffsOf(run);
    const frequency = own.values.map((value) => 0 * value);
    function* alternatives() {
      for (const { levels, peak, scales } of fitted) {
        const values = dequantize(levels, [-peak, peak]);
        for (const cutOff of cutOffs) {
          const isBeyond = passesCutOff(scaledCutOff({ scales }, cutOff));
          for (let cell = 0; cell < levels.length; cell++) if (isBeyond(values[cell])) frequency[cell]++;
        }
        const scaled = run.bodies.map(({ cutOff }) => scaledCutOff({ scales }, cutOff));
        yield { ...own, values, cutOff: scaled[0], cutOffs: scaled };
      }
    }
    const [groups, measure] = [run.bodies.map(({ cells }) => cells), bodyMeasurer(own, problem.background)];
    const bodies = bodySpreads(groups, alternatives()).map((spread, i) => ({
      anchor: measure(groups[i]).anchor,
      ...spread,
    }));
    const values = frequency.map((count) => count / (fitted.length || 1));
    return {
      kind: 'ensemble',
      about: problem.property,
      maps: { frequency: output.addMap('in-body', { title: 'Share of models with a body', unit: '', values }) },
      cutOffs,
      tried,
      target: targetOf({ parts: [run.part] }),
      models: fitted.map(({ levels, peak, isFitted, ...member }, i) => ({
        ...output.addModel(`member-${i + 1}`, { levels, peak }),
        ...member,
      })),
      bodies: fitted.length > 0 ? bodies : [],
    };
  },
};

/** The typical Krylov steps of one geostatistical inversion. */
const TYPICAL_STEPS = 60;

const posterior: Appraiser<Posterior> = {
  stage: 'Sampling the posterior',

  cost(part, { samples, sampler }) {
    requireReadings(part, 'a posterior');
    const rows = part.problem.observed.length;
    if (sampler === 'exact' && rows > EXACT_ROWS.most)
      throw new InputError(
        `The exact sampler takes at most ${integerText(EXACT_ROWS.most)} readings, and the run has ${integerText(rows)}. Use the lanczos sampler, or thin the survey.`,
      );
    const isExact = sampler === 'exact' || (!sampler && rows <= EXACT_ROWS.usual);
    return isExact || sampler === 'low-rank' ? (rows + 4 * samples!) / TYPICAL_STEPS : 2 * samples!;
  },

  task: (run, _index, advance) => samplePosterior(run, advance),

  finding({ part, cutOff }, [{ findings, ...rest }], output): PosteriorFinding {
    const about = part.problem.property;
    const common = { kind: 'posterior', about, cutOff, ...rest } as const;
    if (!findings) {
      output.warn(unmixedText(rest.chain!));
      return { ...common, maps: {}, models: [] };
    }
    const oddNoise = oddNoiseText(findings.percentiles.noise);
    if (oddNoise) output.warn(oddNoise);
    const { unit } = PROPERTIES[about];
    const { mean, deviation, ratio, probability } = findings.maps;
    return {
      ...common,
      percentiles: findings.percentiles,
      unconstrained: findings.unconstrained,
      maps: {
        mean: output.addMap('posterior-mean', { title: 'Posterior mean', unit, values: mean }),
        deviation: output.addMap('deviation', { title: 'Posterior standard deviation', unit, values: deviation }),
        ratio: output.addMap('deviation-ratio', { title: 'Posterior ÷ prior deviation', unit: '', values: ratio }),
        probability: output.addMap('probability', {
          title: `Probability of ${cutOff < 0 ? 'under' : 'over'} ${cutOff} ${unit}`,
          unit: '',
          values: probability,
        }),
      },
      models: findings.models.map((model, i) => ({ ...output.addModel(`sample-${i + 1}`, model), scales: [1, 1] })),
    };
  },
};

const investigation: Appraiser<ReturnType<typeof investigate>> = {
  stage: 'Finding the depth of investigation',
  cost: (part) => (requireReadings(part, 'the depth of investigation'), 12),
  task: (run, _index, advance) => investigate(run, advance),
  finding: ({ part }, [{ investigation: found, support, resolution }], output) => ({
    kind: 'investigation',
    about: part.problem.property,
    ...found,
    maps: {
      support: output.addMap('support', { title: 'Support from the data', unit: '', values: support, fades: true }),
      resolution: output.addMap('resolution', { title: 'Resolution in plan', unit: 'm', values: resolution }),
    },
  }),
};

const BODY_TEST_TITLES = {
  deepest: 'Model with the body at its deepest',
  weakest: 'Model with the body at its weakest',
};

const bodyTest: Appraiser<ReturnType<typeof testBody>> = {
  stage: 'Testing the body',

  cost({ problem }, { testBody: point }) {
    if (cellFinder(problem.domain.mesh)(...(point as MapPoint)) < 0)
      throw new InputError(
        `The body to test, at ${point!.join(', ')}, is outside the mesh. The third number is an elevation.`,
      );
    return 3;
  },

  task: (run, _index, advance) => testBody(run, run.appraisals.testBody as MapPoint, advance),

  finding({ part: { problem }, cutOff }, [{ test, models }], output) {
    const { unit } = PROPERTIES[problem.property];
    const titles = { ...BODY_TEST_TITLES, without: withoutTitle(test) };
    const maps = Object.entries(models).map(([key, values]) => [
      key,
      output.addMap(`${key}-body`, { title: titles[key as keyof typeof titles], unit, values }),
    ]);
    return { kind: 'body-test', about: problem.property, cutOff, ...test, maps: Object.fromEntries(maps) };
  },
};

const RECOVERY_TESTS = {
  plant: { what: 'block', make: testBlock, contrastAt: 3 },
  checkerboard: { what: 'checkerboard', make: testCheckerboard, contrastAt: 1 },
};

function recovery(key: keyof typeof RECOVERY_TESTS): Appraiser<ReturnType<typeof recover>> {
  const { what, make, contrastAt } = RECOVERY_TESTS[key];
  return {
    stage: `Recovering the ${what}`,

    cost({ problem }, appraisals) {
      make(problem, appraisals[key]!);
      return 1;
    },

    task(run) {
      const { problem } = run.part;
      const given = run.appraisals[key]!;
      return recover(run, make(problem, given), given[contrastAt], key === 'checkerboard' ? given[0] : undefined);
    },

    finding({ part: { problem }, appraisals }, [{ recovery: found, planted, recovered }], output) {
      const { unit } = PROPERTIES[problem.property];
      return {
        kind: 'recovery',
        about: problem.property,
        given: appraisals[key]!,
        ...found,
        maps: {
          planted: output.addMap(`planted-${what}`, { title: `Inserted test ${what}`, unit, values: planted }),
          recovered: output.addMap(`recovered-${what}`, {
            title: `Recovered test ${what}`,
            unit,
            values: recovered,
          }),
        },
      };
    },
  };
}

export const APPRAISERS: Readonly<Record<AppraisalKey, Appraiser>> = {
  ensemble,
  samples: posterior,
  investigation,
  testBody: bodyTest,
  plant: recovery('plant'),
  checkerboard: recovery('checkerboard'),
};
