// Merges what a cell prints into few messages. Jupyter's server drops all output, results and errors too, once a
// kernel sends more than 1,000 messages a second.
import type { Content } from './wire';

interface Chunk {
  /** The header of the request that printed it. */
  parent: Content;
  name: string;
  text: string;
}

const FLUSH_MILLISECONDS = 100;

/** Up to this many turns between stdout and stderr keep their order. Beyond that, each gathers its own lines. */
const MOST_CHUNKS = 20;

export class Streams {
  private readonly chunks: Chunk[] = [];
  private timer?: NodeJS.Timeout;

  constructor(private readonly send: (parent: Content, content: { name: string; text: string }) => void) {}

  write(parent: Content, name: string, text: string): void {
    const open = this.chunks.length < MOST_CHUNKS ? this.chunks.slice(-1) : this.chunks;
    const chunk = open.findLast((each) => each.name === name && each.parent.msg_id === parent.msg_id);
    if (chunk) chunk.text += text;
    else this.chunks.push({ parent, name, text });
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MILLISECONDS);
  }

  /** Call before any other message, so that outputs stay in order. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const { parent, name, text } of this.chunks.splice(0)) this.send(parent, { name, text });
  }
}
