// Runs one job in this process: node bench/worker.js <contender> <options as JSON>
import { readFileSync } from 'node:fs';
import { runJob } from './jobs.js';

const contender = await import(`./contenders/${process.argv[2]}.js`);
const options = JSON.parse(process.argv[3]);
if (options.file) options.bytes = readFileSync(options.file);
console.log(JSON.stringify(runJob(contender, options)));
