// `npm start [-- flags of serve]`
import { stopWithParent } from './stop-with-parent.ts';

stopWithParent();
process.argv.splice(2, 0, 'serve');
await import('../bin/ontolite.js');
