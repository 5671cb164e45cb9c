// The project's profiles: the curves and section of each, its bodies, and its fit.
import { rangeOf } from '#engine/geometry/points';
import { currentFit, type DrawnBody } from '#main/contract/profile';
import { COMPONENTS } from '#main/contract/quantities';
import { declinationText, metresText, signedText } from '#main/figures/body-text';
import { lengthText, numberText, sentences } from '#main/figures/number-text';
import { DEVIATION_NOTE, fitText, freedRows, FREED_TITLES, regionalText } from '#main/figures/profile-text';
import { bearingOf } from '#main/figures/section-line';
import { lengthOf } from '#main/workflows/profile/line';
import type { Modelled } from '#main/workflows/profile/modelling';
import { outlineWithin } from '#main/workflows/profile/solids';
import { withoutFlags } from '#main/workflows/run/message-wording';
import { caution, figure, list, numberColumn, paragraph, subheading, textColumn, type Block } from '../blocks';
import { drawProfile } from '../figures/profile';

/** One that cannot be modelled has the reason in its place. */
export type ReportedProfile = Modelled | { readonly name: string; readonly fault: string };

const MAX_FREED_ROWS = 60;

function strikeText({ strike, strikeAngle = 90 }: DrawnBody): string {
  const [left, right] = [0, 1].map((side) =>
    typeof strike?.[side] === 'number' ? metresText(strike[side]) : 'no end',
  );
  const lengths = left === 'no end' && right === left ? 'No end' : `${left} left, ${right} right`;
  return strikeAngle === 90 ? lengths : `${lengths}, at ${numberText(strikeAngle)}° to the line`;
}

function bodyTable({ name, profile: { line, bodies }, data: { ground } }: Modelled): Block {
  const rows = bodies.map((body) => {
    const [base, top] = rangeOf(outlineWithin(body, { line, bodies, ground }, 0).map(([, z]) => z));
    const { intensity, inclination, declination } = body.remanence ?? {};
    return [
      body.name,
      ...[body.density, body.susceptibility].map((value) => signedText(value)),
      intensity
        ? `${numberText(intensity, 3)}, I ${signedText(inclination!)}°, D ${declinationText(declination!)}`
        : 'None',
      ...[top, base].map((z) => (Number.isFinite(z) ? metresText(z) : '')),
      strikeText(body),
    ];
  });
  const columns = [
    textColumn('Body', 1.5),
    numberColumn('Density\ng/cm³'),
    numberColumn('Suscept.\nSI'),
    textColumn('Remanence\nA/m', 1.5),
    numberColumn('Top\nm', 0.8),
    numberColumn('Base\nm', 0.8),
    textColumn('Along strike\nm', 1.8),
  ];
  return {
    type: 'table',
    caption: `The bodies of ${name}. Properties are contrasts, and top and base are elevations.`,
    columns,
    rows,
  };
}

function fitBlocks({ name, profile }: Modelled): Block[] {
  const fit = currentFit(profile);
  if (!fit) return [paragraph(`The bodies are as they were drawn${profile.fit ? ', after the last fit' : ''}.`)];
  const rows = freedRows(fit);
  const [first, ...figures] = FREED_TITLES;
  const table: Block = {
    type: 'table',
    caption: sentences(
      `What the fit of ${name} was free to change.`,
      rows.length > MAX_FREED_ROWS && `These are the first ${MAX_FREED_ROWS} of ${rows.length} values.`,
      DEVIATION_NOTE,
    ),
    columns: [textColumn(first, 3), ...figures.map((title) => numberColumn(title))],
    rows: rows.slice(0, MAX_FREED_ROWS),
  };
  return [
    paragraph(sentences(fitText(fit), ...fit.notes)),
    ...fit.warnings.map(caution),
    ...(rows.length > 0 ? [table] : []),
  ];
}

function profileBlocks(model: Modelled): Block[] {
  const { name, profile, data, curves } = model;
  const { line, corridor } = profile;
  const [from, to] = line.map((end) => end.map(metresText).join(' E, '));
  const surveys = data.surveys.map(({ name: survey, component, shown, observed }, i) => {
    const [{ unit }, { regional }] = [COMPONENTS[component], profile.surveys[shown]];
    return sentences(
      `${survey}: ${numberText(observed.length)} readings of ${component}, with an RMS residual of ${numberText(curves[i].rms, 2)} ${unit}.`,
      regional && (regional.level !== 0 || regional.slope !== 0) && `The regional is ${regionalText(regional, unit)}.`,
    );
  });
  const holes = profile.backdrop.holes ? data.holes : [];
  const farthest = rangeOf(holes.map(({ offset }) => Math.abs(offset)))[1];
  const caption = sentences(
    `${name}: observed and computed readings, and their difference, above the section.`,
    holes.length > 0 && `Holes are projected from up to ${metresText(farthest)} m off the line.`,
  );
  return [
    paragraph(
      sentences(
        `The line runs ${lengthText(lengthOf(line))} on a bearing of ${Math.round(bearingOf(...line))}°, from ${from} N to ${to} N.`,
        corridor !== null && `Stations within ${lengthText(corridor)} of it are used, each at its own place.`,
        'Other bodies could fit the same readings.',
      ),
    ),
    ...list(surveys),
    ...data.warnings.map(withoutFlags).map(caution),
    figure(drawProfile(model).image, caption),
    ...(profile.bodies.length > 0 ? [bodyTable(model), ...fitBlocks(model)] : []),
  ];
}

export const profilesSection = ({ profiles = [] }: { readonly profiles?: readonly ReportedProfile[] }): Block[] =>
  profiles.flatMap((one) => [subheading(one.name), ...('fault' in one ? [caution(one.fault)] : profileBlocks(one))]);
