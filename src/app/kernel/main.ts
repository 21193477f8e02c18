// The kernel that Jupyter and the report both start: node main.js CONNECTION_FILE
import { adaptCompiler } from './compiler';
import { endWithParent } from './orphan';

endWithParent();
adaptCompiler();
// Only now may tslab be loaded.
(require('./session') as typeof import('./session')).startSession(process.argv[2]);
