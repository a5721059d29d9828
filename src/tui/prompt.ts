import type { Line } from '../views/text/line';

export interface Question {
  readonly label: string;
  /** A refusal keeps the prompt open, with what was typed. */
  readonly submit: (text: string) => void;
  readonly cancel?: () => void;
  /** The words that Tab can complete. */
  readonly words?: readonly string[];
  readonly hint?: Line;
}

/** A question, and the text on each side of the cursor. */
export interface Prompt extends Question {
  readonly before: string;
  readonly after: string;
}

const LAST = /[^]$/u;
const FIRST = /^[^]/u;

export function completions({ words = [], before }: Prompt): string[] {
  const begun = before.replace(/^[^]*\s/, '').toLowerCase();
  return words.filter((word) => word.toLowerCase().startsWith(begun));
}

/** To the end of the word if there is one candidate, else as far as they all agree. */
function completed(prompt: Prompt): string {
  const [first, ...others] = completions(prompt);
  if (first === undefined) return prompt.before;
  let common = first;
  while (others.some((word) => !word.toLowerCase().startsWith(common.toLowerCase())))
    common = common.slice(0, -1);
  return prompt.before.replace(/\S*$/, () => (others.length === 0 ? `${common} ` : common));
}

/** What an editing key does. Typing and Backspace come through the text input instead. */
export function editPrompt(prompt: Prompt, key: string): Prompt {
  const { before, after } = prompt;
  const [previous, next] = [LAST.exec(before.slice(-2))?.[0] ?? '', FIRST.exec(after)?.[0] ?? ''];
  const shortened = before.slice(0, before.length - previous.length);
  switch (key) {
    case '←':
      return { ...prompt, before: shortened, after: previous + after };
    case '→':
      return { ...prompt, before: before + next, after: after.slice(next.length) };
    case 'Home':
    case 'Ctrl-A':
      return { ...prompt, before: '', after: before + after };
    case 'End':
    case 'Ctrl-E':
      return { ...prompt, before: before + after, after: '' };
    case 'Backspace':
      return { ...prompt, before: shortened };
    case 'Ctrl-D':
      return { ...prompt, after: after.slice(next.length) };
    case 'Ctrl-W':
      return { ...prompt, before: before.trimEnd().replace(/\S*$/, '') };
    case 'Ctrl-U':
      return { ...prompt, before: '', after: '' };
    case 'Ctrl-K':
      return { ...prompt, after: '' };
    case 'Ctrl-N':
      return { ...prompt, before: `${before}\n` };
    case 'Tab':
      return { ...prompt, before: completed(prompt) };
    default:
      return prompt;
  }
}
