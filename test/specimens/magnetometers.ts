// Each export holds twelve readings a second apart from 10:20:00 on 4 March 2021, of 52,000 nT and 10 more each time.
const lines = (write) => Array.from({ length: 12 }, (_, i) => `${write(i, 52_000 + 10 * i)}\n`).join('');
const seconds = (i) => String(i).padStart(2, '0');
/** Three lines of four stations. */
const latitude = (i) => (-31.50001 + 1e-4 * (i % 4)).toFixed(7);
const longitude = (i) => (121.40001 + 1e-4 * (i >> 2)).toFixed(7);

const mark = (i, y, status, at) =>
  `3  ${5 * (i >> 2)}.000  ${y}.000 10:20:${seconds(i)}.${at} 03/04/21  0  ${i >> 2}  ${status === 36 ? 0 : 1}  ${status}`;

export const MAGNETOMETERS = {
  'GEM GSM-19': [
    '/Gem Systems GSM-19WV 7000001 v7.0 9 XI 2016 M\n/ID 1 file 02survey.wmv 04 III21\n/UTC+08\n/51J\n',
    '/X Y elevation nT sq cor-nT sat time picket-x picket-y slope n*[kHz ip op h1 h2 pT]\n',
    lines(
      (i, field) =>
        `${i % 4 ? '' : `line  00000${i >> 2}\n`} 0${348_000 + 10 * (i >> 2)}.00  ${6_514_000 + 10 * (i % 4)}.00  000310  ${field}.00 99  000000.00 09 1820${seconds(i)}.0 ` +
        (i % 4 ? '* *' : '0  0  0000N 19.8  001.5  -02.3  020  090 004.10'),
    ),
  ].join(''),
  'GEM GSMP-35': `/time,nT,L,lat,lon,utmE,utmN,alt,sat,zone,laser,mm/dd/yyyy\n${lines(
    (i, field) =>
      `10:20:${seconds(i)}.00,${field},1,${latitude(i)},${longitude(i)},348000,6514000,350,11,51J,40,03/04/2021`,
  )}`,
  'Geometrics G-858': `99 0 0\n${lines((i, field) =>
    [
      ...(i % 4 === 0 ? [mark(i, 0, 36, '00')] : []),
      `0   ${field}.000  ${field + 2}.500 10:20:${seconds(i)}.00 03/04/21   0`,
      ...(i % 4 === 3 ? [mark(i, 30, 5, '00')] : []),
    ].join('\n'),
  )
    .trim()
    .split('\n')
    .reverse()
    .join('\n')}\n`,
  'Geometrics MagMap': `    X    Y  TOP_RDG  BOTTOM_RDG  VRT_GRAD  TIME  DATE  LINE  MARK\n${lines(
    (i, field) =>
      `  ${5 * (i >> 2)}.0  ${10 * (i % 4)}.0  ${field}.0  ${field + 2}.5  2.5  10:20:${seconds(i)}.00  03/04/21  ${i >> 2}  0`,
  )}`,
  'Geometrics MagArrow': `Counter,Date,Time,Latitude,Longitude,Mag, MagValid,CompassX, CompassY,LocationSource, Altitude,HeightOverEllipsoid,GgaSentence,EventData\n${lines(
    (i, field) =>
      `${i},2021/03/04,10:20:${seconds(i)}.000,${latitude(i)},${longitude(i)},${field},1,2400,-900,` +
      (i % 2 ? `G,${350 + i},-24.1,'$GNGGA,102001.00,3130.0,S,12124.0,E,1,12,0.9,350,M,-24.1,M,,*50',` : 'I,,,,'),
  )}`,
  'SENSYS MagDrone CSV': `Field-Nr.: 1\nMagDroneR3: 000001\n###---GPS---###\n\nTimestamp [ms]; B1x [nT]; B1y [nT]; B1z [nT]; B2x [nT]; B2y [nT]; B2z [nT]; Latitude [Decimal Degrees]; Longitude [Decimal Degrees]; Altitude [m]; GPSTime; GPSDate; GPSTime [hh:mm:ss.sss];\n${lines(
    (i, field) =>
      `${1000 * i};${0.6 * (field - 5)};0;${0.8 * (field - 5)};0;${-0.8 * (field + 5)};${0.6 * (field + 5)};` +
      `${[0, 3].includes(i % 4) ? `${latitude(i)};${longitude(i)};${350 + i}` : '0;0;0'};0;2021/03/04;10:20:${seconds(i)}.000;`,
  )}`,
  'SENSYS MagDrone ASC': `Raw track data\nTimestamp [ms]\tTrack ID\tSensor ID\tLatitude [°]\tLongitude [°]\tTotal field [nT]\tMag-X [nT]\tMag-Y [nT]\tMag-Z [nT]\n${lines(
    (i, field) => [1000 * i, i >> 2, 1, latitude(i), longitude(i), field, 20_000 + i, -900 - i, 47_000].join('\t'),
  )}`,
};
