import { Box, Text, Transform, useInput } from 'ink';
import TextInput from 'ink-text-input';
import { memo, useEffect, useRef, useSyncExternalStore, type ReactElement } from 'react';
import { cut, cutStart, line, piece, selected, textOf, widthOf } from '../views/text/line';
import { paint, type Palette } from '../views/text/paint';
import { controlName, press, type } from './dispatch';
import type { Prompt } from './prompt';
import { renderScreen } from './screen';
import type { Store } from './store';

/** Ink keeps every text that it has ever measured. A row is already cut to fit, so Ink measures a space in its place. */
const Row = memo(({ text }: { text: string }): ReactElement => (
  <Transform transform={() => text} accessibilityLabel={text}>
    {' '}
  </Transform>
));

interface PromptProps {
  readonly prompt: Prompt;
  readonly width: number;
  readonly palette: Palette;
  /** The text that was added, or undefined for Backspace. */
  readonly onEdit: (added: string | undefined) => void;
}

/**
 * The text input holds what is before the cursor, and is mounted afresh for each change: its own
 * cursor cannot be moved from outside, which scrolling, completion and Ctrl-U all need.
 */
function PromptRow({ prompt, width, palette, onEdit }: PromptProps): ReactElement {
  const label = cut(piece(` ${prompt.label}: `, 'accent'), Math.floor(width / 2));
  const room = width - widthOf(label) - 1;
  const [at = ' ', ...rest] = prompt.after.slice(0, room);
  const after = cut(
    line(selected(at), rest.join('')),
    Math.max(Math.floor(room / 3), room - widthOf(prompt.before.slice(-room))),
  );
  const value = textOf(cutStart(prompt.before.slice(-2 * room), room - widthOf(after)));
  const mounts = useRef(0);
  return (
    <Text>
      {paint(label, palette)}
      <TextInput
        key={mounts.current++}
        value={value}
        showCursor={false}
        onChange={(changed) =>
          onEdit(changed.length > value.length ? changed.slice(value.length) : undefined)
        }
      />
      {paint(after, palette === 'none' ? 'emphasis' : palette)}
    </Text>
  );
}

export interface AppProps {
  readonly store: Store;
  readonly palette: Palette;
  /** Called when a frame is drawn and its input hooks are listening. */
  readonly onDrawn?: () => void;
}

export function App({ store, palette, onDrawn }: AppProps): ReactElement {
  const ui = useSyncExternalStore(store.subscribe, () => store.ui);
  const lastWasText = useRef(false);

  useInput((input, key) => {
    const name = controlName(input, key);
    lastWasText.current = name === undefined && store.ui.prompt !== undefined;
    if (name) press(store, name);
    else if (lastWasText.current) store.update({});
    else if (key.backspace || key.delete) press(store, 'Backspace');
    else for (const character of input) press(store, character === ' ' ? 'Space' : character);
  });
  useEffect(() => onDrawn?.());

  // The text input takes Ctrl-U for a u, so its edit waits until the hook above has seen the same key.
  const onEdit = (added: string | undefined): void =>
    queueMicrotask(() => {
      if (lastWasText.current && added === undefined) press(store, 'Backspace');
      else if (lastWasText.current) type(store, added ?? '');
    });

  return (
    <Box flexDirection="column" width={ui.size.width}>
      {renderScreen(ui).map((row, i) => (
        <Row key={i} text={paint(row, palette)} />
      ))}
      {ui.prompt && <PromptRow prompt={ui.prompt} width={ui.size.width} palette={palette} onEdit={onEdit} />}
    </Box>
  );
}
