import { accessSync, appendFileSync, chmodSync, constants, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { renamePatiently, stagingPath } from '../../../files/staging';

/** A file's next content. It grows in a hidden file beside it, so that a failure or a crash leaves the old one whole. */
export class StagedFile {
  private readonly staged: string;

  /** `mode` is for a file that is new. */
  constructor(
    private readonly place: string,
    private readonly mode = 0o666,
  ) {
    this.staged = stagingPath(dirname(place));
  }

  /** With `last`, puts the file in place, with the permissions of the one that it replaces. */
  append(content: string | Buffer, last: boolean): void {
    try {
      const old = statSync(this.place, { throwIfNoEntry: false });
      // A rename would replace even a read-only file.
      if (old) accessSync(this.place, constants.W_OK);
      appendFileSync(this.staged, content, { flush: last, mode: old ? 0o600 : this.mode });
      if (!last) return;
      if (old) chmodSync(this.staged, old.mode);
      renamePatiently(this.staged, this.place);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  discard(): void {
    rmSync(this.staged, { force: true });
  }
}

export const writeWhole = (place: string, content: string | Buffer, mode?: number): void =>
  new StagedFile(place, mode).append(content, true);
