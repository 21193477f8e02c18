// The kernel that Jupyter and the report both start: node main.js CONNECTION_FILE
import { endWithParent } from './orphan';
import { startSession } from './session';

endWithParent();
startSession(process.argv[2]);
