import { buildTools, installAndBuild, node } from './steps.mjs';

installAndBuild();
buildTools();
process.exit(node(['out/tools/bench.js', ...process.argv.slice(2)]) ? 0 : 1);
