import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';

/** Asks twice at a terminal, showing nothing. Otherwise takes the first line of standard input. */
export async function askForPassword(): Promise<string> {
  const terminal = process.stdin.isTTY;
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  async function ask(question: string): Promise<string> {
    if (terminal) process.stderr.write(question);
    const line = await lines.next();
    if (terminal) process.stderr.write('\n');
    if (line.done) throw new Error('No password was given. Type one, pipe one in, or use --token.');
    return line.value;
  }
  try {
    const password = await ask('Password: ');
    if (terminal && password !== (await ask('The same again: ')))
      throw new Error('The two passwords differ.');
    return password;
  } finally {
    reader.close();
  }
}
