import { buildTools, installAndBuild, node } from './steps.mjs';

const given = process.argv.slice(2);
const [program, ...args] = given[0] === 'fidelity' ? given : ['bench', ...given];

installAndBuild();
buildTools();
process.exit(node([`out/tools/${program}.js`, ...args]) ? 0 : 1);
