import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PROGRAM, folderWith } from '../support/product';
import { describeWith } from '../support/reference';

/** A shell in a terminal of its own, with `lrstep` defined. */
function terminal(command) {
  const socket = join(folderWith(), 'tmux');
  const tmux = (...words) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...words], { encoding: 'utf8' });
  const script = `lrstep() { "${process.execPath}" "${PROGRAM}" "$@"; }; ${command}; echo "status $?"; read line`;
  tmux('new-session', '-d', '-x', '80', '-y', '24', 'sh', '-c', script);
  onTestFinished(() => void tmux('kill-server'));
  return {
    tmux,
    keys: (...keys) => tmux('send-keys', ...keys),
    shows: (text) => expect.poll(() => tmux('capture-pane', '-p'), { timeout: 20_000 }).toContain(text),
  };
}

describeWith(['tmux'], 'in a real terminal', () => {
  it('loses no key of a burst, and gives the screen back', async () => {
    const { keys, shows, tmux } = terminal('echo before; CI=true lrstep rhyme');
    await shows('step 0/8');
    keys('nniDINGG', 'BSpace', 'Enter', 'nnnn');
    await shows('discard DING');
    keys('q');
    await shows('before\nstatus 0');
    expect(tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
  });

  it('takes the input from a pipe and the keys from the terminal', async () => {
    const { keys, shows } = terminal('echo ding dell | lrstep rhyme');
    await shows('step 0/8');
    keys('G');
    await shows('recovered');
  });

  it('follows a resize', async () => {
    const { shows, tmux } = terminal('lrstep expr');
    await shows('step 0/14');
    tmux('resize-window', '-x', '120', '-y', '40');
    await shows('─ Tree ─');
  });
});
