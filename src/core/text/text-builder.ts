const PIECES_PER_CHUNK = 4096;

/** Gathers text from many small pieces. It joins them as it goes, since an array of millions is slow to grow and collect. */
export class TextBuilder {
  length = 0;
  private readonly chunks: string[] = [];
  private pieces: string[] = [];

  put(piece: string): void {
    this.length += piece.length;
    if (this.pieces.push(piece) < PIECES_PER_CHUNK) return;
    this.chunks.push(this.pieces.join(""));
    this.pieces = [];
  }

  text(): string {
    return [...this.chunks, this.pieces.join("")].join("");
  }
}
