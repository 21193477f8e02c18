// The kernel that Jupyter and the report both start: node main.js CONNECTION_FILE [PARENT_ID]
import { endWithParent } from './orphan';
import { startSession } from './session';

// A parent that has already gone can no longer be looked up, so ours gives its own id.
endWithParent(Number(process.argv[3]) || process.ppid);
startSession(process.argv[2]);
