import { childrenOf, echoesName, leavesOf, nameOf, type Text, type Unknown } from '@debash/analysis';
import { programOfCommand } from '@debash/programs';
import { type HolePlace, plainText } from '@debash/shell';

/**
 * What a value's place says. `operand`: the program takes exactly one word there. `likely`: the value is a part of a
 * word, or follows its own name, or is an item where paths go.
 */
export function placeSaysOne(value: Text, place: HolePlace): 'operand' | 'likely' | undefined {
  const { command, word, part, role } = place;
  if (role !== 'argument' && role !== 'name') return 'likely';
  const words = command.kind === 'simple' ? command.words : [];
  const index = words.indexOf(word);
  const expected = command.kind === 'simple' ? programOfCommand(command).roleOf(index) : undefined;
  const textAt = (offset: number) => {
    const neighbour = word.parts[word.parts.indexOf(part) + offset];
    return neighbour?.kind === 'literal' ? neighbour.text : '';
  };
  // A value at the end of a word may bring a space and the next option with it.
  if (expected === 'one-word' && word.parts.length === 1 && value.kind !== 'join') return 'operand';
  if (value.kind === 'join' && value.separator === ' ') return expected === 'paths' ? 'likely' : undefined;
  const previous = index > 1 ? words[index - 1] : undefined;
  const followsName = echoesName((previous && plainText(previous)) ?? '', nameOf(value.node));
  return followsName || joinsWord(textAt(-1), textAt(1)) ? 'likely' : undefined;
}

/** A value in a path, an address, a list with commas or a `--flag=`, or one before a unit, is a part of that one word. */
function joinsWord(before: string, after: string): boolean {
  return /([/=:@.,_+%-]|\b0x)$/.test(before) || /^([/.:@,_%]|(m?s|[kmg]|[kmg]?(bit|b))$)/i.test(after);
}

export function isGluedWithin(unknown: Unknown, text: Text): boolean {
  const children = childrenOf(text);
  const at = children.findIndex((child) => leavesOf(child).includes(unknown));
  const holder = children[at];
  if (!holder) return false;
  const textAt = (offset: number) => {
    const neighbour = text.kind === 'concatenation' ? children[at + offset] : undefined;
    return neighbour?.kind === 'literal' ? neighbour.text : text.kind === 'join' ? text.separator : '';
  };
  return joinsWord(textAt(-1), textAt(1)) || isGluedWithin(unknown, holder);
}
