/** A `Buffer` costs a hundred bytes or more, so a body that comes a byte at a time is joined as it comes. */
const MOST_LOOSE = 1024;

/** Bytes that arrive in pieces. */
export class Chunks {
  private list: Buffer[] = [];
  private joined = 0;
  size = 0;

  add(chunk: Buffer): void {
    this.size += chunk.length;
    this.list.push(chunk);
    if (this.list.length - this.joined < MOST_LOOSE) return;
    this.list.push(Buffer.concat(this.list.splice(this.joined)));
    this.joined++;
  }

  /** Gives the pieces, and forgets them. */
  take(): Buffer[] {
    const { list } = this;
    this.list = [];
    this.joined = this.size = 0;
    return list;
  }

  toBuffer(): Buffer {
    return this.list.length === 1 ? this.list[0]! : Buffer.concat(this.list, this.size);
  }
}
