/** One status line that rewrites itself on a terminal. Elsewhere, only the lines that stay are printed. */
export class Progress {
  private readonly running: Map<string, string> = new Map();

  update(name: string, status?: string): void {
    if (status) this.running.set(name, status);
    else this.running.delete(name);
    const line = [...this.running].map((entry) => entry.join(": ")).join(" | ");
    if (process.stdout.isTTY) process.stdout.write(`\r\x1b[K${line.slice(0, (process.stdout.columns || 80) - 1)}`);
  }

  print(line: string): void {
    console.log(`${process.stdout.isTTY ? "\r\x1b[K" : ""}${line}`);
  }
}
