// A profile's bodies against its data: their field, and their fit.
import { InputError } from '#engine/base/input-error';
import { ProfileField, totalsOf } from '#engine/profile/field';
import { fitProfile } from '#engine/profile/fit';
import { alongLine, type FitOptions } from '#engine/profile/model';
import { polygonFault } from '#engine/profile/validity';
import type { FitRecord, Profile, ProfileData } from '#main/contract/profile';

/** A profile with all that its figures and files are made from. */
export interface Modelled {
  readonly name: string;
  readonly profile: Profile;
  readonly data: ProfileData;
  /** For each survey of `data`: the bodies' field, with the profile's regional. */
  readonly curves: readonly {
    readonly distances: Float64Array;
    readonly offsets: Float64Array;
    readonly regional: Float64Array;
    readonly predicted: Float64Array;
    readonly residuals: Float64Array;
    readonly rms: number;
  }[];
}

export function requireSound(name: string, bodies: Profile['bodies']): void {
  const fault = polygonFault(bodies);
  if (fault) throw new InputError(`${name}: ${fault.message}`);
}

export function modelled(name: string, profile: Profile, data: ProfileData): Modelled {
  const { line, bodies } = profile;
  requireSound(name, bodies);
  const surveys = [...data.surveys];
  const totals = totalsOf(new ProfileField(surveys).of({ line, bodies, ground: data.ground }), surveys);
  const curves = surveys.map(({ stations, observed, shown }, i) => {
    const { distances, offsets } = alongLine(line, stations);
    const { level = 0, slope = 0 } = profile.surveys[shown].regional ?? {};
    const regional = distances.map((distance) => level + slope * distance);
    const predicted = totals[i].map((value, row) => value + regional[row]);
    const residuals = observed.map((value, row) => value - predicted[row]);
    const rms = Math.sqrt(residuals.reduce((sum, value) => sum + value ** 2, 0) / residuals.length);
    return { distances, offsets, regional, predicted, residuals, rms };
  });
  return { name, profile, data, curves };
}

/** The profile with its fitted bodies and regionals, and the standard deviations that the fit used. */
export function fitted(name: string, profile: Profile, data: ProfileData, onIteration?: FitOptions['onIteration']) {
  const { line, regional } = profile;
  requireSound(name, profile.bodies);
  if (data.surveys.length === 0)
    throw new InputError(`${name} has no readings to fit. ${data.warnings[0] ?? ''}`.trim());
  const model = { line, bodies: profile.bodies, ground: data.ground };
  const {
    bodies: found,
    surveys,
    values,
    ...outcome
  } = fitProfile(model, [...data.surveys], { regional, onIteration });
  const bodies = profile.bodies.map((body, i) => ({ ...body, ...found[i] }));
  const fit: FitRecord = {
    ...outcome,
    bodies,
    surveys: surveys.map(({ rms }, i) => ({ name: data.surveys[i].name, rms })),
    values: values.map((one) => ({ ...one, deviation: Number.isFinite(one.deviation) ? one.deviation : null })),
  };
  const shown = profile.surveys.map((one, i) => ({
    ...one,
    regional: surveys[data.surveys.findIndex((survey) => survey.shown === i)]?.regional ?? one.regional,
  }));
  return { profile: { ...profile, bodies, surveys: shown, fit }, deviations: surveys.map((one) => one.deviations) };
}
