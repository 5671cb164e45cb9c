// The whole window suite in Electron. Arguments go to Playwright.
import { installAndBuild, must, testInElectron } from './steps.mjs';

installAndBuild();
const words = process.argv.slice(2);
const host = words.some((word) => word.startsWith('--project')) ? [] : ['--project=electron'];
must(testInElectron([...host, ...words]), 'pass the window tests in Electron');
