// Builds Treadle, then packages and runs the example application with it.
import './build.js';
import { runNode } from './run.js';

runNode(['packages/cli/bin/treadle.js', '-p', 'examples/gradle-project', '--no-daemon', 'packageApp', 'run']);
