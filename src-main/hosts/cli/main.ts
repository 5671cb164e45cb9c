// The command line's entry. Its version needs none of the commands.
import { VERSION } from '#main/runtime/installation';

if (process.argv[2] === '--version') console.log(VERSION);
else void import('./dispatch');
