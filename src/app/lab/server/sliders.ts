// The route by which lab/sliders-writer.ts has a panel's values put into a cell's code.
import { InputError } from '../../../core/input';
import { isObject, Refusal, type Reply, type Request, type Route, textIn } from './http';

function edit({ body }: Request): Reply {
  const { before, after, ordinal } = body;
  if (!isObject(before) || !isObject(after)) throw new Refusal(400, 'The request needs "before" and "after".');
  const [source, original, current] = ['source', 'original', 'current'].map((name) => textIn(body, name));
  // Loaded at first use, since it needs TypeScript's parser.
  const { writeBack } = require('../write-back') as typeof import('../write-back');
  try {
    return { json: writeBack({ source, original, current, ordinal: Number(ordinal), before, after }) };
  } catch (error) {
    if (error instanceof InputError) return { json: { refusal: error.message } };
    throw error;
  }
}

export const sliderRoutes: Route[] = [['POST', /^\/api\/sliders$/, edit]];
