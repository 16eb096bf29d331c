// One Maven project builds all of Treadle's Java. The test runner ships here, with the task that speaks its protocol.
import { cpSync } from 'node:fs';

cpSync('../../packages/jvm/jars/treadle-test-runner.jar', 'jars/treadle-test-runner.jar');
