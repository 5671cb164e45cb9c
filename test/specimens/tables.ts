// Small whole files of readings, meshes, models and drill holes.
const STATIONS = Array.from({ length: 16 }, (_, i) => [
  500_000 + 50 * (i % 4),
  7_000_000 + 50 * (i >> 2),
  100 + (i % 3),
  Number((2 / (1 + ((i % 4) - 1.5) ** 2 + ((i >> 2) - 1.5) ** 2)).toFixed(3)),
  0.02,
]);
const lines = (write) => STATIONS.map((row, i) => `${write(row, i)}\n`).join('');

export const ROWS = [['x', 'y', 'z', 'gz', 'sd'], ...STATIONS];
export const CSV = `x,y,z,gz,sd\n${lines((row) => row.join())}`;
export const TERRAIN = `x,y,z\n${lines(([x, y], i) => [3 * x - 1_000_150, 3 * y - 14_000_150, 97 + (i % 3)].join())}`;
export const MESH = '4 4 3\n499975 6999975 100\n4*50\n50 2*50 50\n25 50 100\n';
export const MODEL = '0.1\n-99999\n-2.5e-1\n'.repeat(16);

export const TABLES = {
  CSV,
  'CSV in French': `Levé 2019\n\n"Ligne";"Station";X;Y;Z;Bouguer\n;;m;m;ft;µGal\n${lines((row, i) => `L${i >> 2};"S ${i}";${row.slice(0, 4).join(';').replaceAll('.', ',')}`)}`,
  'CSV in degrees': `lat,lon,height,g,date,time\n${lines(([, , z, g], i) => `26°${i}'48"S,25 ${i % 4}.5 E,${z},${978_000 + g},2024-03-14,10:${30 + i}:00`)}`,
  'bare columns': `# survey\n${lines((row) => row.join('  '))}`,
  'magnetic CSV': `easting\tnorthing\televation\tTMI (nT)\tline\n${lines(([x, y, z, g], i) => [x, y, z, 52_000 + 100 * g, i >> 2].join('\t'))}`,
  'gradient CSV': `x,y,z,Gzz (Eo),Gxy,Guv\n${lines(([x, y, z, g]) => [x, y, z, 9 * g, -g, g].join())}`,
  'borehole CSV': `hole,x,y,z,gz,date\n${lines(([x, y, z, g], i) => ['A', x, y, z - 10 * i, g, '2019-05-02'].join())}`,
  'Geosoft XYZ': `/ EPSG:28355\n/ X Y Elev Grav\n/ == == == ==\nLine 10\n1 2 3 *\n//Flight 3\nTie 10\n${lines((row) => row.slice(0, 4).join(' '))}`,
  'UBC-GIF gravity': `16 ! stations\n\n${lines((row) => row.join(' '))}`,
  'UBC-GIF magnetic': `-60 5 52000\n-60 5 1\n16\n${lines((row) => row.join(' '))}`,
  'UBC-GIF gradient': `datacomp=xy,zz\n16\n${lines((row) => row.join(' '))}`,
  'UBC-GIF Falcon': `datacomp=ne,uv\n16\n${lines((row) => row.join(' '))}`,
  'UBC-GIF mesh': MESH,
  'UBC-GIF model': MODEL,
  'Scintrex CG-5': `/\tCG-5 SURVEY\n/\tLONG:\t25.0 E\n/\tLAT:\t26.0 S\n/\tGMT DIFF.:\t-2.0\n/\tTide Correction: YES\nLine\t3.000N\n/--LINE--STATION--ALT.--GRAV.--SD.--TIDE--TIME--DATE\n${lines((row, i) => `3.0000000 ${i}.5000000 0.0 ${2639 + row[3]} 0.007 0.054 05:${30 + i}:01 2013/ 9/ 5`)}`,
  'Scintrex CG-6':
    `/\t\tCG-6 Survey\n/Station Date Time CorrGrav StdDev X TideCorr LatUser LonUser LatGPS Corrections[drift-temp-na-tide-tilt]\n${lines((row, i) => `A${i} 2017-04-17 15:${30 + i}:55 ${2066 + row[3]} 0.01 0.9 -0.04 39.9${i} -105.1 -- 11011`)}`.replace(
      /(?<!CG-6) /g,
      '\t',
    ),
};

export const TOMOFAST = `16\n${lines(([x, y, z, g]) => [x, y, -z, (g * 1e-5).toExponential(4)].join(' '))}`;

export const GDF2 = {
  'a.dat': `COMM a survey\n${lines(([x, y, z, g], i) => `L 0${i >> 2}${x}.0${y}.0${z}.0${g.toFixed(2).padStart(6)} 12-99`)}`,
  'a.dfn': ['LINE:A4', 'X:F8.1:UNIT=metres', 'Y:F9.1', 'Z:F5.1', 'GZ:F6.2:UNIT=mGal', 'EM:2I3:NULL=-99', 'END DEFN']
    .map((field, i) => `DEFN ${i} ST=RECD,RT=;${field}\n`)
    .join(''),
};

/** With a header record, the type on the first field alone, a closing asterisk and a .met file. */
export const AGENCY_GDF2 = {
  'a.dat': `HEAD 12\n${lines(([x, y, z, g]) => `DATA ${x}.0 ${y}.0 ${z}.0 ${g.toFixed(2)} *`)}`,
  'a.dfn': ['HEAD;RT:A4;FLIGHT:I3', 'DATA;RT:A4;EAST:F9.1', ';NORTH:F10.1', ';ELEV:F6.1', ';TMI:F5.2:UNIT=nT']
    .map((field, i) => `DEFN00${i}ST=RECD,RT=${field}\n`)
    .join(''),
  'a.met': 'PROJGDA94 / Map Grid of Australia zone 54     GDA94      6378137 0.08181919 0Transverse Mercator\n',
};

export const HOLES = {
  'collars.csv': 'hole,x,y,z,length\nA,500050,7000050,100,120\nB,500100,7000100,100,90\n',
  'survey.csv': 'hole,depth,azimuth,dip\nA,0,90,-60\nA,60,95,-62\nB,0,0,-90\n',
  'density.csv': 'hole,from,to,density,lithology\nA,0,40,2.6,granite\nA,40,110,3.1,gabbro\nB,10,80,,gabbro\n',
};

export const SUSCEPTIBILITIES = 'hole,from,to,magsus (1e-3 SI)\nA,0,40,0.5\nA,40,110,35\nB,10,80,<0.01\n';

export const LAS = `~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. A : name\nPDAT. GL:\nAPD.F 10:\n~C\nDEPT.F:\nGR.API:\nRHOB.K/M3: bulk\n~A\n20 5 2500\n60 5 -999.25\n110 5 2700\n`;
