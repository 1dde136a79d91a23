const RESERVED = new Map([
  ...['If', 'Then', 'Else', 'Elif', 'Fi', 'Do', 'Done', 'Case', 'Esac', 'While', 'Until', 'For', 'In'].map(
    (type) => [type.toLowerCase(), type] as const,
  ),
  ['{', 'Lbrace'],
  ['}', 'Rbrace'],
  ['!', 'Bang'],
]);

const OPENERS = new Set(['If', 'While', 'Until', 'For', 'Case', 'Lbrace', 'OPEN_PAREN']);
const CLOSERS = new Set(['Fi', 'Done', 'Esac', 'Rbrace', 'CLOSE_PAREN']);

/** `prefix`: after an assignment or a redirect, before the command's name. `patterns`: inside a `case` pattern. */
type Expecting =
  'command' | 'prefix' | 'arguments' | 'loop-name' | 'loop-in' | 'subject' | 'case-in' | 'item' | 'patterns';

/** Which terminal a word is depends on where it stands, and the grammar leaves that to its lexer. */
export class Position {
  expecting: Expecting = 'command';
  /** The compound commands that are open. */
  readonly open: string[] = [];

  typeOf(text: string | undefined): string {
    switch (this.expecting) {
      case 'command':
        return RESERVED.get(text ?? '') ?? 'WORD';
      case 'loop-name':
        return /^[A-Za-z_]\w*$/.test(text ?? '') ? 'NAME' : 'WORD';
      case 'loop-in':
      case 'case-in':
        return text === 'in' ? 'In' : text === 'do' ? 'Do' : 'WORD';
      case 'item':
        return text === 'esac' ? 'Esac' : 'WORD';
      default:
        return 'WORD';
    }
  }

  get takesAssignment(): boolean {
    return this.expecting === 'command' || this.expecting === 'prefix';
  }

  get isInPattern(): boolean {
    return this.expecting === 'item' || this.expecting === 'patterns';
  }

  advance(type: string): void {
    if (this.isInPattern && type !== 'Esac') {
      if (type !== 'NEWLINE_LIST') this.expecting = type === 'CLOSE_PAREN' ? 'command' : 'patterns';
      return;
    }
    if (OPENERS.has(type)) this.open.push(type);
    if (CLOSERS.has(type)) this.open.pop();
    this.expecting = this.after(type);
  }

  private after(type: string): Expecting {
    const { expecting } = this;
    switch (type) {
      case 'WORD':
        return expecting === 'subject' ? 'case-in' : 'arguments';
      case 'NAME':
        return expecting === 'loop-name' ? 'loop-in' : 'arguments';
      case 'ASSIGNMENT_WORD':
      case 'LESS':
        return this.takesAssignment ? 'prefix' : 'arguments';
      case 'For':
        return 'loop-name';
      case 'Case':
        return 'subject';
      case 'In':
        return expecting === 'case-in' ? 'item' : 'arguments';
      case 'DSEMI':
        return 'item';
      case 'NEWLINE_LIST':
        return expecting === 'case-in' || expecting === 'loop-in' ? expecting : 'command';
      default:
        return 'command';
    }
  }
}
